"""Python's values as text, which the program then reads."""
import numbers
import operator
import os
import sys
from collections.abc import Iterable, Mapping, Set
from typing import Any, Optional, Protocol, SupportsIndex, Union

from ._errors import InputError
from ._flags import unicode
from ._function import Function, digits


class HasTruthTable(Protocol):
    """Sage's BooleanFunction."""

    def truth_table(self) -> Any: ...


FunctionLike = Union[
    Function, str, "os.PathLike[str]", Iterable[Any], HasTruthTable,
    SupportsIndex]

# It has a "text" or a "path", and a "form" if the value's type settles that.
Source = dict[str, str]

_VALUES_TO_DIGITS = bytes.maketrans(b"\0\1", b"01")
_UNORDERED_FORMS = ("support", "exponents")


def source(f: Any, form: Optional[str], is_sbox: bool = False) -> Source:
    """Return a function as the program takes it. `form` is the user's."""
    if isinstance(f, str):
        return {"text": f}
    if isinstance(f, os.PathLike):
        # The process does not follow this one from folder to folder.
        path = os.path.join(os.getcwd(), os.fsdecode(f))
        return {"path": unicode("the path", path)}
    if isinstance(f, Function):
        return {"text": digits(f), "form": "bits"}
    if hasattr(f, "truth_table") and hasattr(f, "nvariables"):
        return _table(bytes(f.truth_table()))
    if form == "decimal" and isinstance(f, numbers.Integral):
        # Python refuses to write a large integer in decimal.
        return {"text": hex(operator.index(f))}

    values = _integers(f, form)
    if is_sbox:
        # Without 0x, the program could not be sure of the base.
        return {"text": "[" + ", ".join(map(hex, values)) + "]"}
    if form is not None:
        return {"text": str(list(values))}
    return _bits_or_signs(values)


def _table(values: bytes) -> Source:
    text = values.translate(_VALUES_TO_DIGITS).decode()
    return {"text": text, "form": "bits"}


def _bits_or_signs(values: Union[bytes, list[int]]) -> Source:
    distinct = set(values)
    if distinct == {1}:
        # They could be either, and the program has the rule for that.
        return {"text": str(list(values))}
    if distinct <= {0, 1}:
        return _table(bytes(values))
    if distinct <= {1, -1}:
        return {"text": str(list(values)), "form": "signs"}

    allowed = (0, 1) if 0 in distinct else (1, -1)
    place = next(i for i, value in enumerate(values) if value not in allowed)
    raise InputError(
        f"entry {place} is {values[place]}, but a table holds only 0 and 1, "
        "or only 1 and -1; give input=\"support\" for the inputs where f is "
        "1, or a component for an S-box")


def _integers(f: Any, form: Optional[str]) -> Union[bytes, list[int]]:
    """Return the entries of a flat collection, as bytes if they all fit."""
    _check_collection(f, form)
    if _is_array(f):
        if f.ndim != 1:
            raise InputError(
                f"the array has the shape {f.shape}; give array.ravel() for "
                "one table, or use evaluate_many for a function in each row")
        f = f.tolist()

    entries = list(f)
    if not set(map(type, entries)) <= {int, bool}:
        entries = [_integer(i, entry) for i, entry in enumerate(entries)]
    try:
        return bytes(entries)
    except ValueError:
        return list(map(int, entries))


def _check_collection(f: Any, form: Optional[str]) -> None:
    kind = type(f).__name__
    if isinstance(f, (bytes, bytearray, memoryview)):
        raise InputError(
            f"{kind} could hold text or values; give f.decode() or list(f)")
    if isinstance(f, Set) and form not in _UNORDERED_FORMS:
        raise InputError('a set has no order; give input="support" and n '
                         "if it holds the inputs where f is 1")

    # Sage's polynomials can be iterated, and give their terms or coefficients.
    if hasattr(f, "variables"):
        raise InputError(
            f"a {kind} is no table; give Sage's BooleanFunction(f)")

    if isinstance(f, numbers.Integral):
        raise InputError(
            f"a value of type {kind} does not show its table; give "
            'input="decimal" and n if its bit x is f(x)')

    # So can the elements of its other rings, such as those of a finite field.
    is_number = isinstance(f, numbers.Number) or hasattr(f, "is_unit")
    can_iterate = isinstance(f, Iterable) or hasattr(f, "__getitem__")
    if not can_iterate or is_number or isinstance(f, Mapping):
        raise InputError(
            f"a value of type {kind} is no function; give text, a path, a "
            "list or an array of values, or Sage's BooleanFunction")


def _is_array(f: Any) -> bool:
    # Whoever has an array has imported NumPy.
    numpy = sys.modules.get("numpy")
    return numpy is not None and isinstance(f, numpy.ndarray)


def _integer(place: int, entry: Any) -> int:
    # NumPy's own scalars, such as its truth values, become Python's.
    if getattr(entry, "shape", None) == ():
        entry = entry.item()
    if isinstance(entry, float) and entry.is_integer():
        return int(entry)

    try:
        return int(operator.index(entry))
    except TypeError:
        raise InputError(
            f"entry {place} is {entry!r:.40}, which is no integer; "
            "for several functions, use evaluate_many") from None

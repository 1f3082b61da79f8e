"""A Boolean function, in the shapes that Python programs want."""
import importlib
from dataclasses import dataclass
from typing import Any

from . import _shared
from ._flags import flags

_DIGITS_TO_VALUES = bytes.maketrans(b"01", b"\0\1")


@dataclass(frozen=True, repr=False)
class Function:
    """A truth table. `read`, `construct` and the results of searches give one.

    `hex` is in Sage's order: f(0) is the low bit of the last digit.
    """

    n: int
    hex: str

    def __repr__(self) -> str:
        shown = self.hex if len(self.hex) <= 64 else self.hex[:64] + "..."
        return f"Function(n={self.n}, hex={shown!r})"

    def bits(self) -> list[int]:
        """Return the values, f(0) first."""
        return list(self._values())

    def numpy(self, dtype: Any = "int64") -> Any:
        """Return the values as a NumPy array, f(0) first.

        1 - 2 * array gives the signs. NumPy keeps a product such as
        signs @ signs in the array's type, so a narrower one can overflow.
        """
        numpy = importlib.import_module("numpy")
        return numpy.frombuffer(self._values(), dtype="uint8").astype(dtype)

    def sage(self) -> Any:
        """Return Sage's BooleanFunction."""
        sage = importlib.import_module("sage.crypto.boolean_function")
        return sage.BooleanFunction(self.bits())

    def text(self, form: str) -> str:
        """Return the function in a form of `--format`, such as "anf"."""
        words = ["eval", "-", *flags(input="bits", format=form)]
        return _shared.command(words, digits(self)).rstrip("\n")

    def __array__(self, dtype: Any = None, copy: Any = None) -> Any:
        return self.numpy() if dtype is None else self.numpy(dtype)

    def _values(self) -> bytes:
        return digits(self).encode().translate(_DIGITS_TO_VALUES)


def digits(function: Function) -> str:
    """Return the table in the form "bits"."""
    return format(int(function.hex, 16), f"0{1 << function.n}b")[::-1]


def from_digits(text: str) -> Function:
    """Return the function that the program has written in the form "bits"."""
    table = text.strip()
    width = (len(table) + 3) // 4
    return Function(n=len(table).bit_length() - 1,
                    hex=format(int(table[::-1], 2), f"0{width}x"))

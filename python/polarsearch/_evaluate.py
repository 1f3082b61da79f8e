"""Reading, evaluating and constructing functions."""
import json
import os
from collections.abc import Iterable, Sequence
from typing import NamedTuple, Optional, Union

from . import _shared
from ._errors import InputError
from ._flags import flags, unicode
from ._function import Function, from_digits
from ._inputs import FunctionLike, source
from ._record import load
from ._results import Evaluation, Worst
from ._stream import Evaluations, outcome


def _folder(path: Union[str, os.PathLike[str], None]) -> Optional[str]:
    """Return a whole path, as the program has another working folder."""
    if path is None:
        return None
    if not isinstance(path, (str, os.PathLike)) or not os.fspath(path):
        raise InputError("checkpoint: give the path of a folder")
    return os.path.join(os.getcwd(), os.fsdecode(path))


def evaluate(
    f: FunctionLike,
    criteria: Optional[Iterable[str]] = None, *,
    input: Optional[str] = None,
    n: Optional[int] = None,
    from_one: bool = False,
    compact: bool = False,
    modulus: Optional[str] = None,
    fields: Optional[Sequence[int]] = None,
    component: Optional[int] = None,
    rank: bool = False,
    witness: bool = False,
    pair: Optional[Sequence[int]] = None,
    annihilators: Optional[int] = None,
    workers: Optional[int] = None,
    max_memory: Union[int, str, None] = None,
    checkpoint: Union[str, os.PathLike[str], None] = None,
) -> Evaluation:
    """Compute the criteria of a function.

    f is text, a Path, a list or an array of bits or signs, a Function, or
    Sage's BooleanFunction. With input="decimal" and n, it may be an integer
    whose bit x is f(x). The options are the flags of `search eval`.
    """
    words = flags(
        criteria=criteria, input=input, n=n, from_one=from_one,
        compact=compact, modulus=modulus, fields=fields, component=component,
        rank=rank, witness=witness, pair=pair, annihilators=annihilators,
        workers=workers, max_memory=max_memory,
        checkpoint=_folder(checkpoint))
    function = source(f, input, is_sbox=component is not None)
    reply = _shared.call({"functions": [function], "flags": words})
    return outcome(json.loads(reply.output), place="")


def evaluate_many(
    functions: Iterable[FunctionLike],
    criteria: Optional[Iterable[str]] = None, *,
    input: Optional[str] = None,
    n: Optional[int] = None,
    from_one: bool = False,
    compact: bool = False,
    modulus: Optional[str] = None,
    fields: Optional[Sequence[int]] = None,
    component: Optional[int] = None,
    rank: bool = False,
    witness: bool = False,
    pair: Optional[Sequence[int]] = None,
    annihilators: Optional[int] = None,
    workers: Optional[int] = None,
    max_memory: Union[int, str, None] = None,
    checkpoint: Union[str, os.PathLike[str], None] = None,
    batch: int = 1024,
) -> Evaluations:
    """Return an iterator over the functions' criteria, in their order.

    The functions may be endless. Up to `batch` are taken ahead of their
    results, so give 1 if the next function waits for the last result.
    """
    if isinstance(functions, (str, bytes, os.PathLike)):
        raise InputError(
            "evaluate_many takes a collection of functions, such as a list or "
            "an open file with one on each line; for one, use evaluate")
    if batch < 1:
        raise InputError("batch: use an integer from 1")

    words = flags(
        criteria=criteria, input=input, n=n, from_one=from_one,
        compact=compact, modulus=modulus, fields=fields, component=component,
        rank=rank, witness=witness, pair=pair, annihilators=annihilators,
        workers=workers, max_memory=max_memory,
        checkpoint=_folder(checkpoint))
    # A bad option is refused here, and not once for each function.
    _shared.call({"flags": words})

    is_sbox = component is not None
    return Evaluations(iter(functions), lambda f: source(f, input, is_sbox),
                       words, int(batch))


class Components(NamedTuple):
    """The criteria of each b·S by its b, and the worst of each criterion."""

    each: dict[int, Evaluation]
    worst: dict[str, Worst]


def evaluate_components(
    sbox: FunctionLike,
    criteria: Optional[Iterable[str]] = None, *,
    input: Optional[str] = None,
    n: Optional[int] = None,
    from_one: bool = False,
    compact: bool = False,
    modulus: Optional[str] = None,
    rank: bool = False,
    workers: Optional[int] = None,
    max_memory: Union[int, str, None] = None,
    checkpoint: Union[str, os.PathLike[str], None] = None,
) -> Components:
    """Compute the criteria of all components of an S-box.

    The S-box is text, a Path, a list or an array of integers, or Sage's SBox.
    """
    words = flags(criteria=criteria, input=input, n=n, from_one=from_one,
                  compact=compact, modulus=modulus, rank=rank, workers=workers,
                  max_memory=max_memory, checkpoint=_folder(checkpoint))
    table = source(sbox, input, is_sbox=True)
    request = {"functions": [table], "flags": words, "components": True}

    found = Components(each={}, worst={})
    for line in _shared.call(request).output.splitlines():
        values = json.loads(line)
        if "components" not in values:
            # Every line repeats the warnings of the S-box's reading.
            result = outcome(values, place="", is_repeat=bool(found.each))
            found.each[values["component"]] = result
        for key, worst in values.get("worst", {}).items():
            found.worst[key] = load(Worst, worst)
    return found


def read(
    f: FunctionLike, *,
    input: Optional[str] = None,
    n: Optional[int] = None,
    from_one: bool = False,
    compact: bool = False,
    modulus: Optional[str] = None,
    fields: Optional[Sequence[int]] = None,
    component: Optional[int] = None,
) -> Function:
    """Return the table of anything that `evaluate` takes."""
    words = flags(input=input, n=n, from_one=from_one, compact=compact,
                  modulus=modulus, fields=fields, component=component)
    function = source(f, input, is_sbox=component is not None)
    request = {"functions": [function], "flags": words, "read": True}
    return from_digits(_shared.call(request).output.decode())


def construct(
    name: str, *,
    m: Optional[int] = None,
    n: Optional[int] = None,
    generator: Optional[int] = None,
    shift: Optional[int] = None,
    lambda_: Optional[Iterable[int]] = None,
    variant: bool = False,
    best: bool = False,
) -> Function:
    """Return a known construction, with the flags of `search construct`."""
    words = flags(m=m, n=n, generator=generator, shift=shift, lambda_=lambda_,
                  variant=variant, best=best, format="bits")
    command = ["construct", *words, "--", unicode("name", str(name))]
    return from_digits(_shared.command(command))

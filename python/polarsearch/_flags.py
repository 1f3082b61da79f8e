"""Keyword arguments as the program's flags. The program checks the values."""
import numbers
import operator
import os
from collections.abc import Iterable
from typing import Any

from ._errors import InputError


def flags(**options: Any) -> list[str]:
    """Return a flag for each option that is neither None nor False."""
    words = []
    for name, value in options.items():
        if value is None or value is False:
            continue
        flag = name.rstrip("_").replace("_", "-")
        words.append(f"--{flag}={_spell(name, value)}")
    return words


def seconds(time: Any) -> Any:
    """Give a number of seconds its unit, and leave anything else as it is."""
    if isinstance(time, numbers.Real) and not isinstance(time, bool):
        return f"{float(time):f}s"
    return time


def unicode(name: str, text: str) -> str:
    """Return the text, unless it would reach the program as another."""
    try:
        text.encode()
    except UnicodeEncodeError:
        raise InputError(f"{name}: {text!r} is not valid Unicode") from None
    return text


def _spell(name: str, value: Any) -> str:
    if value is True:
        return "true"
    if isinstance(value, (str, os.PathLike)):
        return unicode(name, os.fsdecode(value))

    # The integers of Sage and NumPy are no ints, and some can be iterated.
    try:
        return str(operator.index(value))
    except TypeError:
        pass
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return ",".join(_spell(name, item) for item in value)
    return str(value)

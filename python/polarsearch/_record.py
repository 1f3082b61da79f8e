"""Typed objects from the program's JSON."""
import functools
import typing
from collections.abc import Callable
from typing import Any, ClassVar, Optional, TypeVar

_R = TypeVar("_R", bound="Record")
_Maker = Callable[[Any], Any]


class Record:
    """A JSON object, whose keys are the annotated attributes of a subclass.

    A key that the program leaves out has the subclass's default.
    """

    # These are the keys whose values hold records, and what makes those.
    _makers: ClassVar[dict[str, _Maker]] = {}

    def __init_subclass__(cls) -> None:
        for key, hint in typing.get_type_hints(cls).items():
            make = _maker(hint)
            if make is not None:
                cls._makers = {**cls._makers, key: make}

    def as_dict(self) -> dict[str, Any]:
        """Return the object as the program wrote it."""
        return {key: _plain(value) for key, value in vars(self).items()}

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other) == vars(self)

    def __repr__(self) -> str:
        known = [f"{key}={_short(value)}" for key, value in vars(self).items()
                 if value is not None]
        return f"{type(self).__name__}({', '.join(known)})"


def load(kind: type[_R], values: dict[str, Any]) -> _R:
    """Return a JSON object as a record, which takes over the dict."""
    for key, make in kind._makers.items():
        if values.get(key) is not None:
            values[key] = make(values[key])
    record = kind()
    record.__dict__ = values
    return record


def _maker(hint: Any) -> Optional[_Maker]:
    container = typing.get_origin(hint)
    if container is None:
        is_record = isinstance(hint, type) and issubclass(hint, Record)
        return functools.partial(load, hint) if is_record else None

    inner = _maker(typing.get_args(hint)[0])
    if inner is None:
        return None
    make: _Maker = inner
    if container is list:
        return lambda items: [make(item) for item in items]
    return make  # The hint is an Optional, and None never gets this far.


def _plain(value: Any) -> Any:
    if isinstance(value, Record):
        return value.as_dict()
    if isinstance(value, list):
        return [_plain(item) for item in value]
    return value


def _short(value: Any) -> str:
    """Return a repr that a table of millions of values does not swell."""
    if isinstance(value, str) and len(value) > 200:
        return repr(value[:200] + "...")
    if isinstance(value, list):
        more = ["..."] if len(value) > 16 else []
        return "[" + ", ".join([*map(_short, value[:16]), *more]) + "]"
    return repr(value)

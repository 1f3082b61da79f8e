"""Searches. Each has a process of its own, since it starts plugins."""
import contextlib
import json
import numbers
import os
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, Optional, Union

from ._connection import Connection, Dropped, Ended, Message
from ._errors import Error, InputError, warn
from ._evaluate import read
from ._flags import flags, seconds, unicode
from ._function import Function, digits
from ._inputs import FunctionLike
from ._record import load
from ._results import Summary

PathLike = Union[str, "os.PathLike[str]"]
Progress = Union[bool, Callable[[str], object]]


class SearchError(Error):
    """A search has failed. What it had found by then is in `summary`."""

    summary: Optional[Summary] = None


class SearchInterrupted(KeyboardInterrupt):
    """Ctrl-C has stopped a search, which `resume` takes up again.

    `summary` is None if the run had not begun.
    """

    summary: Optional[Summary] = None


def search(
    config: Union[PathLike, Mapping[str, Any]], *,
    out: Optional[PathLike] = None,
    seed: Optional[int] = None,
    rounds: Optional[int] = None,
    time: Union[float, str, None] = None,
    shard: Optional[str] = None,
    workers: Optional[int] = None,
    max_memory: Union[int, str, None] = None,
    progress: Progress = False,
) -> Summary:
    """Run a search, and return its summary.

    `config` is a path, the name of a ready config, or a dict with the keys of
    a config. In that, the frames of the family blocks may be a list of dicts.
    The run is stored in `out`, or in a new folder under runs/.
    `progress` is True to print the program's lines, or a function to get them.
    """
    words = flags(out=out, seed=seed, rounds=rounds, time=seconds(time),
                  shard=shard, workers=workers, max_memory=max_memory)
    if not isinstance(config, Mapping):
        return _run({"command": flags(config=config) + words}, progress)

    # The flag gives the config a name, for errors and for the run's folder.
    with _frames_in_a_file(config) as filed:
        request = {"command": flags(config="config") + words,
                   "config": _plain("config", filed)}
        return _run(request, progress)


@contextlib.contextmanager
def _frames_in_a_file(
        config: Mapping[str, Any]) -> Iterator[Mapping[str, Any]]:
    """Give a config that names a file in place of a list of frames.

    The run copies that file, so it is needed only until then.
    """
    family = config.get("family")
    frames = family.get("frames") if isinstance(family, Mapping) else None
    is_list = isinstance(frames, Iterable) and not isinstance(
        frames, (str, bytes, Mapping))
    if not isinstance(family, Mapping) or not is_list:
        yield config
        return

    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "frames")
        with open(path, "w", encoding="ascii") as file:
            for number, frame in enumerate(family["frames"], 1):
                print(json.dumps(_plain(f"frame {number}", frame)), file=file)
        yield {**config, "family": {**family, "frames": path}}


def resume(
    folder: PathLike, *,
    rounds: Optional[int] = None,
    time: Union[float, str, None] = None,
    shard: Optional[str] = None,
    workers: Optional[int] = None,
    max_memory: Union[int, str, None] = None,
    progress: Progress = False,
) -> Summary:
    """Go on with the run in a folder, and return its summary."""
    words = flags(resume=folder, rounds=rounds, time=seconds(time),
                  shard=shard, workers=workers, max_memory=max_memory)
    return _run({"command": words}, progress)


def improve(
    f: FunctionLike, *,
    resiliency: Optional[int] = None,
    target: Optional[int] = None,
    out: Optional[PathLike] = None,
    seed: Optional[int] = None,
    rounds: Optional[int] = None,
    time: Union[float, str, None] = None,
    workers: Optional[int] = None,
    max_memory: Union[int, str, None] = None,
    progress: Progress = False,
) -> Summary:
    """Search for a good function near f, and return the run's summary.

    If f needs options to be read, give `read(f, ...)`.
    """
    words = flags(resiliency=resiliency, target=target, out=out, seed=seed,
                  rounds=rounds, time=seconds(time), workers=workers,
                  max_memory=max_memory)
    request = {"command": ["improve", "-", "--input=bits", *words],
               "stdin": digits(read(f))}
    return _run(request, progress)


def _plain(key: str, value: Any) -> Any:
    """Return a part of a config in the types that JSON has."""
    if isinstance(value, bool):
        return value
    if isinstance(value, Function) and key.startswith("frame "):
        return value.hex
    if isinstance(value, (str, os.PathLike)):
        return unicode(key, os.fsdecode(value))
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, numbers.Real) and abs(float(value)) < float("inf"):
        return float(value)

    if isinstance(value, Mapping):
        return {str(name): _plain(f"{key}.{name}", item)
                for name, item in value.items() if item is not None}
    if hasattr(value, "tolist"):
        return _plain(key, value.tolist())
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return [_plain(key, item) for item in value]
    raise InputError(f"{key}: a config cannot hold {value!r:.60}")


def _run(request: dict[str, Any], progress: Progress) -> Summary:
    request["command"].append("--json")
    connection = Connection()
    try:
        last = _follow(connection, connection.send(request), progress)
    except Dropped:
        raise SearchInterrupted from None
    finally:
        connection.drop()

    if last.refused:
        raise InputError(last.error)
    summary = _summary(last)
    if last.error or summary is None:
        failure = SearchError(last.error)
        failure.summary = summary
        raise failure
    return summary


def _follow(connection: Connection, call: int, progress: Progress) -> Message:
    """Pass on what a search says, and return its last message."""
    message = Message(id=call)
    try:
        while not message.done:
            message = connection.receive(call)
            _show(message, progress)
    except BaseException as cause:
        # The run gets the time to store its state, short of a second Ctrl-C.
        connection.hang_up()
        with contextlib.suppress(Dropped, Ended):
            while not message.done:
                message = connection.receive(call)
        if not isinstance(cause, KeyboardInterrupt):
            raise
        raise _interrupted(_summary(message)) from None
    return message


def _show(message: Message, progress: Progress) -> None:
    if message.warning:
        warn(message.warning)
    if not message.note:
        return
    if callable(progress):
        progress(message.note)
    elif progress:
        print(message.note, file=sys.stderr, flush=True)


def _summary(last: Message) -> Optional[Summary]:
    return load(Summary, json.loads(last.output)) if last.output else None


def _interrupted(summary: Optional[Summary]) -> SearchInterrupted:
    if summary is None:
        return SearchInterrupted()
    stop = SearchInterrupted(f"go on with polarsearch.resume({summary.dir!r})")
    stop.summary = summary
    return stop

"""The one process that serves all calls but searches.

These calls change nothing, so they can be made again. That gives Ctrl-C a
sure way to stop any work: the process is ended, and the calls of other threads
go to the next one.
"""
import atexit
import threading
from typing import Any, Optional

from ._connection import PROGRAM, Connection, Dropped, Ended, Message, starting
from ._errors import warn

_connection: Optional[Connection] = None
_this_thread = threading.local()


def call(request: dict[str, Any]) -> Message:
    """Make a call, pass on its warnings, and return its last message."""
    if getattr(_this_thread, "is_calling", False):
        messages = _call_apart(request)
    else:
        try:
            _this_thread.is_calling = True
            messages = _call_shared(request)
        finally:
            _this_thread.is_calling = False

    for message in messages:
        if message.warning:
            warn(message.warning)
    messages[-1].check()
    return messages[-1]


def command(words: list[str], stdin: str = "") -> str:
    """Return what the program prints when it is given these arguments."""
    return call({"command": words, "stdin": stdin}).output.decode()


def _call_shared(request: dict[str, Any]) -> list[Message]:
    while True:
        connection = _connect()
        try:
            return _exchange(connection, request)
        except Dropped:
            continue
        except Ended:
            # The other calls must fail too, as one of them may be the cause.
            raise
        except BaseException:
            connection.drop()
            raise


def _call_apart(request: dict[str, Any]) -> list[Message]:
    """Serve a signal handler that has broken into a call.

    On the shared process it would wait for that call, which waits for it.
    """
    connection = Connection()
    try:
        return _exchange(connection, request)
    finally:
        connection.drop()


def _exchange(connection: Connection,
              request: dict[str, Any]) -> list[Message]:
    number = connection.send(request)
    messages = [connection.receive(number)]
    while not messages[-1].done:
        messages.append(connection.receive(number))
    return messages


def _connect() -> Connection:
    global _connection
    with starting:
        if _connection is None or not _connection.usable():
            # It would otherwise hold on to the folder of the first call.
            _connection = Connection(PROGRAM.parent)
        return _connection


@atexit.register
def _end() -> None:
    if _connection is not None and _connection.usable():
        _connection.drop()

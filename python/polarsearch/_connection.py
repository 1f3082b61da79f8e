"""One process of the program, and the pipes to it.

The Go package host/internal/command/calls describes the messages. The program
always reads what it is sent, and it ends when its input does. So a write never
waits for a read, and the process cannot outlive Python.
"""
import contextlib
import itertools
import json
import os
import signal
import subprocess
import tempfile
import threading
import weakref
from dataclasses import dataclass
from pathlib import Path
from queue import SimpleQueue
from typing import Any, Optional

from ._errors import Error, InputError

PROGRAM = Path(__file__).absolute().with_name(
    "search.exe" if os.name == "nt" else "search")

_READ_SIZE = 1 << 16
_PATIENCE = 5  # A killed process gets this many seconds to go.
_LAST_WORDS = 2000  # This many bytes of standard error explain a crash.

# This is held while a process starts, and across a fork. A forked child
# therefore knows every pipe that it has inherited.
starting = threading.RLock()
_connections: "weakref.WeakSet[Connection]" = weakref.WeakSet()


class Dropped(Exception):
    """The process was ended for a cause that lies outside this call."""


class Ended(Error):
    """The process has ended by itself, or was killed from outside."""


@dataclass
class Message:
    """What the program says about a call. The last message is `done`."""

    id: int
    note: str = ""
    warning: str = ""
    done: bool = False
    error: str = ""
    refused: bool = False
    output: bytes = b""

    def check(self) -> None:
        """Raise the call's error, if it has one."""
        if self.refused:
            raise InputError(self.error)
        if self.error:
            raise Error(self.error)


class _Descriptor:
    """A file descriptor that is closed with its last reference, if not before.

    A thread that is still reading thus never finds its number given to another
    file. Python's buffered files have locks, which a fork could leave held.
    """

    def __init__(self, number: int) -> None:
        self.number = number
        self.close = weakref.finalize(self, os.close, number)
        self.close.atexit = False


def _pipe() -> tuple[_Descriptor, _Descriptor]:
    reading, writing = os.pipe()
    return _Descriptor(reading), _Descriptor(writing)


class Connection:
    """A process that answers the calls of any number of threads.

    It has no thread of its own. One of the callers that wait reads the pipe,
    and hands the others their messages.

    Ctrl-C can raise an exception between any two steps, and cut a message in
    two. So no other thread gets a pipe until a message is whole, and a caller
    that is interrupted must drop the connection. Only locks and queues that
    are written in C are used, since the others can be left half taken.
    """

    def __init__(self, folder: Optional[Path] = None) -> None:
        self._ids = itertools.count(1)
        self._unread = bytearray()

        self._writing = threading.Lock()
        self._is_mid_write = False

        # The lock guards the three fields below it. In an inbox, None tells
        # its caller to look at them again.
        self._lock = threading.Lock()
        self._inboxes: dict[int, SimpleQueue[Optional[Message]]] = {}
        self._reader: Optional[int] = None
        self._dropped = False

        with starting:
            its_input, self._requests = _pipe()
            try:
                self._start(its_input, folder)
                _connections.add(self)
            except OSError as error:
                raise Error(f"cannot start {PROGRAM}: {error}") from error
            except BaseException:
                # After Ctrl-C within Popen there may be a process and no
                # handle on it. It ends with its input, and Popen reaps it.
                self._requests.close()
                raise

    def _start(self, its_input: _Descriptor, folder: Optional[Path]) -> None:
        self._replies, its_output = _pipe()
        # Nobody reads standard error until the end, so a pipe could fill up.
        with tempfile.TemporaryFile() as log:
            self._log = _Descriptor(os.dup(log.fileno()))

        try:
            self._process = subprocess.Popen(
                [str(PROGRAM), "serve-calls"], cwd=folder,
                stdin=its_input.number, stdout=its_output.number,
                stderr=self._log.number)
        finally:
            its_input.close()
            its_output.close()

    def usable(self) -> bool:
        """Tell whether the process can take another call."""
        return not self._dropped and self._process.poll() is None

    def send(self, request: dict[str, Any]) -> int:
        """Begin a call, and return its id."""
        with self._lock:
            call = next(self._ids)
            self._inboxes[call] = SimpleQueue()

        line = json.dumps({"id": call, **request}) + "\n"
        with self._writing:
            if self._is_mid_write:
                self.drop()
                raise Dropped
            self._is_mid_write = True
            self._write(memoryview(line.encode()))
            self._is_mid_write = False
        return call

    def _write(self, rest: memoryview) -> None:
        while rest:
            try:
                written = os.write(self._requests.number, rest)
            except BrokenPipeError:
                raise self._cause_of_end() from None
            rest = rest[written:]

    def receive(self, call: int) -> Message:
        """Wait for the next message about a call."""
        inbox = self._inboxes[call]
        message = None
        while message is None:
            if self._must_read(inbox):
                self._read_for_all()
            message = inbox.get()

        if message.done:
            with self._lock:
                del self._inboxes[call]
        return message

    def _must_read(self, inbox: "SimpleQueue[Optional[Message]]") -> bool:
        """Make this thread the reader, if it would otherwise wait in vain."""
        with self._lock:
            if not inbox.empty():
                return False
            if self._dropped:
                raise Dropped
            if self._reader is None:
                self._reader = threading.get_ident()
            return self._reader == threading.get_ident()

    def _read_for_all(self) -> None:
        try:
            message = self._read()
        except (Dropped, Ended):
            self._pass_on(None)
            raise
        self._pass_on(message)

    def _pass_on(self, message: Optional[Message]) -> None:
        """Deliver a message if there is one, and let another thread read."""
        with self._lock:
            if message is not None:
                self._inboxes[message.id].put(message)
            self._reader = None
            self._wake_all()

    def _wake_all(self) -> None:
        for inbox in self._inboxes.values():
            inbox.put(None)

    def _read(self) -> Message:
        # Nothing leaves the buffer until the message is whole, so that a
        # search can go on reading after Ctrl-C.
        while b"\n" not in self._unread:
            self._fill()
        start = self._unread.index(b"\n") + 1
        head = json.loads(self._unread[:start])

        end = start + head.pop("bytes", 0)
        while len(self._unread) < end:
            self._fill()
        message = Message(output=bytes(self._unread[start:end]), **head)
        del self._unread[:end]
        return message

    def _fill(self) -> None:
        data = os.read(self._replies.number, _READ_SIZE)
        if not data:
            raise self._cause_of_end()
        self._unread += data

    def _cause_of_end(self) -> Exception:
        if self._dropped:
            return Dropped()
        status = self._process.wait()
        # Ctrl-C ends the program only in the moment in which it starts.
        if status == -signal.SIGINT:
            return Dropped()

        how = f"signal {-status}" if status < 0 else f"status {status}"
        with self._lock:
            os.lseek(self._log.number, 0, os.SEEK_SET)
            words = os.read(self._log.number, _LAST_WORDS)
        said = words.decode(errors="replace")
        return Ended(f"the program has ended with {how}\n{said}".strip())

    def hang_up(self) -> None:
        """Ask the program to stop its calls, answer them and end.

        No other thread may be using the connection.
        """
        self._requests.close()

    def drop(self) -> None:
        """End the process at once. The calls that wait raise Dropped."""
        with self._lock:
            self._dropped = True
            self._wake_all()
        self._process.kill()

        # Ctrl-C within poll can leave Popen unable to see its process end.
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(_PATIENCE)

    def _disown(self) -> None:
        """Let go of a process that belongs to the parent of this one."""
        self._dropped = True
        self._process.returncode = 0  # There is nothing to signal or await.
        self._requests.close()
        self._replies.close()
        self._log.close()


def _after_fork_in_child() -> None:
    starting.release()
    for connection in list(_connections):
        connection._disown()
    _connections.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=starting.acquire,
                        after_in_parent=starting.release,
                        after_in_child=_after_fork_in_child)

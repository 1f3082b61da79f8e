"""The iterator of evaluate_many.

It sends a batch, and waits for the answer. Between two of its steps the
program has no work of it, so it can be left at any point.
"""
import json
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from typing import Any, Optional, Union

from . import _shared
from ._errors import Error, InputError, warn
from ._inputs import FunctionLike, Source
from ._record import load
from ._results import Evaluation

# A batch takes no more functions after this many seconds or characters.
_GATHER_TIME = 0.05
_GATHER_SIZE = 1 << 20


def outcome(values: dict[str, Any], place: str,
            is_repeat: bool = False) -> Evaluation:
    """Return one line of JSON as a result, with its warnings or its error."""
    if not is_repeat:
        for warning in values["warnings"]:
            warn(place + warning)
    for note in values.get("left_out", ()):
        warn(f"{place}left out: {note}")

    if "error" not in values:
        return load(Evaluation, values)
    was_read = "n" in values
    kind = Error if was_read else InputError
    raise kind(place + values["error"])


class Evaluations(Iterator[Evaluation]):
    """The results of evaluate_many.

    A bad function raises an InputError in its turn, after which the iterator
    can go on.
    """

    def __init__(self, functions: Iterator[FunctionLike],
                 convert: Callable[[FunctionLike], Source],
                 flags: list[str], largest_batch: int) -> None:
        self._functions: Optional[Iterator[FunctionLike]] = functions
        self._convert = convert
        self._flags = flags
        self._largest_batch = largest_batch

        self._lock = threading.RLock()
        self._batch_size = 1
        self._index = 0
        self._is_sound = True
        # In the order of the input come the answers, the functions that wait
        # for one, and then what ended the last gathering, if anything did.
        self._answers: deque[bytes] = deque()
        self._waiting: list[Source] = []
        self._refusal: Optional[InputError] = None
        self._failure: Optional[Exception] = None

    def __next__(self) -> Evaluation:
        result = self._step()
        if result is None:
            raise StopIteration
        if isinstance(result, InputError):
            raise result
        return result

    def with_errors(self) -> Iterator[Union[Evaluation, InputError]]:
        """Give each bad function's error in its place, and do not raise it."""
        return iter(self._step, None)

    def _step(self) -> Union[Evaluation, InputError, None]:
        """Return what the next function gives, or None after the last."""
        with self._lock:
            # A step that was broken off may have lost a function. To go on
            # would pair the later functions with the wrong results.
            if not self._is_sound:
                raise Error("an exception has broken off this iterator; "
                            "call evaluate_many again")
            self._is_sound = False
            result = self._advance()
            self._index += 1
            self._is_sound = True
            return result

    def _advance(self) -> Union[Evaluation, InputError, None]:
        if not self._answers:
            self._gather()
            self._ask()

        place = f"functions[{self._index}]: "
        if self._answers:
            try:
                return outcome(json.loads(self._answers.popleft()), place)
            except InputError as error:
                return error

        if self._refusal is not None:
            refusal = InputError(place + str(self._refusal))
            self._refusal = None
            return refusal
        if self._failure is not None:
            raise self._failure
        return None

    def _gather(self) -> None:
        """Take the next functions. Their errors wait for their turn."""
        if self._functions is None or self._refusal or self._failure:
            return
        deadline = time.monotonic() + _GATHER_TIME
        size = sum(len(it.get("text", "")) for it in self._waiting)

        while len(self._waiting) < self._batch_size and size < _GATHER_SIZE:
            try:
                function = next(self._functions)
            except StopIteration:
                self._functions = None
                return
            except Exception as error:
                self._failure = error
                return

            # This is done at once, since the caller may reuse the list.
            try:
                self._waiting.append(self._convert(function))
            except InputError as error:
                self._refusal = error
                return

            size += len(self._waiting[-1].get("text", ""))
            if time.monotonic() > deadline:
                return

    def _ask(self) -> None:
        if not self._waiting:
            return
        request = {"functions": self._waiting, "flags": self._flags}
        answers = deque(_shared.call(request).output.splitlines())

        # The program answers as many as it can begin in a moment.
        count = len(answers)
        self._answers, self._waiting = answers, self._waiting[count:]
        self._batch_size = min(2 * count, self._largest_batch)

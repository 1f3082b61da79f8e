"""The package's exceptions, and its warning."""
from __future__ import annotations

import inspect
import warnings
from typing import TYPE_CHECKING, Optional

if TYPE_CHECKING:
    from ._results import Summary


class Error(Exception):
    """A call has failed. The message is the program's."""


class InputError(Error, ValueError):
    """A function, an option or a config was refused."""


class SearchError(Error):
    """A search has failed. What it had found by then is in `summary`."""

    summary: Optional[Summary] = None


class SearchInterrupted(KeyboardInterrupt):
    """Ctrl-C has stopped a search, which `resume` takes up again.

    `summary` is None if the run had not begun.
    """

    summary: Optional[Summary] = None


class ProgramWarning(UserWarning):
    """The program has a doubt about an input, or has left something out."""


def warn(message: str) -> None:
    """Issue a warning that points at the line which called the package."""
    level = 1
    frame = inspect.currentframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(message, ProgramWarning, stacklevel=level)

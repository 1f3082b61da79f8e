"""The exceptions that any call can raise, and the package's warning."""
import inspect
import warnings


class Error(Exception):
    """A call has failed. The message is the program's."""


class InputError(Error, ValueError):
    """A function, an option or a config was refused."""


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

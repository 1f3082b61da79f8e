"""The build backend (PEPs 517 and 660) that pip calls.

It runs what `make wheel` runs. pip calls it in the root of the source.
"""
import os
import shutil
import subprocess
import sys
from typing import Any, NoReturn, Optional

# pip reads the wheel's Requires-Python only once this module has built it.
if sys.version_info < (3, 9):
    sys.exit("polarsearch needs Python 3.9 or later, and "
             f"{sys.executable} is 3.{sys.version_info[1]}")


class UnsupportedOperation(Exception):
    """A front end knows by this name that there is no source distribution."""


def build_wheel(wheel_directory: str,
                config_settings: Optional[dict[str, Any]] = None,
                metadata_directory: Optional[str] = None) -> str:
    """Write this platform's wheel into a folder, and return its name."""
    return _build(wheel_directory)


def build_editable(wheel_directory: str,
                   config_settings: Optional[dict[str, Any]] = None,
                   metadata_directory: Optional[str] = None) -> str:
    """Do the same for `pip install -e`, whose wheel refers to the checkout."""
    return _build(wheel_directory, "-editable")


def _build(wheel_directory: str, *options: str) -> str:
    go = shutil.which("go")
    if go is None:
        sys.exit("polarsearch is built with Go, which is not on the PATH; "
                 "install Go, or install a ready wheel")

    folder = os.path.abspath(wheel_directory)
    done = subprocess.run(
        [go, "run", "-C", "tools", "./dist", "-wheel", folder, *options],
        stdout=subprocess.PIPE, encoding="utf-8")
    if done.returncode != 0:
        sys.exit("polarsearch could not be built; Go has said why above")
    return os.path.basename(done.stdout.strip())


def build_sdist(sdist_directory: str,
                config_settings: Optional[dict[str, Any]] = None) -> NoReturn:
    """Refuse, since the repository is the source distribution."""
    raise UnsupportedOperation("build the wheel from a checkout")

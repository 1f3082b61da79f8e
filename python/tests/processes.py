"""What the tests need to watch processes, on Linux."""
import contextlib
import os
import random
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import polarsearch

# All the criteria of a function of this many variables take minutes.
SLOW_N = 20


def table(n: int, seed: int) -> list[int]:
    """Return the values of a random function."""
    digits = format(random.Random(seed).getrandbits(1 << n), f"0{1 << n}b")
    return [int(digit) for digit in digits]


def _status(pid: int) -> list[str]:
    """Return the fields of /proc/PID/stat from the state on, or none."""
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except OSError:
        return []


def is_running(pid: int) -> bool:
    return _status(pid)[:1] not in ([], ["Z"])


def ticks(pid: int) -> int:
    """Return the processor time that a process has used, in ticks."""
    return sum(int(field) for field in _status(pid)[11:13])


def children(parent: int) -> list[int]:
    pids = [int(name) for name in os.listdir("/proc") if name.isdigit()]
    return [pid for pid in pids if _status(pid)[1:2] == [str(parent)]]


def descendants(parent: int) -> list[int]:
    found = children(parent)
    return found + [pid for child in found for pid in descendants(child)]


def server() -> int:
    """Return this process's one running child, which serves its calls."""
    polarsearch.read("x0")

    # One that Ctrl-C has caught as it started may take a moment to end.
    def running() -> list[int]:
        return [pid for pid in children(os.getpid()) if is_running(pid)]

    wait_until(lambda: len(running()) == 1, "there to be one process")
    return running()[0]


def wait_until(condition: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + 60
    while not condition():
        if time.monotonic() > deadline:
            raise AssertionError(f"waited in vain until {what}")
        time.sleep(0.01)


def wait_until_busy(pid: int) -> None:
    before = ticks(pid)
    wait_until(lambda: ticks(pid) > before + 20, "the program works")


@contextlib.contextmanager
def python(script: str, folder: str) -> Iterator["subprocess.Popen[str]"]:
    """Run a script in a process group of its own, as a shell would."""
    start = ("import os, signal, polarsearch\n"
             "signal.signal(signal.SIGINT, signal.default_int_handler)\n")
    with subprocess.Popen(
            [sys.executable, "-u", "-W", "error", "-c", start + script],
            cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
            text=True, start_new_session=True) as process:
        try:
            yield process
        finally:
            process.kill()


def line(process: "subprocess.Popen[str]") -> str:
    assert process.stdout is not None
    return process.stdout.readline().strip()

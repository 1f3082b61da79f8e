"""`python -m polarsearch ...` is the program `search`."""
import os
import signal
import subprocess
import sys

from ._connection import PROGRAM

if __name__ == "__main__":
    words = [str(PROGRAM), *sys.argv[1:]]
    if os.name != "nt":
        os.execv(PROGRAM, words)

    # Windows cannot replace a process. Ctrl-C is for the program to handle.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.exit(subprocess.call(words))

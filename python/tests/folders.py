"""A test case that runs in an empty folder, and cannot hang."""
import faulthandler
import os
import subprocess
import sys
import tempfile
import unittest
import warnings


class Case(unittest.TestCase):
    def setUp(self) -> None:
        faulthandler.dump_traceback_later(120, exit=True)
        self.addCleanup(faulthandler.cancel_dump_traceback_later)

        # unittest puts the filters back after its run.
        warnings.simplefilter("error")

        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)
        self.folder = folder.name

    def program(self, *words: str, stdin: str = "") -> str:
        """Return what the program prints when it is run by itself."""
        done = subprocess.run([sys.executable, "-m", "polarsearch", *words],
                              input=stdin, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

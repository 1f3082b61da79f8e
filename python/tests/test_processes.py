"""Ctrl-C, threads, forks and deaths."""
import multiprocessing
import os
import signal
import sys
import threading
import unittest
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import polarsearch
from folders import Case
from processes import (SLOW_N, children, descendants, is_running, line, python,
                       server, table, wait_until, wait_until_busy)

SLOW = f"""
import random
slow = "%0{1 << (SLOW_N - 2)}x" % random.Random(1).getrandbits({1 << SLOW_N})
print(polarsearch.evaluate("x0*x1").degree)
"""
ENDLESS = """
config = {"m": 7, "time": "1h", "family": {"name": "band"},
          "strategy": [{"name": "annealing", "steps": 2000}]}
"""


def weigh(seed: int) -> int:
    return polarsearch.evaluate(table(8, seed), ["weight"]).weight


def weights(count: int) -> list[int]:
    return [sum(table(8, seed)) for seed in range(count)]


@unittest.skipUnless(sys.platform == "linux", "it reads /proc")
class ProcessTest(Case):
    def assert_all_end(self, pids: list[int]) -> None:
        self.assertNotEqual(pids, [])
        wait_until(lambda: not any(map(is_running, pids)), f"{pids} end")

    def test_ctrl_c_stops_the_work_and_the_next_call_works(self) -> None:
        for call in ("evaluate(slow)", "evaluate_many([slow]).__next__()"):
            script = SLOW + f"""
try:
    polarsearch.{call}
except KeyboardInterrupt:
    print(polarsearch.evaluate("x0*x1*x2").degree)
    input()
"""
            with python(script, self.folder) as process:
                self.assertEqual(line(process), "2")
                (busy,) = children(process.pid)
                wait_until_busy(busy)
                os.killpg(process.pid, signal.SIGINT)
                self.assertEqual(line(process), "3")
                self.assertFalse(is_running(busy))

    def test_ctrl_c_at_any_moment_spoils_no_later_or_other_call(self) -> None:
        def interrupt(*_: Any) -> None:
            raise KeyboardInterrupt

        before = signal.signal(signal.SIGALRM, interrupt)
        self.addCleanup(signal.signal, signal.SIGALRM, before)
        expected = weights(400)
        with ThreadPoolExecutor(1) as pool:
            others = pool.map(weigh, range(400))
            for moment in range(1, 30):
                with self.assertRaises(KeyboardInterrupt):
                    signal.setitimer(signal.ITIMER_REAL, moment * 0.0001)
                    while True:
                        self.assertEqual(weigh(0), expected[0])
                self.assertEqual(weigh(moment), expected[moment])
            self.assertEqual(list(others), expected)
        pid = server()
        running = filter(is_running, children(os.getpid()))
        self.assertEqual(list(running), [pid])

    def test_ctrl_c_stores_a_search_which_then_resumes(self) -> None:
        script = ENDLESS + """
try:
    polarsearch.search(config, out="run", progress=print)
except polarsearch.SearchInterrupted as stop:
    print("stopped", stop.summary.finished, stop.summary.best.nonlinearity)
"""
        with python(script, self.folder) as process:
            while not line(process).startswith("nonlinearity"):
                self.assertIsNone(process.poll())
            pids = descendants(process.pid)
            os.killpg(process.pid, signal.SIGINT)
            last = process.communicate()[0].splitlines()[-1].split()
        self.assertEqual(last[:2], ["stopped", "False"])
        self.assert_all_end(pids)

        best = polarsearch.resume("run", time=0.1).best
        assert best is not None and best.nonlinearity is not None
        self.assertGreaterEqual(best.nonlinearity, int(last[2]))

    def test_sigkill_leaves_no_process_though_a_fork_lives_on(self) -> None:
        script = SLOW + """
if os.fork() == 0:
    print(os.getpid())
    os.read(0, 1)
    os._exit(0)
polarsearch.evaluate(slow)
"""
        with python(script, self.folder) as process:
            self.assertEqual(line(process), "2")
            fork = int(line(process))
            (busy,) = set(children(process.pid)) - {fork}
            wait_until_busy(busy)
            process.kill()
            self.assert_all_end([busy])
            self.assertTrue(is_running(fork))

    def test_sigkill_ends_a_search_and_its_plugins_in_order(self) -> None:
        script = ENDLESS + 'polarsearch.search(config, out="run")'
        with python(script, self.folder) as process:
            wait_until(Path("run/best.json").exists, "the search has a find")
            pids = descendants(process.pid)
            self.assertGreater(len(pids), 1)
            process.kill()
            self.assert_all_end(pids)
        self.program("verify", "run")

    def test_exit_leaves_no_process_and_no_warning(self) -> None:
        script = """
results = polarsearch.evaluate_many(iter(lambda: "x0*x1", None))
print(next(results).degree)
input()
"""
        with python(script, self.folder) as process:
            self.assertEqual(line(process), "2")
            (pid,) = children(process.pid)
            process.communicate("\n")
        self.assertEqual(process.returncode, 0)
        self.assertFalse(is_running(pid))

    def test_a_slow_call_holds_up_no_other_and_its_death_is_told(self) -> None:
        pid = server()
        slow = polarsearch.read(table(SLOW_N, seed=1))
        with ThreadPoolExecutor(1) as pool:
            call = pool.submit(polarsearch.evaluate, slow)
            wait_until_busy(pid)
            self.assertEqual([weigh(0), weigh(1)], weights(2))
            os.kill(pid, signal.SIGKILL)
            with self.assertRaisesRegex(polarsearch.Error, "signal 9"):
                call.result()
        self.assertNotEqual(server(), pid)

    def test_threads_share_one_process(self) -> None:
        pid = server()
        with ThreadPoolExecutor(8) as pool:
            self.assertEqual(list(pool.map(weigh, range(800))), weights(800))
        self.assertEqual(server(), pid)

    def test_forks_work_while_a_thread_is_calling(self) -> None:
        # Python 3.12 warns of just this: a fork beside a thread.
        warnings.simplefilter("ignore", DeprecationWarning)
        pid = server()
        done = threading.Event()

        def keep_calling() -> None:
            while not done.is_set():
                self.assertEqual([weigh(0), weigh(1)], weights(2))

        with ThreadPoolExecutor(1) as threads:
            calling = threads.submit(keep_calling)
            try:
                with multiprocessing.get_context("fork").Pool(3) as pool:
                    found = pool.map(weigh, range(90))
                    theirs = set(descendants(os.getpid())) - {pid}
            finally:
                done.set()
            calling.result()

        self.assertEqual(found, weights(90))
        self.assert_all_end(list(theirs))
        self.assertEqual(server(), pid)

    def test_a_signal_handler_may_call_during_a_call(self) -> None:
        script = SLOW + """
signal.signal(signal.SIGUSR1, lambda *_: print(polarsearch.read("6c").n))
polarsearch.evaluate(slow)
"""
        with python(script, self.folder) as process:
            self.assertEqual(line(process), "2")
            wait_until_busy(children(process.pid)[0])
            process.send_signal(signal.SIGUSR1)
            self.assertEqual(line(process), "3")

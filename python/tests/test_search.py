"""search, resume and improve."""
import json
import os
import sys
import unittest
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import polarsearch
from folders import Case
from polarsearch import InputError, ProgramWarning, SearchError

STRATEGY = {"name": "annealing", "steps": 300, "params": {"temperature": 2.5}}
CONFIG: dict[str, Any] = {
    "m": 4, "seed": 7, "rounds": 2, "family": {"generator": (1, 2)},
    "strategy": [STRATEGY]}
TOML = """m = 4
seed = 7
rounds = 2
family.generator = [1, 2]
[[strategy]]
name = "annealing"
steps = 300
params = { temperature = 2.5 }
"""


class SearchTest(Case):
    def test_frames_may_be_a_list_of_dicts(self) -> None:
        base = polarsearch.construct("carlet-feng", m=3)
        frames = [{"label": f"t = {2 * k}", "base": base,
                   "groups": [{"points": side, "flips": k}
                              for side in ("zeros", "ones")]}
                  for k in range(1, 3)]
        config = {"m": 3, "rounds": 4, "strategy": [STRATEGY],
                  "family": {"name": "blocks", "frames": frames}}
        run = polarsearch.search(config)
        self.assertTrue(run.best and run.best.good)
        self.assertIn((run.frames or [])[0].label, ["t = 2", "t = 4"])
        self.assertTrue(polarsearch.resume(run.dir, rounds=5).finished)

        frames.append({"groups": [{"points": [64], "flips": 1}]})
        with self.assertRaisesRegex(InputError, "line 3: .*64 is no input"):
            polarsearch.search(config)

    def test_a_dict_and_a_file_run_the_same_search(self) -> None:
        Path("c.toml").write_text(TOML)
        lines: list[str] = []
        by_dict = polarsearch.search(CONFIG, progress=lines.append)
        by_file = polarsearch.search(Path("c.toml"), out="file")

        self.assertEqual(by_dict.best, by_file.best)
        self.assertEqual(Path(by_dict.dir, "config.toml").read_text(),
                         Path("file/config.toml").read_text())
        self.assertIn(f"writing to {by_dict.dir}", lines)

        best = by_dict.best
        assert best is not None
        self.assertEqual(best.as_dict(),
                         json.loads(Path("file/best.json").read_text()))
        again = polarsearch.evaluate(best.function)
        self.assertEqual((again.nonlinearity, again.good),
                         (best.nonlinearity, True))

    def test_a_dicts_paths_are_relative_to_the_current_folder(self) -> None:
        odd_name = '--a "b"\\ é'
        first = polarsearch.search(CONFIG, out=odd_name, seed=2**63 - 1)
        self.assertEqual(first.seed, 2**63 - 1)

        second = polarsearch.search({**CONFIG, "start": Path(odd_name)})
        self.assertIn("start", [found.strategy for found in second.top])

    def test_odd_n(self) -> None:
        config = {"n": 7, "rounds": 2, "strategy": [STRATEGY]}
        summary = polarsearch.search(config)
        assert summary.best is not None
        self.assertEqual((summary.n, summary.best.function.n), (7, 7))

    def test_resume_goes_on(self) -> None:
        polarsearch.search({**CONFIG, "family": {"name": "band"}}, out="run",
                           time=60)
        summary = polarsearch.resume("run", rounds=4)
        self.assertEqual(summary.strategies[0].rounds, 4)
        with self.assertWarnsRegex(ProgramWarning, "4 rounds already"):
            polarsearch.resume("run", rounds=1)

    def test_a_bad_config_is_refused_and_leaves_nothing(self) -> None:
        cases: list[tuple[Any, str]] = [
            ({}, "config: .*m"), ({**CONFIG, "round": 3}, "round.*rounds"),
            ({**CONFIG, "m": 4.5}, "m: "), ({**CONFIG, "seed": 2**70}, "seed"),
            ({**CONFIG, "time": object()}, "config.time"),
            ({**CONFIG, "target": float("nan")}, "config.target"),
            ("missing.toml", "missing.toml")]
        for config, words in cases:
            with self.subTest(config=config):
                with self.assertRaisesRegex(InputError, words):
                    polarsearch.search(config)
        self.assertEqual(os.listdir(), [])

    def test_a_failed_search_still_gives_its_summary(self) -> None:
        # Every member of this frame is a bent function with too few changes.
        config = {"m": 4, "rounds": 1, "family": {"name": "bent", "t": 8},
                  "strategy": [{"name": "random", "steps": 5}]}
        with self.assertRaisesRegex(SearchError, "no function") as caught:
            polarsearch.search(config, out="run")
        summary = caught.exception.summary
        assert summary is not None
        self.assertEqual((summary.dir, summary.best), ("run", None))


class ImproveTest(Case):
    BENT = "x0*x4 + x1*x5 + x2*x6 + x3*x7"

    def test_finds_what_the_program_finds(self) -> None:
        best = polarsearch.improve(self.BENT, rounds=2, seed=3, out="run").best
        printed = self.program("improve", "-", "--rounds=2", "--seed=3",
                               "--json", stdin=self.BENT)
        assert best is not None
        self.assertEqual(best.as_dict(), json.loads(printed)["best"])
        self.assertTrue(polarsearch.evaluate(best.function).good)

        resumed = polarsearch.resume("run", rounds=3)
        self.assertEqual(resumed.strategies[0].rounds, 3)

    def test_resiliency_and_target(self) -> None:
        f = polarsearch.construct("tu-deng", m=4)
        best = polarsearch.improve(f.bits(), resiliency=1, target=108).best
        assert best is not None
        again = polarsearch.evaluate(best.function)
        self.assertEqual((again.resiliency, again.faa_good), (1, True))
        self.assertGreaterEqual(again.nonlinearity or 0, 108)

    def test_refusals(self) -> None:
        with self.assertRaisesRegex(InputError, "resiliency"):
            polarsearch.improve(self.BENT, resiliency=2)
        with self.assertRaisesRegex(InputError, "variables"):
            polarsearch.improve("x0*x1")


@unittest.skipUnless(find_spec("grpc"), "grpcio is not installed")
class PluginTest(Case):
    def test_a_strategy_finds_its_own_polarsearch_py(self) -> None:
        self.program("plugin", "new", "mine", "--lang", "python")
        strategy = {"name": "mine", "dir": "mine", "walkers": 1, "steps": 5,
                    "command": [sys.executable, "strategy.py"]}
        summary = polarsearch.search({**CONFIG, "strategy": [strategy]})
        self.assertEqual(summary.top[0].strategy, "mine")

"""Run with `python3 -m unittest`. It needs no host, so breakpoints work."""
import unittest

from polarsearch import messages
from strategy import STRATEGY


class StrategyTest(unittest.TestCase):
    def test_moves_next_to_the_best_candidate(self) -> None:
        request = messages.RoundRequest(seed=1, round=1, steps=3)
        request.task.frames.add().groups.add(size=33, flips=17)
        first = STRATEGY.round(request)
        self.assertEqual(first, STRATEGY.round(request))

        request.state = first.state
        for nonlinearity in (470, 480, 474):
            request.verdicts.add(nonlinearity=nonlinearity, peak_count=1)
        best = set(first.candidates[1].groups[0].indices)
        second = STRATEGY.round(request)
        self.assertEqual(len(second.candidates), 3)
        for candidate in second.candidates:
            points = set(candidate.groups[0].indices)
            self.assertEqual(len(points), 17)
            self.assertEqual(len(points - best), 1)

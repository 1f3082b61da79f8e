"""evaluate_many."""
import itertools
import queue
import time
from collections.abc import Iterator
from typing import Any, Optional

import polarsearch
from folders import Case
from polarsearch import Error, Evaluation, InputError, evaluate_many
from processes import server, table, ticks


def of_weight(weight: int) -> list[int]:
    """Return a table that its result can be told by."""
    ones = weight % 256
    return [1] * ones + [0] * (256 - ones)


def endless() -> Iterator[list[int]]:
    return map(of_weight, itertools.count())


class ManyTest(Case):
    def assert_counts(self, results: Iterator[Evaluation], start: int,
                      count: int) -> None:
        weights = [r.weight for r in itertools.islice(results, count)]
        self.assertEqual(
            weights, [i % 256 for i in range(start, start + count)])

    def test_agrees_with_one_call_each_whatever_they_cost(self) -> None:
        sizes = [4] * 40 + [14] * 8 + [5, 15] * 2 + [6] * 40
        functions = [table(n, seed) for seed, n in enumerate(sizes)]
        self.assertEqual(list(evaluate_many(functions)),
                         [polarsearch.evaluate(f) for f in functions])

    def test_is_lazy_on_endless_input(self) -> None:
        numbers = itertools.count()
        results = evaluate_many(map(of_weight, numbers), ["weight"], batch=50)
        self.assertEqual(repr(numbers), "count(0)")
        self.assert_counts(results, 0, 3000)
        self.assertLessEqual(next(numbers), 3050)

    def test_interleaves_with_other_calls_in_one_process(self) -> None:
        pid = server()
        first = evaluate_many(endless(), ["weight"])
        second = evaluate_many(
            (polarsearch.read(f) for f in endless()), ["weight"])
        for start in range(0, 500, 50):
            self.assert_counts(first, start, 50)
            self.assertEqual(polarsearch.construct("polar", m=3).n, 6)
            self.assert_counts(second, start, 50)
        self.assertEqual(server(), pid)

    def test_an_abandoned_iterator_leaves_no_work(self) -> None:
        pid = server()
        slow = polarsearch.read(table(15, seed=1))
        functions: Any = itertools.chain(map(of_weight, range(1100)),
                                         itertools.repeat(slow))
        results = evaluate_many(functions, ["ai", "faa"])
        self.assert_counts(results, 0, 1100)
        self.assertEqual(next(results).n, 15)

        before = ticks(pid)
        time.sleep(0.3)
        self.assertLess(ticks(pid) - before, 5)
        self.assertEqual(server(), pid)

    def test_the_next_function_may_wait_for_the_last_result(self) -> None:
        wanted: "queue.Queue[Optional[list[int]]]" = queue.Queue()
        wanted.put(of_weight(0))
        functions: Any = iter(wanted.get, None)
        weights = []
        for r in evaluate_many(functions, ["weight"], batch=1):
            weights.append(r.weight)
            wanted.put(of_weight(r.weight + 1) if r.weight < 9 else None)
        self.assertEqual(weights, list(range(10)))

    def test_the_source_may_reuse_its_list(self) -> None:
        def in_place() -> Iterator[list[int]]:
            values = [0] * 256
            for x in range(200):
                yield values
                values[x] = 1

        self.assert_counts(evaluate_many(in_place(), ["weight"]), 0, 200)

    def test_a_bad_function_fails_in_its_turn_and_stops_nothing(self) -> None:
        functions: list[Any] = [of_weight(i) for i in range(40)]
        functions[20] = "x0 + ?"
        functions[30] = None

        results = evaluate_many(functions)
        self.assert_counts(results, 0, 20)
        with self.assertRaisesRegex(InputError, r"^functions\[20\]: .*column"):
            next(results)
        self.assert_counts(results, 21, 9)
        with self.assertRaisesRegex(InputError, r"^functions\[30\]: "):
            next(results)
        self.assertEqual([r.weight for r in results], list(range(31, 40)))

        outcomes = list(evaluate_many(functions).with_errors())
        bad = [i for i, it in enumerate(outcomes) if isinstance(it, Error)]
        self.assertEqual((len(outcomes), bad), (40, [20, 30]))

    def test_the_sources_exception_comes_after_its_functions(self) -> None:
        def failing() -> Iterator[list[int]]:
            yield from map(of_weight, range(20))
            raise KeyError("the source's own")

        results = evaluate_many(failing())
        self.assert_counts(results, 0, 20)
        self.assertRaises(KeyError, next, results)
        with self.assertRaisesRegex(Error, "broken off"):
            next(results)

    def test_bad_arguments_are_refused_at_once(self) -> None:
        with self.assertRaisesRegex(InputError, "use evaluate"):
            evaluate_many("0110")
        with self.assertRaisesRegex(InputError, "criterion"):
            evaluate_many([], ["nonsense"])
        with self.assertRaisesRegex(InputError, "batch"):
            evaluate_many(["x0"], batch=0)
        self.assertEqual(list(evaluate_many([])), [])

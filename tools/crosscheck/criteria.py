"""Holds the spectra, propagation, linear structures and annihilators to Sage.

Usage: criteria.py SEARCH, in Sage's Python. Run it through `make crosscheck`.
"""
import json
import random
import subprocess
import sys
from typing import Any, Dict, List

from sage.all import GF, matrix
from sage.crypto.boolean_function import BooleanFunction

CRITERIA = "propagation,spectrum,autocorrelation"


def ones(x: int) -> int:
    return bin(x).count("1")


def random_table(rng: random.Random, n: int, degree: int) -> List[int]:
    """A low degree makes structures, propagation and annihilators likely."""
    inputs = range(2 ** n)
    terms = [u for u in inputs if ones(u) <= degree and rng.random() < 0.5]
    return [sum(x & u == u for u in terms) % 2 for x in inputs]


def propagation(f: Any) -> int:
    """This goes by the derivatives, and so not by the autocorrelation."""
    n = int(f.nvariables())
    failing = [ones(a) for a in range(1, 2 ** n)
               if not f.derivative(a).is_balanced()]
    return min(failing, default=n + 1) - 1


def structures_agree(f: Any, basis: List[int]) -> bool:
    n = f.nvariables()
    rows = [[a >> i & 1 for i in range(n)] for a in basis]
    ours = matrix(GF(2), len(rows), n, rows).row_space()
    return bool(ours == f.linear_structures() and ours.rank() == len(rows))


def space_agrees(side: Any, degree: int, space: Dict[str, Any]) -> bool:
    _, dimension = side.annihilator(degree, dim=True)
    basis = [BooleanFunction(table) for table in space["basis"]]
    for g in basis:
        too_high = g.algebraic_normal_form().degree() > degree
        if too_high or any((side * g).truth_table()):
            return False
    rank = matrix(GF(2), [g.truth_table(format="int") for g in basis]).rank()
    return bool(dimension == space["dimension"] == len(basis) == rank)


def differences(table: List[int], r: Dict[str, Any]) -> List[str]:
    """Return the keys of a result that Sage does not confirm."""
    f = BooleanFunction(table)
    spaces = r["annihilators"]
    degree = spaces["degree"]
    agrees = {
        "walsh": r["walsh"] == list(f.walsh_hadamard_transform()),
        "autocorrelation": r["autocorrelation"] == list(f.autocorrelation()),
        "propagation": r["propagation"] == propagation(f),
        "linear_structures": structures_agree(f, r["linear_structures"]),
        "of_f": space_agrees(f, degree, spaces["of_f"]),
        "of_complement": space_agrees(~f, degree, spaces["of_complement"]),
    }
    return [key for key in agrees if not agrees[key]]


def evaluate(search: str, tables: List[List[int]], degree: int) -> List[Any]:
    lines = "\n".join("".join(map(str, table)) for table in tables)
    command = [search, "eval", "-", "--each-line", "--input", "bits", "--json",
               "--criteria", CRITERIA, "--annihilators", str(degree)]
    done = subprocess.run(command, input=lines, check=True,
                          capture_output=True, text=True)
    results = [json.loads(line) for line in done.stdout.splitlines()]
    assert len(results) == len(tables), "a result is missing"
    return results


def main(search: str) -> int:
    rng = random.Random(1)
    passed = 0
    failed = 0
    for degree in range(1, 4):
        tables = [random_table(rng, n, own_degree)
                  for n in range(3, 9) for own_degree in (1, 2, 2, 2, 3, n)]
        for table, result in zip(tables, evaluate(search, tables, degree)):
            wrong = differences(table, result)
            if wrong:
                print(f"FAILED: {wrong} of {table}")
                failed += 1
            else:
                passed += 1
    print(f"criteria: {passed} functions passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

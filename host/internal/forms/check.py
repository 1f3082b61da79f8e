"""A Boolean function from polarsearch, with its claims.

Save this with the ending .py or .sage and run it with `sage FILE`. It rebuilds
the function as f, checks each claim, and exits with 1 if any is wrong.
"""
import json
import sys
from typing import Any, Callable, Dict

from sage.all import GF, PolynomialRing, matrix
from sage.crypto.boolean_function import BooleanFunction

# In Sage's order: f(0) is the low bit of the last digit.
TABLE = "".join("""@TABLE@""".split())
CLAIMS = json.loads("""@CLAIMS@""")
# Sage needs minutes for the immunities past this n. Raise it to check them.
RANK_LIMIT = 12

n = CLAIMS["n"]
size = 2 ** n
bits = [int(b) for b in reversed(bin(int(TABLE, 16))[2:].zfill(size))]
f = BooleanFunction(bits)
# Input number sum(c_i * 2**i) stands for sum(c_i * alpha**i) in this field.
field = GF(size, "alpha", PolynomialRing(GF(2), "x")(CLAIMS["modulus"]))


def ones(x: int) -> int:
    return bin(x).count("1")


def degree() -> int:
    return int(f.algebraic_normal_form().degree()) if any(bits) else -1


def correlation_immunity() -> int:
    """Sage's own method gives a constant one less than the definition."""
    return int(f.correlation_immunity()) if len(set(bits)) > 1 else int(n)


def algebraic_immunity() -> int:
    """Sage's own method gives 0 for the two balanced functions of n = 1."""
    return int(f.algebraic_immunity()) if n > 1 else len(set(bits)) - 1


def least_degree(e: int) -> int:
    """d(e), from the echelon form of the products of f with monomials."""
    order = sorted(range(size), key=ones, reverse=True)
    rows = []
    for u in (u for u in range(size) if ones(u) <= e):
        anf = sum(1 << x for x in range(size) if bits[x] and x & u == u)
        for i in range(n):
            step = 1 << i
            lower = ((1 << size) - 1) // ((1 << step) + 1)
            anf = anf.__xor__((anf & lower) << step)
        digits = bin(anf)[2:].zfill(size)[::-1]
        rows.append([int(digits[v]) for v in order])
    pivots = matrix(GF(2), rows).pivots()
    return ones(order[pivots[-1]]) if len(pivots) == len(rows) else -1


def check(name: str, claim: Any, compute: Callable[[], Any]) -> bool:
    slow = name == "algebraic_immunity" or name.startswith("d(")
    if claim is None or slow and n > RANK_LIMIT:
        print("not checked:", name)
        return True
    value = compute()
    if value == claim:
        print("agrees:", name, "=", value)
    else:
        print("WRONG:", name, "is", value, "and the claim is", claim)
    return bool(value == claim)


def autocorrelation() -> Any:
    return [int(value) for value in f.autocorrelation()]


CHECKS: Dict[str, Callable[[], Any]] = {
    "weight": lambda: sum(f.truth_table(format="int")),
    "nonlinearity": f.nonlinearity,
    "degree": degree,
    "correlation_immunity": correlation_immunity,
    "resiliency": f.resiliency_order,
    "absolute_indicator": lambda: max(abs(v) for v in autocorrelation()[1:]),
    "sum_of_squares_indicator": lambda: sum(v * v for v in autocorrelation()),
    "algebraic_immunity": algebraic_immunity,
}

results = [check(name, CLAIMS[name], CHECKS[name]) for name in CHECKS]
for key, d in CLAIMS["faa"].items():
    results.append(check("d(%s)" % key, d, lambda: least_degree(int(key))))
if not all(results):
    sys.exit(int(1))

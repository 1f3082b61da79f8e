"""A Boolean function from polarsearch, with its claims.

Save this with the ending .py or .sage and run it with `sage FILE`. It rebuilds
the function as f, checks each claim, and exits with 1 if any is wrong.
"""
import json
import operator
import sys
from typing import Any, Callable, Dict, List

# Sage reads a .sage file with ^ as a power and with its own integers. So this
# script uses operator.xor, and converts with int where the type matters.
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
    """The largest t with W(a) = 0 for every a of weight 1 to t.

    Sage's own method gives -1 for every unbalanced function in 10.0 and 10.4,
    and in 9.5 it gives a constant one less than the definition.
    """
    walsh = f.walsh_hadamard_transform()
    weights = [ones(a) for a in range(1, size) if walsh[a] != 0]
    return int(min(weights) - 1) if weights else int(n)


def resiliency() -> int:
    """Sage's own method rests on its correlation immunity."""
    balanced = f.walsh_hadamard_transform()[0] == 0
    return correlation_immunity() if balanced else -1


def algebraic_immunity() -> int:
    """Sage's own method fails on the two balanced functions of n = 1."""
    if n > 1:
        return int(f.algebraic_immunity())
    constant = bits[0] == bits[1]
    return 0 if constant else 1


def product_anf(u: int) -> str:
    """The ANF of f times the monomial u. Digit v is the coefficient of v."""
    table = sum(1 << x for x in range(size) if bits[x] and x & u == u)
    # The Moebius transform adds, for each variable, the inputs that lack it
    # to those that have it. The quotient has a bit at each of the former.
    for i in range(n):
        step = 1 << i
        lacking = ((1 << size) - 1) // ((1 << step) + 1)
        table = operator.xor(table, (table & lacking) << step)
    return bin(table)[2:].zfill(size)[::-1]


def least_degree(e: int) -> int:
    """d(e), from the echelon form of the products of f with monomials.

    The columns are the monomials, heaviest first, so the last pivot leads the
    product of least degree. If the rows are dependent, some product is zero.
    """
    columns = sorted(range(size), key=ones, reverse=True)
    rows = []
    for u in range(size):
        if ones(u) <= e:
            anf = product_anf(u)
            rows.append([int(anf[v]) for v in columns])
    pivots = matrix(GF(2), rows).pivots()
    if len(pivots) < len(rows):
        return -1
    return ones(columns[pivots[-1]])


def check(name: str, claim: Any, compute: Callable[[], Any]) -> bool:
    """Prints the verdict on one claim, and returns False if it is wrong."""
    needs_rank = name.startswith(("algebraic_immunity", "d(", "annihilators"))
    too_slow = needs_rank and n > RANK_LIMIT
    if claim is None or too_slow:
        print("not checked:", name)
        return True

    value = compute()
    if value != claim:
        print("WRONG:", name, "is", value, "and the claim is", claim)
        return False
    if isinstance(value, list) and len(value) > n:
        value = "all %d values" % len(value)
    print("agrees:", name, "=", value)
    return True


def autocorrelation() -> List[int]:
    """Both indicators come from this, as Sage has renamed one's method."""
    return [int(value) for value in f.autocorrelation()]


def propagation() -> int:
    """The largest k with autocorrelation 0 at every a of weight 1 to k."""
    values = autocorrelation()
    weights = [ones(a) for a in range(1, size) if values[a] != 0]
    return int(min(weights) - 1) if weights else int(n)


def linear_structures() -> List[int]:
    """Their reduced basis: for each highest bit, the least that has it."""
    values = autocorrelation()
    least: Dict[int, int] = {}
    for a in range(1, size):
        if abs(values[a]) == size:
            least.setdefault(a.bit_length(), a)
    return sorted(least.values())


def rank(rows: List[List[int]]) -> int:
    return len(matrix(GF(2), rows).pivots()) if rows and rows[0] else 0


def annihilator_dimension(value: int, d: int) -> int:
    """That of the g of degree at most d that are 0 where f has the value."""
    points = [x for x in range(size) if bits[x] == value]
    rows = [[int(x & u == u) for x in points]
            for u in range(size) if ones(u) <= d]
    return len(rows) - rank(rows)


def annihilator_rank(value: int, d: int, tables: List[str]) -> int:
    """The rank of those of the tables that are such a g."""
    rows = []
    for table in tables:
        g = [int(b) for b in reversed(bin(int(table, 16))[2:].zfill(size))]
        vanishes = not any(g[x] for x in range(size) if bits[x] == value)
        anf = BooleanFunction(g).algebraic_normal_form()
        if vanishes and anf.degree() <= d:
            rows.append(g)
    return rank(rows)


def check_annihilators(side: str, value: int) -> bool:
    """Checks the space of one side, whose support is where f has the value."""
    name = "annihilators " + side
    d = CLAIMS["annihilators"]["degree"]
    space = CLAIMS["annihilators"][side] or {"dimension": None, "basis": None}
    dimension = space["dimension"]
    basis = space["basis"]
    return all([
        check(name + ", dimension", dimension,
              lambda: annihilator_dimension(value, d)),
        check(name + ", rank of the basis",
              None if basis is None else dimension,
              lambda: annihilator_rank(value, d, basis)),
    ])


CHECKS: Dict[str, Callable[[], Any]] = {
    "weight": lambda: sum(f.truth_table(format="int")),
    "nonlinearity": f.nonlinearity,
    "degree": degree,
    "correlation_immunity": correlation_immunity,
    "resiliency": resiliency,
    "absolute_indicator": lambda: max(abs(v) for v in autocorrelation()[1:]),
    "sum_of_squares_indicator": lambda: sum(v * v for v in autocorrelation()),
    "algebraic_immunity": algebraic_immunity,
    "propagation": propagation,
    "linear_structures": linear_structures,
    # These two are claimed only on request.
    "walsh": lambda: [int(w) for w in f.walsh_hadamard_transform()],
    "autocorrelation": autocorrelation,
}

results = [check(name, CLAIMS[name], CHECKS[name])
           for name in CHECKS if name in CLAIMS]
if "annihilators" in CLAIMS:
    results.append(check_annihilators("of_f", 1))
    results.append(check_annihilators("of_complement", 0))
for key, d in CLAIMS["faa"].items():
    results.append(check("d(%s)" % key, d, lambda: least_degree(int(key))))
if not all(results):
    sys.exit(int(1))

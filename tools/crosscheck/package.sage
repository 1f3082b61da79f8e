# Calls the Python package from inside Sage, with Sage's own values, and holds its answers to Sage's.
# Run it through `make crosscheck`.
import os
import signal
import tempfile
import threading

from sage.crypto.boolean_function import BooleanFunction
from sage.crypto.sboxes import AES

import polarsearch

set_random_seed(1)


def random_function(n):
    return BooleanFunction([randint(0, 1) for _ in range(2^n)])


def refuses(value):
    try:
        polarsearch.evaluate(value)
    except polarsearch.InputError:
        return True
    return False


functions = [random_function(n) for n in range(2, 10) for _ in range(4)]
results = list(polarsearch.evaluate_many(functions, ["nonlinearity", "degree", "ai", "indicators", "spectrum"]))
assert len(results) == len(functions)
for f, r in zip(functions, results):
    assert r.n == f.nvariables()
    assert r.nonlinearity == f.nonlinearity()
    assert r.degree == f.algebraic_degree()
    assert r.algebraic_immunity == f.algebraic_immunity()
    assert r.sum_of_squares_indicator == f.sum_of_square_indicator()
    assert r.walsh == list(f.walsh_hadamard_transform())
print("agrees: the criteria of %d functions" % len(functions))

for f in [BooleanFunction([0, 1]), *functions]:
    ours = polarsearch.read(f)
    assert ours.sage() == f
    assert ours.bits() == list(f.truth_table())
    # Sage calls a lone variable x.
    assert ours.n == 1 or ours.text("anf") == str(f.algebraic_normal_form())
    assert polarsearch.read(vector(GF(2), ours.bits())) == ours
    assert polarsearch.read([ZZ(bit) for bit in ours.bits()]) == ours
print("agrees: functions come back as they went")

# A polynomial or an element of a field can be iterated, and must not pass for a table.
ring = BooleanPolynomialRing(2, "x")
assert refuses(ring.gen(0) + 1)
assert refuses(PolynomialRing(GF(2), "z")([1, 1, 0, 1]))
assert refuses(GF(16, "a").gen())
assert refuses(PowerSeriesRing(GF(2), "t")([1, 0, 0, 1]))
assert refuses(QuadraticField(2).gen())
assert refuses(0x6ca0)
print("agrees: what is no table is refused")

for b in (1, 2, 77):
    assert polarsearch.read(AES, component=b).sage() == AES.component_function(b)
print("agrees: components of the AES S-box")

polar = polarsearch.construct("polar", m=4, lambda_=[0..8]).sage()
assert (polar.nonlinearity(), polar.algebraic_immunity()) == (112, 4)

config = {"m": 4, "rounds": 2, "strategy": [{"name": "annealing", "params": {"temperature": 2.5}}]}
with tempfile.TemporaryDirectory() as folder:
    best = polarsearch.search(config, out=os.path.join(folder, "run"), time=60.0).best
found = best.function.sage()
assert (found.nonlinearity(), found.algebraic_immunity()) == (best.nonlinearity, 4)
print("agrees: a construction, and a search's find")

# Sage has a handler of its own for Ctrl-C. The evaluation would take minutes.
slow = "%x" % (2^(2^20 - 1) + getrandbits(2^20 - 1))
threading.Timer(float(1), os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    polarsearch.evaluate(slow)
    raise AssertionError("Ctrl-C did not stop the evaluation")
except KeyboardInterrupt:
    assert polarsearch.evaluate(polar).nonlinearity == 112
print("agrees: the call after Ctrl-C")

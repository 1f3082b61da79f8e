"""Has Sage run the exported script of each construction and small record.

Usage: crosscheck.py SEARCH RECORDS. Run it through `make crosscheck`.
"""
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Dict, List

NAMES = ["polar", "polar-unbalanced", "carlet-feng", "tang-carlet-tang",
         "tu-deng"]

# Added to each script: Sage's own field and ring must give the other forms.
FORMS = '''
alpha = field.gen()
def number(x): return sum(int(c) << i for i, c in enumerate(x.polynomial()))
support = [i for i in range(size - 1) if bits[number(alpha ** i)]]
assert support == {support}, "the support exponents differ"
terms = dict((i, alpha ** j) for i, j in {terms})
polynomial = PolynomialRing(field, "z")(terms)
assert all(polynomial(x) == bits[number(x)] for x in field), "wrong polynomial"
assert str(f.algebraic_normal_form()) == {anf!r}, "the ANFs differ"
assert f.truth_table(format="hex") == TABLE, "the hex differs"
assert field.modulus() == GF(size, "a").modulus(), "the default field differs"
print("agrees: support, polynomial, ANF, hex and field")
'''


def output(command: List[str]) -> str:
    return subprocess.run(command, check=True, capture_output=True,
                          text=True).stdout


def script(command: List[str]) -> str:
    def form(name: str) -> List[str]:
        lines = output([*command, "--format", name]).splitlines()
        return [line for line in lines if not line.startswith("#")]
    terms = [[*map(int, line.split())] for line in form("univariate")]
    return output([*command, "--format", "sage"]) + FORMS.format(
        support=form("support")[0], terms=terms, anf=form("anf")[0])


def main(search: str, records: str) -> int:
    commands: Dict[str, List[str]] = {}
    for m in range(2, 7):
        for name in NAMES:
            commands[f"{name}, n = {2 * m}"] = [
                search, "construct", name, "--m", str(m)]
        if m > 2:
            commands[f"record, n = {2 * m}"] = [
                search, "eval", f"{records}/n{2 * m}.json"]
    failed = 0
    with tempfile.TemporaryDirectory() as folder:
        for label, command in commands.items():
            path = Path(folder, "check.sage")
            path.write_text(script(command))
            sage = subprocess.run(["sage", str(path)], capture_output=True,
                                  text=True)
            if sage.returncode == 0 and "not checked" not in sage.stdout:
                print(f"{label}: {sage.stdout.count('agrees')} checks agree",
                      flush=True)
            else:
                failed += 1
                print(f"{label}: FAILED\n{sage.stdout}{sage.stderr}")
    print(f"{len(commands) - failed} passed, {failed} failed")
    return min(failed, 1)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

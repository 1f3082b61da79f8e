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

# This is added to each script, so that Sage's own field and ring are held to
# the other forms that the program writes.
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
    """Return what a command prints. It must succeed."""
    done = subprocess.run(command, check=True, capture_output=True, text=True)
    return done.stdout


def form(command: List[str], name: str) -> List[str]:
    """Return a function's lines in one form, without the comments."""
    lines = output([*command, "--format", name]).splitlines()
    return [line for line in lines if not line.startswith("#")]


def script(command: List[str]) -> str:
    """Return the Sage script that checks the function a command writes."""
    terms = [[int(word) for word in line.split()]
             for line in form(command, "univariate")]
    support = form(command, "support")[0]
    anf = form(command, "anf")[0]
    exported = output([*command, "--format", "sage"])
    return exported + FORMS.format(support=support, terms=terms, anf=anf)


def functions(search: str, records: str) -> Dict[str, List[str]]:
    """Return the command that writes each function to check, by its label."""
    commands = {}
    for m in range(2, 7):
        n = 2 * m
        for name in NAMES:
            construct = [search, "construct", name, "--m", str(m)]
            commands[f"{name}, n = {n}"] = construct
        # The records begin at n = 6.
        if n >= 6:
            record = f"{records}/n{n}.json"
            commands[f"record, n = {n}"] = [search, "eval", record]
    return commands


def agrees(label: str, command: List[str]) -> bool:
    """Have Sage check one function, and print the outcome."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "check.sage")
        path.write_text(script(command))
        sage = subprocess.run(["sage", str(path)], capture_output=True,
                              text=True)

    if sage.returncode != 0 or "not checked" in sage.stdout:
        print(f"{label}: FAILED\n{sage.stdout}{sage.stderr}")
        return False
    print(f"{label}: {sage.stdout.count('agrees')} checks agree", flush=True)
    return True


def main(search: str, records: str) -> int:
    commands = functions(search, records)
    failed = 0
    for label, command in commands.items():
        if not agrees(label, command):
            failed += 1
    print(f"{len(commands) - failed} passed, {failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))

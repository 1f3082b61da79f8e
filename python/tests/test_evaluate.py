"""evaluate, read and construct."""
import json
import os
import pickle
import unittest
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import polarsearch
from folders import Case
from polarsearch import Function, InputError, ProgramWarning
from processes import table

BENT = Function(n=4, hex="6ca0")
BITS = [0, 0, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 0, 1, 1, 0]


class EvaluateTest(Case):
    def test_gives_what_the_program_prints(self) -> None:
        f = polarsearch.construct("polar", m=4)
        printed = json.loads(self.program(
            "eval", "-", "--json", "--witness", "--pair=2,5", stdin=f.hex))
        printed.pop("source", None)

        r = polarsearch.evaluate(f.hex, witness=True, pair=(2, 5))
        self.assertEqual(r.as_dict(), printed)
        self.assertEqual((r.nonlinearity, r.algebraic_immunity), (112, 4))
        self.assertEqual([pair.d for pair in r.faa or []], [6, 5, 4])
        self.assertEqual(r.known.algebraic_immunity, "proved")
        self.assertEqual(pickle.loads(pickle.dumps(r)), r)

    def test_spectra_and_annihilators(self) -> None:
        r = polarsearch.evaluate("x0*x1", ["spectrum", "autocorrelation"],
                                 annihilators=1)
        self.assertEqual(r.walsh, [2, 2, 2, -2])
        self.assertEqual(r.autocorrelation, [4, 0, 0, 0])
        assert r.annihilators and r.annihilators.of_f
        self.assertEqual(r.annihilators.of_f.dimension, 2)

    def test_what_is_not_asked_for_is_none(self) -> None:
        r = polarsearch.evaluate(BENT, criteria=["nonlinearity"])
        self.assertEqual(r.nonlinearity, 6)
        self.assertIsNone(r.degree)
        self.assertIsNone(r.annihilator)
        self.assertEqual(r.known.degree, "not checked")

    def test_errors_have_the_programs_message(self) -> None:
        with self.assertRaisesRegex(InputError, "^line 2, column"):
            polarsearch.evaluate("x0 +\n ? x1")
        with self.assertRaisesRegex(InputError, "degre.*degree"):
            polarsearch.evaluate(BENT, criteria=["degre"])
        with self.assertRaisesRegex(InputError, "from 1 to 28"):
            polarsearch.evaluate("x0", n=29)
        with self.assertRaisesRegex(InputError, "missing.hex"):
            polarsearch.evaluate(Path("missing.hex"))
        self.assertEqual(polarsearch.evaluate(BENT).degree, 2)

    def test_a_second_reading_is_a_warning(self) -> None:
        with self.assertWarnsRegex(ProgramWarning, "from-one") as caught:
            r = polarsearch.evaluate("x1*x2 + x3")
        self.assertEqual(r.warnings, [str(caught.warning)])
        with self.assertWarnsRegex(ProgramWarning, "from-one"):
            polarsearch.read("x1*x2 + x3")
        with self.assertWarnsRegex(ProgramWarning, r"^functions\[1\].*signs"):
            list(polarsearch.evaluate_many([BITS, [1] * 16]))
        self.assertEqual(polarsearch.read("x1*x2 + x3", from_one=True).n, 3)

    def test_what_is_passed_over_is_listed(self) -> None:
        r = polarsearch.evaluate("A bent function\n6ca0")
        self.assertEqual([aside.as_dict() for aside in r.passed_over or []],
                         [dict(line=1, kind="title", text="A bent function")])

    def test_what_is_left_out_is_a_warning_at_the_callers_line(self) -> None:
        with self.assertWarnsRegex(ProgramWarning, "max-memory") as caught:
            r = polarsearch.evaluate("x0*x19", ["nonlinearity"], n=20,
                                     max_memory="1MB")
        self.assertEqual(caught.filename, __file__)
        self.assertIsNone(r.nonlinearity)


class SBoxTest(Case):
    # This is the S-box of the cipher PRESENT.
    SBOX = [12, 5, 6, 11, 9, 0, 10, 13, 3, 14, 15, 8, 4, 7, 1, 2]

    def test_one_component(self) -> None:
        f = polarsearch.read(self.SBOX, component=2)
        self.assertEqual(f.bits(), [y >> 1 & 1 for y in self.SBOX])
        with self.assertRaisesRegex(InputError, "evaluate_components"):
            everything: Any = "all"
            polarsearch.evaluate(self.SBOX, component=everything)

    def test_coordinates(self) -> None:
        each, _ = polarsearch.evaluate_components(
            "y0 = x1*x2\ny1 = x1 + x2", from_one=True)
        weights = {b: r.weight for b, r in each.items()}
        self.assertEqual(weights, {1: 1, 2: 2, 3: 3})

    def test_all_components(self) -> None:
        each, worst = polarsearch.evaluate_components(self.SBOX)
        self.assertEqual(each, {b: polarsearch.evaluate(self.SBOX, component=b)
                                for b in range(1, 16)})
        self.assertEqual(worst["nonlinearity"].value, 4)
        self.assertEqual(worst["degree"].as_dict(),
                         {"value": 2, "component": 1})
        with self.assertRaisesRegex(InputError, "15"):
            polarsearch.evaluate_components(self.SBOX[1:])


class ShapesTest(Case):
    def test_every_shape_is_the_same_function(self) -> None:
        Path("f.hex").write_text("6ca0\n")
        shapes: list[Any] = [
            "6ca0", "x0*x2 + x1*x3", Path("f.hex"), BENT, BITS, tuple(BITS),
            [bit == 1 for bit in BITS], [float(bit) for bit in BITS],
            iter(BITS), [1 - 2 * bit for bit in BITS]]
        for shape in shapes:
            with self.subTest(shape=shape):
                self.assertEqual(polarsearch.read(shape), BENT)

        support = {x for x, bit in enumerate(BITS) if bit}
        self.assertEqual(polarsearch.read(support, input="support", n=4), BENT)
        self.assertEqual(polarsearch.read("0536", input="hex-msb"), BENT)

    def test_the_flags_of_the_forms_reach_the_program(self) -> None:
        self.assertEqual(polarsearch.read(0x6ca0, input="decimal", n=4), BENT)
        self.assertEqual(polarsearch.read("27808", input="decimal", n=4), BENT)
        self.assertEqual(polarsearch.read(BITS[::-1], input="bits-last"), BENT)
        self.assertEqual(polarsearch.read(BENT.text("pla"), input="pla"), BENT)
        self.assertEqual(polarsearch.read("s2*s7 + s4*s9", compact=True), BENT)

        large = polarsearch.read(1 << 40000, input="decimal", n=16)
        self.assertEqual(large.bits().index(1), 40000)
        r = polarsearch.evaluate("Tr(x*y^6)", fields=(3, 3))
        self.assertEqual((r.n, r.nonlinearity), (6, 28))

    def test_tables_come_back_at_every_size(self) -> None:
        for n in (1, 2, 3, 6, 7, 17):
            bits = table(n, seed=n)
            bits[0] = 0
            f = polarsearch.read(bits)
            self.assertEqual((f.n, f.bits()), (n, bits))
            self.assertEqual(f.hex, f.text("hex"))
            self.assertEqual(polarsearch.read(f), f)

    def test_a_path_is_relative_to_the_folder_of_now(self) -> None:
        for name, text in [("a", "x0*x1"), ("b", "x0*x1*x2")]:
            os.mkdir(name)
            os.chdir(name)
            Path("f.anf").write_text(text)
            f = polarsearch.read(Path("f.anf"))
            self.assertEqual(f.text("anf"), text)

    def test_refuses_what_it_could_misread(self) -> None:
        cases: list[tuple[Any, str]] = [
            (0x6ca0, "type int"), (None, "NoneType"), (b"6ca0", "decode"),
            ({0, 1}, "no order"), ({0: 1, 1: 0}, "type dict"),
            ([10, 11], "entry 0 is 10"), ([0, 1, -1, 1], "entry 2 is -1"),
            ([0, 0.5], "entry 1 is 0.5"), (["6ca0"], "evaluate_many"),
            ([[0, 1], [1, 0]], "evaluate_many"), ([0, 1, 1], "3"),
            ([], "empty")]
        for value, words in cases:
            with self.subTest(value=value):
                with self.assertRaisesRegex(InputError, words):
                    polarsearch.evaluate(value)


@unittest.skipUnless(find_spec("numpy"), "NumPy is not installed")
class NumPyTest(Case):
    def test_arrays_go_in_and_come_back(self) -> None:
        import numpy

        for kind in ("bool", "uint8", "int64", ">i4", "float32", "object"):
            array = numpy.array(BITS, dtype=kind)
            self.assertEqual(polarsearch.read(array), BENT, kind)
            self.assertEqual(polarsearch.read(list(array)), BENT, kind)
        self.assertEqual(polarsearch.read(numpy.repeat(BITS, 2)[::2]), BENT)
        self.assertEqual(polarsearch.read(1 - 2 * BENT.numpy()), BENT)
        self.assertEqual(numpy.asarray(BENT).tolist(), BITS)

        four: Any = numpy.int64(4)
        self.assertEqual(polarsearch.construct("polar", m=four).n, 8)

    def test_rows_are_functions(self) -> None:
        import numpy

        rows = numpy.array([BITS, [0] * 16])
        weights = [r.weight for r in polarsearch.evaluate_many(rows)]
        self.assertEqual(weights, [6, 0])
        with self.assertRaisesRegex(InputError, r"\(2, 16\)"):
            polarsearch.evaluate(rows)
        with self.assertRaisesRegex(InputError, "entry 0 is 256"):
            polarsearch.evaluate(numpy.array([256, 1]))


class ConstructTest(Case):
    def test_options_reach_the_program(self) -> None:
        f = polarsearch.construct("polar", m=3, generator=3, shift=1,
                                  lambda_=[0, 2, 4, 5, 7], variant=True)
        printed = self.program(
            "construct", "polar", "--m=3", "--generator=3", "--shift=1",
            "--lambda=0,2,4,5,7", "--variant")
        self.assertEqual(f.hex, printed.strip())

        best = polarsearch.construct("carlet-feng", m=5, best=True)
        self.assertEqual(polarsearch.evaluate(best).nonlinearity, 484)

    def test_odd_sizes(self) -> None:
        f = polarsearch.construct("carlet-feng", n=9, best=True)
        r = polarsearch.evaluate(f)
        self.assertEqual((r.n, r.nonlinearity), (9, 236))

        f = polarsearch.construct("patterson-wiedemann")
        r = polarsearch.evaluate(f, ["nonlinearity"])
        self.assertEqual((r.n, r.nonlinearity), (15, 16276))

    def test_errors(self) -> None:
        with self.assertRaisesRegex(InputError, "--shift does not apply"):
            polarsearch.construct("tu-deng", m=3, shift=1)
        with self.assertRaisesRegex(InputError, "construction.*--help"):
            polarsearch.construct("--help", m=3)

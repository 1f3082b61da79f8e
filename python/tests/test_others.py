"""What the package assumes of the types of NumPy and Sage."""
import unittest
from collections.abc import Iterator
from importlib.util import find_spec

import polarsearch


@unittest.skipUnless(find_spec("numpy"), "NumPy is not installed")
class NumPyTest(unittest.TestCase):
    def test_sums_of_products_do_not_overflow(self) -> None:
        import numpy

        for m in (4, 8):
            f = polarsearch.construct("polar", m=m)
            for values in (f.numpy(), numpy.asarray(f)):
                signs = 1 - 2 * values
                self.assertEqual(signs @ signs, 2 ** f.n)
                self.assertEqual(values @ values, sum(f.bits()))

    def test_a_narrow_type_can_be_asked_for(self) -> None:
        import numpy

        f = polarsearch.read([0, 1, 1, 1])
        self.assertEqual(f.numpy("int8").tobytes(), bytes([0, 1, 1, 1]))
        self.assertEqual(numpy.asarray(f, dtype=bool).dtype, bool)


class FieldElement:
    """Like Sage's, it gives its coefficients if it is iterated."""

    def is_unit(self) -> bool:
        return True

    def __iter__(self) -> Iterator[int]:
        return iter([0, 1, 0, 0])


class SageTest(unittest.TestCase):
    def test_an_element_of_a_field_is_no_table(self) -> None:
        with self.assertRaisesRegex(polarsearch.InputError, "FieldElement"):
            polarsearch.read(FieldElement())

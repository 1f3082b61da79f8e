"""A stand-in for Sage's BooleanFunction, with the faults of Sage 10.4.

Every criterion is computed from its definition, so it suits small n only.
"""
from typing import List

from sage.all import pivot_columns


def weight(x: int) -> int:
    return bin(x).count("1")


class Polynomial:
    def __init__(self, monomials: List[int]) -> None:
        self.monomials = monomials

    def degree(self) -> int:
        return max(map(weight, self.monomials), default=-1)


class BooleanFunction:
    def __init__(self, values: List[int]) -> None:
        self._values = values
        self._inputs = range(len(values))
        self._n = len(values).bit_length() - 1

    def truth_table(self, format: str) -> List[int]:
        return self._values

    def algebraic_normal_form(self) -> Polynomial:
        def coefficient(u: int) -> int:
            below = [x for x in self._inputs if x & u == x]
            return sum(self._values[x] for x in below) % 2

        return Polynomial([u for u in self._inputs if coefficient(u)])

    def walsh_hadamard_transform(self) -> List[int]:
        def coefficient(a: int) -> int:
            differences = sum((self._values[x] + weight(a & x)) % 2
                              for x in self._inputs)
            return len(self._values) - 2 * differences

        return [coefficient(a) for a in self._inputs]

    def autocorrelation(self) -> List[int]:
        def coefficient(a: int) -> int:
            differences = sum(self._values[x] ^ self._values[x ^ a]
                              for x in self._inputs)
            return len(self._values) - 2 * differences

        return [coefficient(a) for a in self._inputs]

    def nonlinearity(self) -> int:
        peak = max(abs(w) for w in self.walsh_hadamard_transform())
        return (len(self._values) - peak) // 2

    def correlation_immunity(self) -> int:
        """The fault: W(0) counts, so an unbalanced function gets -1."""
        spectrum = self.walsh_hadamard_transform()
        return min(weight(a) for a in self._inputs if spectrum[a]) - 1

    def resiliency_order(self) -> int:
        return self.correlation_immunity()

    def algebraic_immunity(self) -> int:
        """The fault: degree n is never tried, and x0 needs it at n = 1."""
        for degree in range(self._n):
            monomials = [u for u in self._inputs if weight(u) <= degree]
            for side in (0, 1):
                points = [x for x in self._inputs if self._values[x] == side]
                rows = [[int(x & u == u) for x in points] for u in monomials]
                if len(pivot_columns(rows)) < len(monomials):
                    return degree
        raise AssertionError("no annihilator was found")

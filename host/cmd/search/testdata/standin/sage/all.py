"""Stand-ins for the names that an exported script takes from sage.all."""
from typing import Callable, Dict, Iterable, List, Sequence


def GF(order: int, name: str = "", modulus: str = "") -> int:
    """A field is only its order here, as the script computes in none."""
    return order


def PolynomialRing(field: int, name: str) -> Callable[[str], str]:
    return str


def pivot_columns(rows: Iterable[Sequence[int]]) -> List[int]:
    """Returns the first column of each row of the echelon form over GF(2)."""
    basis: Dict[int, int] = {}
    for row in rows:
        rest = sum(bit << column for column, bit in enumerate(row))
        while rest:
            first = (rest & -rest).bit_length() - 1
            if first not in basis:
                basis[first] = rest
                break
            rest ^= basis[first]
    return sorted(basis)


class matrix:
    def __init__(self, field: int, rows: List[List[int]]) -> None:
        self.rows = rows

    def pivots(self) -> List[int]:
        return pivot_columns(self.rows)

package immunity

import (
	"math/bits"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/kernel/cube"
)

// maxTiny is the largest n at which clearing the solver's blocks takes longer than a plain elimination.
const maxTiny = 9

// A tinyTable has room for a function of maxTiny variables.
type tinyTable [1 << (maxTiny - cube.WordVariables)]uint64

// tinyHasAnnihilator reports whether some nonzero g of degree at most d has f·g = 0, for n ≤ maxTiny.
//
// It has the system of the type annihilators. Each unknown's coefficients make one table,
// and there is an annihilator just when these tables are dependent.
func tinyHasAnnihilator(f *boolfn.Func, d int) bool {
	// This much holds the unknowns of nearly every function of 8 variables without an allocation.
	var room [64]tinyTable
	tables := appendCoefficients(room[:0], f, d)

	for i := range tables {
		pivot := &tables[i]
		word := 0
		for word < len(pivot) && pivot[word] == 0 {
			word++
		}
		if word == len(pivot) {
			return true
		}

		bit := bits.TrailingZeros64(pivot[word]) & 63
		p0, p1, p2, p3, p4, p5, p6, p7 := pivot[0], pivot[1], pivot[2], pivot[3], pivot[4], pivot[5], pivot[6], pivot[7]
		for j := i + 1; j < len(tables); j++ {
			// A mask in place of a test spares a branch that no processor could foresee.
			t := &tables[j]
			ifHasBit := -(t[word] >> bit & 1)
			t[0] ^= p0 & ifHasBit
			t[1] ^= p1 & ifHasBit
			t[2] ^= p2 & ifHasBit
			t[3] ^= p3 & ifHasBit
			if f.N() < maxTiny {
				continue
			}
			t[4] ^= p4 & ifHasBit
			t[5] ^= p5 & ifHasBit
			t[6] ^= p6 & ifHasBit
			t[7] ^= p7 & ifHasBit
		}
	}
	return false
}

// appendCoefficients appends a table for each unknown y, which is 1 at the x whose equation holds that unknown.
func appendCoefficients(tables []tinyTable, f *boolfn.Func, d int) []tinyTable {
	words := f.Words()

	// odd[k] marks the equations whose binomial is odd for |y| = k.
	var odd [maxTiny + 1]tinyTable
	for yWeight := 0; yWeight <= d; yWeight++ {
		for xWeight := d + 1; xWeight <= f.N(); xWeight++ {
			if !binomialIsOdd(xWeight-yWeight-1, d-yWeight) {
				continue
			}
			for i, word := range words {
				odd[yWeight][i] |= word & cube.Ball(i, xWeight) &^ cube.Ball(i, xWeight-1)
			}
		}
	}

	for i, word := range words {
		for unknowns := cube.Ball(i, d) & cube.Valid(f.N()) &^ word; unknowns != 0; unknowns &= unknowns - 1 {
			y := cube.Lowest(i, unknowns)
			var t tinyTable
			for above := i; above < len(words); above = (above + 1) | i {
				t[above] = odd[bits.OnesCount32(y)][above] & cube.Supersets[y%64]
			}
			tables = append(tables, t)
		}
	}
	return tables
}

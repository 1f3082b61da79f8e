package construct

import (
	"math/bits"
	"slices"
	"sync"

	"polarsearch/core/boolfn"
	"polarsearch/core/field"
	"polarsearch/core/internal/algebra/affine"
)

// PattersonWiedemannN is the number of variables of Patterson and Wiedemann's function.
const PattersonWiedemannN = 15

// pwCosets is the index in GF(2^15)* of the product of GF(2^3)* and GF(2^5)*, which has order 7·31.
const pwCosets = 151

// PattersonWiedemann returns the function of 15 variables and nonlinearity 16276 from N. J. Patterson and
// D. H. Wiedemann, "The covering radius of the (2^15, 16) Reed-Muller code is at least 16276" (1983).
// It is not balanced.
//
// It is 0 at 0, and its value at α^i depends only on the orbit of i mod 151 under doubling. There are
// 11 orbits, and all tables of values on them are tried. Of those with the highest nonlinearity it
// takes the first, reading a table as a binary number in which the orbit of 0 is the lowest bit.
func PattersonWiedemann() *boolfn.Func { return pattersonWiedemann().Clone() }

var pattersonWiedemann = sync.OnceValue(func() *boolfn.Func {
	k := field.New(PattersonWiedemannN)
	orbitOf, orbits := doublingOrbits(pwCosets)
	table := flattestTable(orbitSums(k, orbitOf, orbits))

	f := boolfn.New(PattersonWiedemannN)
	for i, x := range k.Powers(1, k.Exp(1), k.Order()) {
		if table>>orbitOf[i%pwCosets]&1 == 1 {
			f.Flip(x)
		}
	}
	return f
})

// PattersonWiedemann17 returns a function of 17 variables and nonlinearity 65320. With P for PattersonWiedemann, it is
// P(x) where x₁₅ = 0, and P(x') + x₁₆ where x₁₅ = 1. There x' has the 15 bits of x in reverse order.
//
// The spectra of the two halves are nowhere both nonzero, so any change of variables gives that nonlinearity.
// Without one the function is P(x) + x₁₅x₁₆, which takes several times as many changes to repair.
func PattersonWiedemann17() *boolfn.Func {
	const n = PattersonWiedemannN
	const x15, x16 = 1 << n, 2 << n

	p := pattersonWiedemann()
	f := boolfn.New(n + 2)
	for x := range uint32(1) << n {
		if p.At(x) == 1 {
			f.Flip(x)
			f.Flip(x | x16)
		}

		if reversed := bits.Reverse32(x) >> (32 - n); p.At(reversed) == 1 {
			f.Flip(x | x15)
		} else {
			f.Flip(x | x15 | x16)
		}
	}
	return f
}

// PattersonWiedemannRebased returns PattersonWiedemann after a linear change of variables, and with a linear function
// added, so that W is 40 at 0 and at the unit vectors. That is its least |W|, so few changes make it 1-resilient.
//
// Of the a at which the original has W = 40, the least moves to 0. The others are taken in rising order, and
// each that is affinely independent of those before it moves to the next unit vector.
func PattersonWiedemannRebased() *boolfn.Func {
	const leastW = 40

	p := pattersonWiedemann()
	places := affine.Spanning(PattersonWiedemannN, slices.All(p.Walsh()), leastW)
	return affine.Rebasing(places).Apply(p.Clone())
}

// doublingOrbits numbers the orbits of i ↦ 2i modulo an odd number, in the order of their least members.
func doublingOrbits(modulus int) (orbitOf []int, orbits int) {
	orbitOf = make([]int, modulus)
	seen := make([]bool, modulus)
	for least := range modulus {
		if seen[least] {
			continue
		}
		for i := least; !seen[i]; i = 2 * i % modulus {
			seen[i] = true
			orbitOf[i] = orbits
		}
		orbits++
	}
	return orbitOf, orbits
}

// orbitSums returns Σ (−1)^tr(a·x) over the x of each orbit. It has a row for an a of each
// coset, since the sums are the same throughout a coset, and a last row for a = 0.
func orbitSums(k *field.Field, orbitOf []int, orbits int) [][]int {
	cosets := len(orbitOf)
	cosetSums := make([]int, cosets)
	for i, x := range k.Powers(1, k.Exp(1), k.Order()) {
		cosetSums[i%cosets] += 1 - 2*k.Trace(x)
	}

	sums := make([][]int, cosets+1)
	for row := range sums {
		sums[row] = make([]int, orbits)
	}
	for coset, orbit := range orbitOf {
		// Multiplying by a = α^row moves each coset on by row places.
		for row := range cosets {
			sums[row][orbit] += cosetSums[(coset+row)%cosets]
		}
		sums[cosets][orbit] += k.Order() / cosets
	}
	return sums
}

// flattestTable returns the first table, with a bit for each orbit, whose largest |W| is the least.
func flattestTable(sums [][]int) int {
	best := 0
	bestPeak := peakOf(best, sums)
	for table := range 1 << len(sums[0]) {
		if peak := peakOf(table, sums); peak < bestPeak {
			best = table
			bestPeak = peak
		}
	}
	return best
}

func peakOf(table int, sums [][]int) int {
	peak := 0
	for _, row := range sums {
		// The input 0 is in no orbit, and adds 1 to every coefficient.
		walsh := 1
		for orbit, sum := range row {
			sign := 1 - 2*(table>>orbit&1)
			walsh += sign * sum
		}
		peak = max(peak, walsh, -walsh)
	}
	return peak
}

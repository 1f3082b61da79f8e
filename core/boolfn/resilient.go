package boolfn

import (
	"math/bits"
	"slices"
)

// variableWords holds the tables of the six variables that change within a word.
var variableWords = [...]uint64{
	0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
	0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000,
}

// UnitCoefficients returns the Walsh coefficients at the n unit vectors, Σ (−1)^(f(x) + xᵢ) for each i.
// It counts, and so needs no room for a spectrum.
func (f *Func) UnitCoefficients() []int {
	f.mustBeMade()

	// ones[i] counts the inputs of the support at which xᵢ is 1.
	ones := make([]int, f.n)
	weight := 0
	for index, word := range f.words {
		inWord := bits.OnesCount64(word)
		weight += inWord
		for i := range ones {
			if i < len(variableWords) {
				ones[i] += bits.OnesCount64(word & variableWords[i])
			} else {
				ones[i] += inWord * (index >> (i - len(variableWords)) & 1)
			}
		}
	}

	// The sum of (−1)^xᵢ over all inputs is 0, so the coefficient is −2 times its sum over the support.
	coefficients := make([]int, f.n)
	for i := range coefficients {
		coefficients[i] = 4*ones[i] - 2*weight
	}
	return coefficients
}

// IsResilient reports whether f is at least 1-resilient: it is balanced, and all its unit coefficients are 0.
func (f *Func) IsResilient() bool {
	return f.Balanced() && !slices.ContainsFunc(f.UnitCoefficients(), func(w int) bool { return w != 0 })
}

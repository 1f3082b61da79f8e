package boolfn

import (
	"math/big"
	"math/bits"

	"polarsearch/core/internal/kernel/wht"
)

// An Autocorrelation holds the 2^n values Δ(a) = Σ (−1)^(f(x) + f(x+a)), in the order of a.
// Its methods panic if its length is not a power of two.
type Autocorrelation []int64

// Autocorrelation returns that of the function with this spectrum, which takes 2^(n+3) bytes.
// It panics unless Σ W² = 4^n, as it is for every function.
func (w Spectrum) Autocorrelation() Autocorrelation {
	n := w.variables()

	// The transform of W² is 2^n·Δ, and Σ W² = 4^n bounds every partial sum.
	values := w.squares()
	wht.Plain(values)
	for a := range values {
		values[a] >>= n
	}
	return values
}

// Indicators returns the absolute indicator, the largest |Δ(a)| for a ≠ 0, and the sum of Δ(a)² over all a.
func (c Autocorrelation) Indicators() (absolute int64, sumOfSquares *big.Int) {
	variablesOf(len(c))

	// The sum reaches 8^n for an affine function, so it takes two words.
	var high, low, carry uint64
	for a, delta := range c {
		if a > 0 {
			absolute = max(absolute, delta, -delta)
		}
		low, carry = bits.Add64(low, uint64(delta*delta), 0)
		high += carry
	}

	sumOfSquares = new(big.Int).SetUint64(high)
	sumOfSquares.Lsh(sumOfSquares, 64)
	sumOfSquares.Add(sumOfSquares, new(big.Int).SetUint64(low))
	return absolute, sumOfSquares
}

// Propagation returns the largest k with Δ(a) = 0 for every a of weight 1 to k. It is at
// least 1 if the function meets the strict avalanche criterion, and n if it is bent.
func (c Autocorrelation) Propagation() int { return zeroRadius(c) }

// LinearStructures returns a basis of the space of the a for which f(x) + f(x+a) is constant.
// It is the reduced echelon basis, in rising order: no vector has the highest bit of another.
func (c Autocorrelation) LinearStructures() (basis []uint32) {
	n := variablesOf(len(c))
	constant := int64(len(c))

	// Of the structures with one highest bit, the least has none of the lower vectors' highest bits.
	for highest := range n {
		for a := 1 << highest; a < 2<<highest; a++ {
			if c[a] == constant || c[a] == -constant {
				basis = append(basis, uint32(a))
				break
			}
		}
	}
	return basis
}

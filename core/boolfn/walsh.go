package boolfn

import (
	"math/big"
	"math/bits"

	"polarsearch/core/internal/wht"
)

// Nonlinearity returns 2^(n−1) − ½·max|W|, the distance to the nearest affine function.
func (f *Func) Nonlinearity() int { return 1<<(f.n-1) - wht.Peak(f.words, f.n)/2 }

// A Spectrum holds the Walsh coefficients W(a) = Σ (−1)^(f(x) + a·x).
type Spectrum []int32

// Walsh returns the spectrum of f, which takes 2^(n+2) bytes.
func (f *Func) Walsh() Spectrum {
	w := make(Spectrum, 1<<f.n)
	wht.Spectrum(w, f.words)
	return w
}

// Peak returns max|W|, and at how many points it occurs.
func (w Spectrum) Peak() (peak, count int) {
	for _, v := range w {
		if size := int(max(v, -v)); size > peak {
			peak, count = size, 1
		} else if size == peak {
			count++
		}
	}
	return peak, count
}

// CorrelationImmunity returns the largest t with W(a) = 0 for every a of weight
// 1 to t. It is n for a constant.
func (w Spectrum) CorrelationImmunity() int {
	t := bits.Len(uint(len(w))) - 1
	for a := 1; a < len(w) && t > 0; a++ {
		if w[a] != 0 {
			t = min(t, bits.OnesCount(uint(a))-1)
		}
	}
	return t
}

// Resiliency returns the correlation immunity of a balanced function, and −1 for any other.
func (w Spectrum) Resiliency() int {
	if w[0] != 0 {
		return -1
	}
	return w.CorrelationImmunity()
}

// Indicators returns the absolute indicator, the largest |Δ(a)| for a ≠ 0, and the
// sum of Δ(a)² over all a, for the autocorrelation Δ(a) = Σ (−1)^(f(x) + f(x+a)).
// It takes 2^(n+3) bytes.
func (w Spectrum) Indicators() (absolute int64, sumOfSquares *big.Int) {
	// The transform of W² is 2^n·Δ, and Σ W² = 4^n bounds every partial sum.
	scaled := make([]int64, len(w))
	for a, v := range w {
		scaled[a] = int64(v) * int64(v)
	}
	wht.Plain(scaled)
	n := bits.Len(uint(len(w))) - 1
	var high, low, carry uint64
	for a, v := range scaled {
		delta := max(v, -v) >> n
		if a > 0 {
			absolute = max(absolute, delta)
		}
		low, carry = bits.Add64(low, uint64(delta*delta), 0)
		high += carry
	}
	sumOfSquares = new(big.Int).SetUint64(high)
	return absolute, sumOfSquares.Lsh(sumOfSquares, 64).Add(sumOfSquares, new(big.Int).SetUint64(low))
}

package boolfn

import (
	"fmt"
	"math/big"
	"math/bits"

	"polarsearch/core/internal/kernel/wht"
)

// Nonlinearity returns 2^(n−1) − ½·max|W|, the distance to the nearest affine function.
func (f *Func) Nonlinearity() int {
	f.mustBeMade()
	return 1<<(f.n-1) - wht.Peak(f.words, f.n)/2
}

// A Spectrum holds the 2^n Walsh coefficients W(a) = Σ (−1)^(f(x) + a·x), in the order of a.
// Its methods, but for Peak, panic if its length is not a power of two.
type Spectrum []int32

// Walsh returns the spectrum of f, which takes 2^(n+2) bytes.
func (f *Func) Walsh() Spectrum {
	f.mustBeMade()
	w := make(Spectrum, f.inputs)
	wht.Spectrum(w, f.words)
	return w
}

// Transform replaces 2^n values v(x) by their Walsh-Hadamard transform, Σ v(x)·(−1)^(a·x) for each a. Twice over,
// it multiplies them by 2^n. Σ|v(x)| must be below 2^31. It panics if the length is not a power of two.
func Transform(values []int32) {
	variablesOf(len(values))
	wht.Transform(values)
}

// variables returns n.
func (w Spectrum) variables() int { return variablesOf(len(w)) }

// variablesOf returns the n of a spectrum with so many coefficients.
func variablesOf(length int) int {
	if bits.OnesCount(uint(length)) != 1 {
		panic(fmt.Sprintf("boolfn: a spectrum has 2^n coefficients, not %d", length))
	}
	return bits.TrailingZeros(uint(length))
}

// Peak returns max|W|, and at how many points it occurs.
func (w Spectrum) Peak() (peak, count int) {
	for _, v := range w {
		size := max(int(v), -int(v))
		if size > peak {
			peak = size
			count = 1
		} else if size == peak {
			count++
		}
	}
	return peak, count
}

// CorrelationImmunity returns the largest t with W(a) = 0 for every a of weight
// 1 to t. It is n for a constant.
func (w Spectrum) CorrelationImmunity() int { return zeroRadius(w) }

// zeroRadius returns the largest t ≤ n such that a spectrum is zero at every a of weight 1 to t.
func zeroRadius[T int32 | int64](values []T) int {
	t := variablesOf(len(values))
	for a := 1; a < len(values) && t > 0; a++ {
		if values[a] != 0 {
			t = min(t, bits.OnesCount(uint(a))-1)
		}
	}
	return t
}

// Resiliency returns the correlation immunity of a balanced function, and −1 for any other.
func (w Spectrum) Resiliency() int {
	immunity := w.CorrelationImmunity()
	if balanced := w[0] == 0; !balanced {
		return -1
	}
	return immunity
}

// Indicators returns the absolute indicator, the largest |Δ(a)| for a ≠ 0, and the
// sum of Δ(a)² over all a, for the autocorrelation Δ(a) = Σ (−1)^(f(x) + f(x+a)).
// It takes 2^(n+3) bytes. It panics unless Σ W² = 4^n, as it is for every function.
func (w Spectrum) Indicators() (absolute int64, sumOfSquares *big.Int) {
	return w.Autocorrelation().Indicators()
}

// squares returns W², after making sure that it sums to 4^n.
func (w Spectrum) squares() []int64 {
	squares := make([]int64, len(w))
	missing := int64(len(w)) * int64(len(w))
	for a, v := range w {
		squares[a] = int64(v) * int64(v)
		missing -= squares[a]
		if missing < 0 {
			break
		}
	}
	if missing != 0 {
		panic("boolfn: the values are no Walsh spectrum, since they break Parseval's identity")
	}
	return squares
}

// Package boolfn holds Boolean functions as truth tables, and computes their
// algebraic normal form (ANF), Walsh spectrum and the criteria that follow.
//
// The variable x0 is the low bit of the input.
package boolfn

import (
	"fmt"
	"iter"
	"math/bits"
	"slices"

	"polarsearch/core/internal/cpu"
	"polarsearch/core/internal/cube"
)

// MaxN is the largest number of variables.
const MaxN = 28

// A Func is a Boolean function of n variables. f(x) is bit x%64 of word x/64,
// and bits past 2^n are zero.
type Func struct {
	n     int
	words []uint64
}

// New returns the zero function. It panics unless 1 ≤ n ≤ MaxN.
func New(n int) *Func {
	if n < 1 || n > MaxN {
		panic(fmt.Sprintf("boolfn: %d variables are not in 1..%d", n, MaxN))
	}
	return &Func{n, make([]uint64, (1<<n+63)/64)}
}

// Instructions names the vector instructions in use: "go", "avx2" or "avx512".
// The environment variable POLARSEARCH_CPU caps them; the error reports a value
// of it that was not understood.
func Instructions() (string, error) { return cpu.Active.String(), cpu.Check() }

// N returns the number of variables.
func (f *Func) N() int { return f.n }

// Words returns the table itself, not a copy. Bits past 2^n must stay zero.
func (f *Func) Words() []uint64 { return f.words }

// At returns f(x), which is 0 or 1.
func (f *Func) At(x uint32) int { return int(f.words[x>>6] >> (x & 63) & 1) }

// Flip changes f(x).
func (f *Func) Flip(x uint32) { f.words[x>>6] ^= 1 << (x & 63) }

// Clone returns a copy of f.
func (f *Func) Clone() *Func { return &Func{f.n, slices.Clone(f.words)} }

// Equal reports whether f and g are the same function of the same variables.
func (f *Func) Equal(g *Func) bool { return f.n == g.n && slices.Equal(f.words, g.words) }

// Complement returns f + 1.
func (f *Func) Complement() *Func {
	g, valid := f.Clone(), cube.Valid(f.n)
	for i := range g.words {
		g.words[i] ^= valid
	}
	return g
}

// Mul returns f·g. Both must have the same number of variables.
func (f *Func) Mul(g *Func) *Func {
	h := f.Clone()
	for i := range h.words {
		h.words[i] &= g.words[i]
	}
	return h
}

// Support yields the x with f(x) = 1, in rising order.
func (f *Func) Support() iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for i, w := range f.words {
			for ; w != 0; w &= w - 1 {
				if !yield(uint32(64*i + bits.TrailingZeros64(w))) {
					return
				}
			}
		}
	}
}

// Weight returns the size of the support.
func (f *Func) Weight() (weight int) {
	for _, w := range f.words {
		weight += bits.OnesCount64(w)
	}
	return weight
}

// Balanced reports whether f takes both values equally often.
func (f *Func) Balanced() bool { return f.Weight() == 1<<(f.n-1) }

// ANF returns the function whose value at u is the coefficient of the monomial
// x^u in f. Applied twice, it gives f again.
func (f *Func) ANF() *Func {
	g := f.Clone()
	cube.Mobius(g.words, g.n)
	return g
}

// Degree returns the algebraic degree. The zero function has degree −1.
func (f *Func) Degree() int {
	degree := -1
	for i, w := range f.ANF().words {
		for w&^cube.Ball(i, degree) != 0 {
			degree++
		}
	}
	return degree
}

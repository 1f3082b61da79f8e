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
	"unsafe"

	"polarsearch/core/internal/kernel/cpu"
	"polarsearch/core/internal/kernel/cube"
)

// MaxN is the largest number of variables.
const MaxN = 28

// A Func is a Boolean function of n variables, held as its truth table.
//
// New and ParseHex make one. A nil or zero Func is no function, and the
// methods that compute with a table panic on it.
type Func struct {
	// n is from 1 to MaxN, and inputs is 2^n.
	n      int
	inputs uint32

	// words holds f(x) in bit x%64 of word x/64. It has just enough words for
	// all inputs. Below six variables, the bits that are left over are zero.
	words []uint64
}

// New returns the zero function. It panics unless 1 ≤ n ≤ MaxN.
func New(n int) *Func {
	if n < 1 || n > MaxN {
		panic(fmt.Sprintf("boolfn: %d variables are not in 1..%d", n, MaxN))
	}
	inputs := uint32(1) << n
	return &Func{n: n, inputs: inputs, words: make([]uint64, (inputs+63)/64)}
}

// mustBeMade panics if f has no table.
func (f *Func) mustBeMade() {
	if f == nil || f.n == 0 {
		panic("boolfn: the function is nil or zero; make it with New or ParseHex")
	}
}

// Instructions names the vector instructions in use: "go", "avx2", "avx512" or "neon".
// The environment variable POLARSEARCH_CPU caps them; the error reports a value
// of it that was not understood.
func Instructions() (string, error) { return cpu.Active.String(), cpu.Check() }

// N returns the number of variables.
func (f *Func) N() int { return f.n }

// Words returns the table itself, not a copy: f(x) is bit x%64 of word x/64.
// Bits past 2^n must stay zero.
func (f *Func) Words() []uint64 { return f.words }

// word returns the word that holds f(x).
//
// A slice's own bounds check would miss a bad x below six variables, where one word
// has room to spare. The check here is stricter, so it takes that one's place, and
// the inner loops that call At and Flip pay for one comparison only.
func (f *Func) word(x uint32) *uint64 {
	if x >= f.inputs {
		panic("boolfn: the input is not below 2^n")
	}
	first := unsafe.Pointer(unsafe.SliceData(f.words))
	return (*uint64)(unsafe.Add(first, 8*uintptr(x/64)))
}

// At returns f(x), which is 0 or 1. It panics unless x < 2^n.
func (f *Func) At(x uint32) int { return int(*f.word(x) >> (x % 64) & 1) }

// Flip changes f(x). It panics unless x < 2^n.
func (f *Func) Flip(x uint32) { *f.word(x) ^= 1 << (x % 64) }

// Clone returns a copy of f.
func (f *Func) Clone() *Func {
	f.mustBeMade()
	return &Func{n: f.n, inputs: f.inputs, words: slices.Clone(f.words)}
}

// Equal reports whether f and g are the same function of the same variables.
// Nil equals only nil.
func (f *Func) Equal(g *Func) bool {
	if f == nil || g == nil {
		return f == g
	}
	return f.n == g.n && slices.Equal(f.words, g.words)
}

// Complement returns f + 1.
func (f *Func) Complement() *Func {
	g := f.Clone()
	valid := cube.Valid(f.n)
	for i := range g.words {
		g.words[i] ^= valid
	}
	return g
}

// Mul returns f·g. It panics unless both have the same number of variables.
func (f *Func) Mul(g *Func) *Func {
	f.mustBeMade()
	g.mustBeMade()
	if f.n != g.n {
		panic(fmt.Sprintf("boolfn: cannot multiply functions of %d and %d variables", f.n, g.n))
	}

	product := f.Clone()
	words := product.words[:len(g.words)]
	for i, word := range g.words {
		words[i] &= word
	}
	return product
}

// Support yields the x with f(x) = 1, in rising order.
func (f *Func) Support() iter.Seq[uint32] {
	f.mustBeMade()
	return func(yield func(uint32) bool) {
		for i, word := range f.words {
			for ; word != 0; word &= word - 1 {
				if !yield(cube.Lowest(i, word)) {
					return
				}
			}
		}
	}
}

// Weight returns the size of the support.
func (f *Func) Weight() (weight int) {
	f.mustBeMade()
	for _, word := range f.words {
		weight += bits.OnesCount64(word)
	}
	return weight
}

// Balanced reports whether f takes both values equally often.
func (f *Func) Balanced() bool { return f.Weight() == int(f.inputs/2) }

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
	for i, monomials := range f.ANF().words {
		// The degree rises until its ball holds all of this word's monomials.
		for monomials&^cube.Ball(i, degree) != 0 {
			degree++
		}
	}
	return degree
}

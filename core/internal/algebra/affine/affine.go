// Package affine moves the Walsh spectrum of a function by affine maps of its argument.
// That keeps the nonlinearity, the degree, and FAA at each e but the last.
package affine

import (
	"iter"
	"math/bits"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/kernel/cube"
)

// AddLinear adds a·x to a function.
func AddLinear(f *boolfn.Func, a uint32) {
	// The low variables give each word the same pattern, and the others complement it or not.
	var pattern uint64
	for x := range uint32(64) {
		pattern |= uint64(bits.OnesCount32(a&x)%2) << x
	}

	valid := cube.Valid(f.N())
	words := f.Words()
	for i := range words {
		complement := -uint64(bits.OnesCount32(a&uint32(64*i)) % 2)
		words[i] ^= (pattern ^ complement) & valid
	}
}

// Spanning returns n + 1 places at which a spectrum has a value, and which lie in no affine hyperplane.
// It returns nil if there are none. It takes each that adds to the span, in the order that the spectrum comes in.
func Spanning(n int, spectrum iter.Seq2[int, int32], value int32) []uint32 {
	// The basis spans the differences from the first place. None of its vectors has the top bit of an earlier one.
	var places, basis []uint32
	for a, w := range spectrum {
		if w != value {
			continue
		}
		if places == nil {
			places = []uint32{uint32(a)}
			continue
		}

		rest := uint32(a) ^ places[0]
		for _, vector := range basis {
			rest = min(rest, rest^vector)
		}
		if rest == 0 {
			continue
		}
		basis = append(basis, rest)
		places = append(places, uint32(a))
		if len(basis) == n {
			return places
		}
	}
	return nil
}

// A Change turns a function f into h(y) = f(x) + Linear·x. The zero Change leaves it as it is.
type Change struct {
	Linear uint32
	// Variables gives bit i of y as Variables[i]·x. If it is nil, y is x.
	Variables []uint32
}

// Rebasing returns the change after which W at 0 and at the unit vectors is what it was at places that
// Spanning gave. With z for the places, it adds z₀·x, and bit i of y is (zᵢ₊₁ + z₀)·x.
func Rebasing(places []uint32) Change {
	c := Change{Linear: places[0]}
	for _, place := range places[1:] {
		c.Variables = append(c.Variables, place^c.Linear)
	}
	return c
}

// Apply returns the changed function. It uses up its argument, which it may change and return.
func (c Change) Apply(f *boolfn.Func) *boolfn.Func {
	if c.Linear != 0 {
		AddLinear(f, c.Linear)
	}
	if c.Variables == nil {
		return f
	}

	moved := boolfn.New(f.N())
	for x := range f.Support() {
		var y uint32
		for i, variable := range c.Variables {
			y |= uint32(bits.OnesCount32(variable&x)%2) << i
		}
		moved.Flip(y)
	}
	return moved
}

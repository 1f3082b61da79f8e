// Package symmetry has the groups of linear maps of the inputs: their orbits, and the classes of the spectrum.
//
// If a map m keeps a function, its transpose keeps that function's Walsh spectrum. So a group has as many classes
// of like coefficients as it has orbits, and a search of the functions that it keeps needs only one of each.
package symmetry

import (
	"iter"
	"math/bits"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/algebra/linear"
)

// A Group is all the products of some linear permutations of the inputs. It never changes.
type Group struct {
	n          int
	generators []linear.Map
	lookups    []linear.Lookup
}

// New returns the group that some permutations of the inputs of n bits generate. It passes over the identity.
func New(n int, generators ...linear.Map) *Group {
	g := &Group{n: n}
	for _, m := range generators {
		if !slices.Equal(m, linear.Identity(n)) {
			g.generators = append(g.generators, m)
			g.lookups = append(g.lookups, m.Lookup())
		}
	}
	return g
}

// Generators returns them. The caller must not change them.
func (g *Group) Generators() []linear.Map { return g.generators }

// IsTrivial reports whether the group moves no input. Nil stands for such a group.
func (g *Group) IsTrivial() bool { return g == nil || len(g.generators) == 0 }

// Breach returns an input at which f is 1, and its image under a generator, at which f is 0.
// There is none just if the group keeps f.
func (g *Group) Breach(f *boolfn.Func) (x, image uint32, found bool) {
	for i := range g.lookups {
		for x := range f.Support() {
			if image := g.lookups[i].Apply(x); f.At(image) == 0 {
				return x, image, true
			}
		}
	}
	return 0, 0, false
}

// Keeps reports whether f has one value on each orbit.
func (g *Group) Keeps(f *boolfn.Func) bool {
	_, _, found := g.Breach(f)
	return !found
}

// Orbits yields them in the order of their least inputs. Each begins with that input, and goes on breadth first, so
// with one generator σ it is x, σx, σ²x, … Stored frames depend on both orders. An orbit is valid until the next.
func (g *Group) Orbits() iter.Seq[[]uint32] { return g.OrbitsIn(boolfn.New(g.n).Complement()) }

// OrbitsIn is Orbits for those on which a function is 1. The group must keep that function.
func (g *Group) OrbitsIn(set *boolfn.Func) iter.Seq[[]uint32] {
	return func(yield func([]uint32) bool) {
		left := inputSet(slices.Clone(set.Words()))
		var orbit []uint32
		for i := range left {
			for left[i] != 0 {
				least := uint32(64*i + bits.TrailingZeros64(left[i]))
				orbit = g.takeOrbit(orbit[:0], least, left)
				if !yield(orbit) {
					return
				}
			}
		}
	}
}

// takeOrbit appends the orbit of x, and takes it out of a set.
func (g *Group) takeOrbit(orbit []uint32, x uint32, left inputSet) []uint32 {
	left.take(x)
	orbit = append(orbit, x)
	for done := 0; done < len(orbit); done++ {
		for i := range g.lookups {
			if image := g.lookups[i].Apply(orbit[done]); left.take(image) {
				orbit = append(orbit, image)
			}
		}
	}
	return orbit
}

// An inputSet has one bit for each input.
type inputSet []uint64

// take removes an input, and reports whether it was there.
func (s inputSet) take(x uint32) bool {
	bit := uint64(1) << (x % 64)
	wasThere := s[x/64]&bit != 0
	s[x/64] &^= bit
	return wasThere
}

// Classes yields the sets of a on which W(a) is constant for every function that the group keeps, as Orbits does.
func (g *Group) Classes() iter.Seq[[]uint32] {
	transposes := make([]linear.Map, len(g.generators))
	for i, m := range g.generators {
		transposes[i] = m.Transposed()
	}
	return New(g.n, transposes...).Orbits()
}

// Ones returns at how many of some inputs a·x is 1. For an orbit that is the same at every a of a class, and
// it says what the orbit's flip does there: where the function was 0, W(a) gains 4·Ones − 2·len(inputs).
func Ones(a uint32, inputs []uint32) int {
	ones := 0
	for _, x := range inputs {
		ones += bits.OnesCount32(a&x) & 1
	}
	return ones
}

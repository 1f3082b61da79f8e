package spread

import (
	"cmp"
	"fmt"
	"slices"

	"polarsearch/core/field"
	"polarsearch/core/internal/algebra/symmetry"
)

// An Orbit is a set of lines that the symmetry takes one to the next. Its least line is first.
type Orbit []uint32

// orbits returns all the orbits of lines.
func (s *Spread) orbits() []Orbit {
	var orbits []Orbit
	for orbit := range symmetry.New(s.m, s.frobenius).Orbits() {
		orbits = append(orbits, slices.Clone(orbit))
	}

	// The symmetry always keeps the line x = 0.
	return append(orbits, Orbit{uint32(s.q)})
}

// Take takes orbits in turn, each if it still fits, and reports whether they hold exactly count lines.
func Take(orbits []Orbit, count int) (taken, left []Orbit, ok bool) {
	for _, orbit := range orbits {
		if len(orbit) > count {
			left = append(left, orbit)
			continue
		}
		taken = append(taken, orbit)
		count -= len(orbit)
	}
	return taken, left, count == 0
}

// Halve splits the orbits into those of q/2 lines, the half, and the rest. Half 0 is the lines
// β^0 to β^(q/2−1), and exists only without a symmetry. A positive number seeds a random half.
func (s *Spread) Halve(number int) (half, rest []Orbit, err error) {
	orbits := s.orbits()
	noSymmetry := len(orbits) == s.q+1
	if number == 0 && noSymmetry {
		half, rest = s.firstPowers()
		return half, rest, nil
	}

	// Orbits differ in size, so not every order of them fills the half exactly.
	const tries = 1000
	if number > 0 {
		for try := range uint64(tries) {
			shuffle(orbits, uint64(number)*tries+try)
			if half, rest, ok := Take(orbits, s.q/2); ok {
				return half, rest, nil
			}
		}
	}

	const cause = "%d gives no half that this symmetry keeps; use a positive number, or another symmetry"
	return nil, nil, fmt.Errorf(cause, number)
}

func (s *Spread) firstPowers() (half, rest []Orbit) {
	k := field.New(s.m)
	rest = []Orbit{{0}, {uint32(s.q)}}
	for i, line := range k.Powers(1, k.Exp(1), s.q-1) {
		if i < s.q/2 {
			half = append(half, Orbit{line})
		} else {
			rest = append(rest, Orbit{line})
		}
	}
	return half, rest
}

// shuffle puts the orbits in an order that depends on the seed alone. Stored frames
// depend on that order, so it must not come from a library that may change it.
func shuffle(orbits []Orbit, seed uint64) {
	key := func(orbit Orbit) uint64 { return scramble(scramble(seed) + uint64(orbit[0])) }
	slices.SortFunc(orbits, func(a, b Orbit) int { return cmp.Compare(key(a), key(b)) })
}

// scramble is the output function of SplitMix64.
func scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

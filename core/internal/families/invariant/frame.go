package invariant

import (
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/search/finish"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/setting"
)

// maxOrbits bounds those of a frame. Its table of effects grows with the square of their number.
const maxOrbits = 1024

// strayInput is α, which every map of a group moves, but for the identity.
//
// A function of even weight has degree n − 1 just if its support does not sum to 0. The group fixes the sum of
// an orbit. So if it fixes only 0, one input that is set apart from its orbit is the least that gives that degree.
const strayInput = 2

func hasStray(s frame.Spec) bool { return s.Int("stray") == 1 }

// lastStep makes a member resilient where it can be. A stray input is there for degree n − 1, which rules that out.
func lastStep(s frame.Spec) finish.Step { return finish.Step{Balances: true, Rebases: !hasStray(s)} }

// newFrame returns a frame with a group of points for each size of orbit, the largest first. Its base is 0, but at
// the stray input if there is one. That input's orbit is not free, which loses only the complements of members.
func newFrame(s frame.Spec) (*frame.Frame, error) {
	g := groupOf(s)
	if err := g.check(); err != nil {
		return nil, err
	}
	if err := setting.CheckRange("stray", s.Int("stray"), 0, 1); err != nil {
		return nil, err
	}
	orbits := g.orbits()
	if len(orbits) > maxOrbits {
		const cause = "the group (%s) has %d orbits, and the limit is %d; use a larger multiplier, frobenius or field"
		return nil, setting.Errorf("multiplier", cause, words(s), len(orbits), maxOrbits)
	}

	layout := &frame.Layout{Base: boolfn.New(s.N)}
	if hasStray(s) {
		layout.Base.Flip(strayInput)
		orbits = slices.DeleteFunc(orbits, func(orbit []uint32) bool { return slices.Contains(orbit, strayInput) })
	}
	slices.SortStableFunc(orbits, func(a, b []uint32) int { return len(b) - len(a) })

	var groups []frame.Group
	for i, orbit := range orbits {
		if isNewSize := i == 0 || len(orbit) != len(orbits[i-1]); isNewSize {
			groups = append(groups, frame.Group{Orbit: len(orbit)})
			layout.Inputs = append(layout.Inputs, nil)
		}
		last := len(groups) - 1
		groups[last].Size++
		layout.Inputs[last] = append(layout.Inputs[last], orbit...)
	}
	setFlips(groups, hasStray(s))

	return &frame.Frame{
		Groups:   groups,
		Layout:   func() *frame.Layout { return layout },
		Symmetry: g.maps(),
		Last:     lastStep(s),
		Canvas:   func() frame.Canvas { return canvas(s.N) },
	}, nil
}

func canvas(n int) frame.Canvas {
	c := frame.WholeTable(n)
	c.Caption = "Each cell is an input x, and the changes are the chosen orbits."
	return c
}

// setFlips gives a fresh member about half of the orbits of each size.
//
// A strategy that only swaps never changes the weight, so the fresh weight must suit the search. It must be even, or
// W has no zero. Without a stray input it is made a multiple of 4, which resiliency needs.
func setFlips(groups []frame.Group, hasStray bool) {
	weight := 0
	divisor := 4
	if hasStray {
		weight = 1
		divisor = 2
	}
	for i := range groups {
		groups[i].Flips = (groups[i].Size + 1) / 2
		weight += groups[i].Flips * groups[i].Orbit
	}

	// This ends, since the function that is 1 on all the orbits, or on all but 0, has such a weight.
	changes := 0
	for !makeDivisible(groups, weight, divisor, changes) {
		changes++
	}
}

// makeDivisible changes the groups' Flips until the weight is a multiple of the divisor. Each change adds or drops
// one orbit. If the given number of changes is too few, it returns false and leaves the groups as they were.
//
// It tries adding before dropping, and small orbits first. The paths of the records' searches depend on that order.
func makeDivisible(groups []frame.Group, weight, divisor, changes int) bool {
	if weight%divisor == 0 {
		return true
	}
	if changes == 0 {
		return false
	}

	for _, change := range []int{1, -1} {
		for i, group := range slices.Backward(groups) {
			flips := group.Flips + change
			if flips < 0 || flips > group.Size {
				continue
			}

			groups[i].Flips = flips
			if makeDivisible(groups, weight+change*group.Orbit, divisor, changes-1) {
				return true
			}
			groups[i].Flips = group.Flips
		}
	}
	return false
}

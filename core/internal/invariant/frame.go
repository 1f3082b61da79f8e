package invariant

import (
	"slices"
	"sync"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/effects"
	"polarsearch/core/internal/room"
)

// maxOrbits bounds those of a frame. Its table of effects grows with the square of their number.
const maxOrbits = 1024

// strayInput is α, which every map of a group moves, but for the identity.
//
// A function of even weight has degree n − 1 just if its support does not sum to 0. The group fixes the sum of
// an orbit. So if it fixes only 0, one input that is set apart from its orbit is the least that gives that degree.
const strayInput = 2

// newFrame returns a frame with a group of points for each size of orbit, the largest first. Its base is 0, but at
// the stray input if there is one. That input's orbit is not free, which loses only the complements of members.
func newFrame(s room.Spec) (*room.Frame, error) {
	g := groupOf(s)
	if err := g.check(); err != nil {
		return nil, err
	}
	if err := room.CheckRange("stray", s.Numbers["stray"], 0, 1); err != nil {
		return nil, err
	}
	orbits := g.orbits()
	if len(orbits) > maxOrbits {
		const cause = "the group (%s) has %d orbits, and the limit is %d; use a larger multiplier, frobenius or field"
		return nil, room.Errorf("multiplier", cause, words(s), len(orbits), maxOrbits)
	}

	layout := &room.Layout{Base: boolfn.New(s.N)}
	if s.Numbers["stray"] == 1 {
		layout.Base.Flip(strayInput)
		orbits = slices.DeleteFunc(orbits, func(orbit []uint32) bool { return slices.Contains(orbit, strayInput) })
	}
	slices.SortStableFunc(orbits, func(a, b []uint32) int { return len(b) - len(a) })

	var groups []room.Group
	for i, orbit := range orbits {
		if isNewSize := i == 0 || len(orbit) != len(orbits[i-1]); isNewSize {
			groups = append(groups, room.Group{Orbit: len(orbit)})
			layout.Inputs = append(layout.Inputs, nil)
		}
		last := len(groups) - 1
		groups[last].Size++
		layout.Inputs[last] = append(layout.Inputs[last], orbit...)
	}
	setFlips(groups, layout.Base.Weight())

	return &room.Frame{
		Groups:        groups,
		Layout:        func() *room.Layout { return layout },
		BalancedLast:  true,
		ResilientLast: true,
		Effects:       sync.OnceValue(func() *effects.Table { return effects.NewTable(layout.Base, orbits) }),
		Canvas:        func() room.Canvas { return canvas(s.N) },
	}, nil
}

func canvas(n int) room.Canvas {
	c := room.WholeTable(n)
	c.Caption = "Each cell is an input x. The picture shows the chosen orbits, " +
		"before a linear function is added and before any change of variables."
	return c
}

// setFlips gives a fresh member about half of the orbits of each size. A strategy that only swaps keeps
// those numbers, so they must give an even weight, without which W has no zero.
func setFlips(groups []room.Group, baseWeight int) {
	weight := baseWeight
	for i := range groups {
		groups[i].Flips = (groups[i].Size + 1) / 2
		weight += groups[i].Flips * groups[i].Orbit
	}
	if weight%2 == 0 {
		return
	}

	for i, group := range slices.Backward(groups) {
		if group.Orbit%2 == 1 && group.Flips < group.Size {
			groups[i].Flips++
			return
		}
	}
	// The last group has the input 0, which is an orbit of its own.
	groups[len(groups)-1].Flips--
}

package frame

import (
	"math/rand/v2"
	"slices"

	"polarsearch/core/internal/search/guard"
)

// First returns the member that flips the first points of each group.
func (f *Frame) First() [][]int {
	points := make([][]int, len(f.Groups))
	for g, group := range f.Groups {
		points[g] = make([]int, group.Flips)
		for i := range points[g] {
			points[g][i] = i
		}
	}
	return points
}

// Random returns a uniformly random member.
func (f *Frame) Random(rng *rand.Rand) [][]int {
	points := make([][]int, len(f.Groups))
	for g, group := range f.Groups {
		// This is Floyd's sampling, which draws only as many numbers as it takes points.
		taken := newPointSet(group.Size)
		chosen := make([]int, 0, group.Flips)
		for last := group.Size - group.Flips; last < group.Size; last++ {
			p := rng.IntN(last + 1)
			if taken.has(p) {
				p = last
			}
			taken.add(p)
			chosen = append(chosen, p)
		}
		points[g] = chosen
	}
	return points
}

// Start returns a member to begin a local search from: the frame's good start, or else a
// random member. In a guarded frame its changed inputs have full rank, if that can be had.
func (f *Frame) Start(rng *rand.Rand) [][]int {
	if f.GoodStart != nil {
		return f.GoodStart()
	}

	points := f.Random(rng)
	if f.Guarded {
		f.repair(points, rng)
	}
	return points
}

// repair swaps random points until the changed inputs have full rank, or until it gives up.
// It also takes the swaps that gain nothing, since a gain may need several.
func (f *Frame) repair(points [][]int, rng *rand.Rand) {
	const tries = 400

	tracker := guard.New(f.Obstructions(), f.Changed(points))
	for range tries {
		before := tracker.Shortfall()
		if before == 0 {
			return
		}

		group := rng.IntN(len(points))
		chosen := points[group]
		place := rng.IntN(len(chosen))
		in := rng.IntN(f.Groups[group].Size)

		tracker.Remove(f.Inputs(group, chosen[place]))
		if !slices.Contains(chosen, in) && tracker.ShortfallWith(f.Inputs(group, in)) <= before {
			chosen[place] = in
		}
		tracker.Add(f.Inputs(group, chosen[place]))
	}
}

package frame

import (
	"math/rand/v2"
	"slices"

	"polarsearch/core/internal/search/guard"
)

// Independent returns a random member whose changed inputs have full rank on each of the spaces,
// or else one that comes near to that.
//
// Some obstructions are 1 on only a small flat, which a random member misses. So it takes the
// points one at a time, each the best of several, and then swaps points to mend what is left.
func (f *Frame) Independent(rng *rand.Rand, spaces []*guard.Space) [][]int {
	d := draft{frame: f, rng: rng, guards: guard.NewSet(spaces, nil)}
	if len(d.guards) == 0 {
		return f.Random(rng)
	}

	var turns []int
	for g, group := range f.Groups {
		d.taken = append(d.taken, newPointSet(group.Size))
		turns = append(turns, slices.Repeat([]int{g}, group.Flips)...)
	}
	rng.Shuffle(len(turns), func(i, j int) { turns[i], turns[j] = turns[j], turns[i] })

	points := make([][]int, len(f.Groups))
	for _, g := range turns {
		p := d.bestOfSeveral(g, d.draw(g))
		d.take(g, p)
		points[g] = append(points[g], p)
	}

	const swaps = 400
	for i := 0; i < swaps && len(turns) > 0 && d.guards.Shortfall() > 0; i++ {
		g := turns[rng.IntN(len(turns))]
		p := &points[g][rng.IntN(len(points[g]))]
		d.putBack(g, *p)
		*p = d.bestOfSeveral(g, *p)
		d.take(g, *p)
	}
	return points
}

// A draft is a member in the making.
type draft struct {
	frame  *Frame
	rng    *rand.Rand
	guards guard.Set
	taken  []pointSet
}

func (d *draft) take(group, point int) {
	d.taken[group].add(point)
	d.guards.Add(d.frame.Inputs(group, point))
}

func (d *draft) putBack(group, point int) {
	d.taken[group].remove(point)
	d.guards.Remove(d.frame.Inputs(group, point))
}

// draw returns a random point that is not taken. There must be one.
func (d *draft) draw(group int) int {
	for {
		if p := d.rng.IntN(d.frame.Groups[group].Size); !d.taken[group].has(p) {
			return p
		}
	}
}

// bestOfSeveral returns the point that leaves the least shortfall, among a given one and some random ones.
// Of equals it takes the last, so that a swap which gains nothing still moves.
func (d *draft) bestOfSeveral(group, best int) int {
	// While many obstructions survive, nearly any point adds to the rank. The last few are the hard ones.
	const effort = 256
	tries := 1 + effort/(1+d.guards.Shortfall())

	least := d.guards.ShortfallWith(d.frame.Inputs(group, best))
	for i := 0; i < tries && least > 0; i++ {
		p := d.draw(group)
		if shortfall := d.guards.ShortfallWith(d.frame.Inputs(group, p)); shortfall <= least {
			best = p
			least = shortfall
		}
	}
	return best
}

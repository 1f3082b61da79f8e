package cost

import (
	"polarsearch/core/internal/search/position"
	"polarsearch/core/internal/search/steer"
)

// Steered is Whole plus the penalty of a steering. A search for resiliency moves single inputs, so orbits have none.
type Steered struct {
	*Whole
	steering *steer.Steering
}

// NewSteered adds a steering of the same position to a cost.
func NewSteered(whole *Whole, steering *steer.Steering) *Steered {
	return &Steered{Whole: whole, steering: steering}
}

// prepare makes the wanted transforms, and scales the penalty to each new odd one.
func (c *Steered) prepare(wanted readiness) {
	oddIsNew := c.lacks(oddReady)
	if c.lacks(wanted) {
		c.transform(wanted)
	}
	if oddIsNew {
		c.steering.Measure(c.odd)
	}
}

// Price implements Cost.
func (c *Steered) Price(g *position.Group, out, in int) int64 {
	if g.Orbit > 1 {
		return c.Whole.Price(g, out, in)
	}
	c.prepare(bothReady)

	leaving, entering := g.Inputs[out], g.Inputs[in]
	penalty := c.steering.RankOfSwap(leaving, entering, g.Effect/2)
	return c.priceInputs(g, leaving, entering, leaving^entering, penalty)
}

// Cheapest implements Cost.
func (c *Steered) Cheapest(q Query) []Flip {
	c.prepare(oddReady)
	if q.Group.Orbit > 1 {
		return c.Whole.Cheapest(q)
	}

	points, sign := q.Group.Candidates(q.Flipped)
	odd := c.odd
	inputs := q.Group.Inputs
	steering := c.steering
	steering.PrepareFlips(int32(sign))

	best := c.listed[:0]
	toBeat := int64(noRank)
	for _, p := range points {
		x := inputs[p]
		rank := sign*int64(odd[x]) + steering.RankOfFlip(x)
		if rank >= toBeat || q.Skip(int(p)) {
			continue
		}
		best, toBeat = enlist(best, Flip{Point: int(p), Rank: rank}, q.Count)
	}
	c.listed = best
	return best
}

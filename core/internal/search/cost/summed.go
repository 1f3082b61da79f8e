package cost

import (
	"math/bits"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/search/position"
)

// Summed is Whole for points that are any sets of inputs. It ranks a flip by the sum of the ranks of its inputs.
// It adds a penalty on |W| at some pinned arguments, which leads a walk to members at which those are 0.
type Summed struct {
	*Whole
	base   *boolfn.Func
	pinned []uint32
}

// NewSummed makes a cost serve any points, and pins the given arguments.
func NewSummed(whole *Whole, pinned []uint32) *Summed {
	return &Summed{Whole: whole, base: whole.at.Frame.Layout().Base, pinned: pinned}
}

// signAt returns the sign of the effect of changing the base at x.
func (c *Summed) signAt(x uint32) int64 { return int64(2*c.base.At(x) - 1) }

// shift returns what flipping some inputs of the base adds to W(a)/2.
func (c *Summed) shift(a uint32, inputs []uint32) int64 {
	var sum int64
	for _, x := range inputs {
		sum += c.signAt(x) * int64(1-2*(bits.OnesCount32(a&x)&1))
	}
	return sum
}

// rise returns by how much Σ|W|/2 over the pinned arguments grows, if some inputs are flipped back and others flipped.
func (c *Summed) rise(leaving, entering []uint32) int64 {
	var rise int64
	for _, a := range c.pinned {
		before := int64(c.spectrum.Values[a] / 2)
		after := before - c.shift(a, leaving) + c.shift(a, entering)
		rise += max(after, -after) - max(before, -before)
	}
	return rise
}

// pull returns the rank of a rise by 1. It follows the mean size of an input's rank, so that the penalty
// weighs the same against the cost in every frame, and at every steepness.
func (c *Summed) pull() int64 {
	const timesTheMean = 2

	var sum int64
	for _, rank := range c.odd {
		sum += int64(max(rank, -rank))
	}
	return max(timesTheMean*sum/int64(len(c.odd)), 1)
}

// Price implements Cost.
func (c *Summed) Price(g *position.Group, out, in int) int64 {
	var penalty int64
	if rise := c.rise(g.InputsOf(out), g.InputsOf(in)); rise != 0 {
		if c.lacks(bothReady) {
			c.transform(bothReady)
		}
		penalty = rise * (c.tanh * c.pull() / c.total)
	}
	return c.priceOrbits(g, out, in, c.totalWeight) + penalty
}

// Cheapest implements Cost.
func (c *Summed) Cheapest(q Query) []Flip {
	if c.lacks(oddReady) {
		c.transform(oddReady)
	}
	points, _ := q.Group.Candidates(q.Flipped)
	pull := c.pull()

	best := c.listed[:0]
	toBeat := int64(noRank)
	for _, p := range points {
		rank := c.rank(q.Group.InputsOf(int(p)), q.Flipped, pull)
		if rank >= toBeat || q.Skip(int(p)) {
			continue
		}
		best, toBeat = enlist(best, Flip{Point: int(p), Rank: rank}, q.Count)
	}
	c.listed = best
	return best
}

// rank returns that of flipping a point, or of flipping it back.
func (c *Summed) rank(inputs []uint32, isFlipped bool, pull int64) int64 {
	var sum int64
	for _, x := range inputs {
		sum += c.signAt(x) * int64(c.odd[x])
	}
	if isFlipped {
		return pull*c.rise(inputs, nil) - sum
	}
	return pull*c.rise(nil, inputs) + sum
}

package cost

import (
	"math/bits"

	"polarsearch/core/internal/kernel/lanes"
	"polarsearch/core/internal/kernel/wht"
	"polarsearch/core/internal/search/position"
)

// Whole is the Smooth cost on a whole spectrum. It serves any frame, and is the plain twin of Folded.
type Whole struct {
	smooth
	spectrum *position.Whole
}

// NewWhole returns the cost of a position, whose spectrum must be the given one.
func NewWhole(at *position.Position, spectrum *position.Whole) *Whole {
	return &Whole{smooth: smooth{at: at}, spectrum: spectrum}
}

// Price implements Cost. For single inputs it takes three look-ups, once the position has been priced.
func (c *Whole) Price(g *position.Group, out, in int) int64 {
	if g.Orbit > 1 {
		return c.priceOrbits(g, out, in, c.totalWeight)
	}
	if c.lacks(bothReady) {
		c.transform(bothReady)
	}
	leaving, entering := g.Inputs[out], g.Inputs[in]
	return c.priceInputs(g, leaving, entering, leaving^entering, 0)
}

// Cheapest implements Cost. It reads only the first input of each point, as the symmetry gives the others the same value.
func (c *Whole) Cheapest(q Query) []Flip {
	if c.lacks(oddReady) {
		c.transform(oddReady)
	}
	points, sign := q.Group.Candidates(q.Flipped)
	odd := c.odd
	inputs := q.Group.Inputs
	orbit := q.Group.Orbit

	best := c.listed[:0]
	toBeat := int64(noRank)
	for _, p := range points {
		point := int(p)
		rank := sign * int64(odd[inputs[point*orbit]])
		if rank >= toBeat || q.Skip(point) {
			continue
		}
		best, toBeat = enlist(best, Flip{Point: point, Rank: rank}, q.Count)
	}

	c.listed = best
	return c.orderExactly(q, c.sumSubsets)
}

// alwaysInRange is the most weights of 15 bits that are sure to have a sum of 31 bits.
const alwaysInRange = 1 << 16

// transform makes the wanted transforms, of which some must be lacking.
func (c *Whole) transform(wanted readiness) {
	if c.ready == nothingReady {
		if len(c.spectrum.Values) <= alwaysInRange {
			c.weigh(c.spectrum.Peak())
		} else {
			c.weighWithinRange(c.totalWeight)
		}
		wht.Transform(c.odd)
	}
	if wanted == bothReady {
		wht.Transform(c.even)
		c.total = max(int64(c.even[0]), 1)
	}
	c.ready = wanted
}

// weigh puts the weights, relative to that of the given peak, in even and the signed weights in odd.
func (c *Whole) weigh(peak int32) {
	if c.even == nil {
		c.even = make([]int32, len(c.spectrum.Values))
		c.odd = make([]int32, len(c.spectrum.Values))
	}
	lanes.Weigh(c.even, c.odd, c.spectrum.Values, peak, c.slope)
}

// totalWeight is weigh, and returns the sum of the weights.
func (c *Whole) totalWeight(peak int32) int64 {
	c.weigh(peak)

	// Four sums at once do not wait for each other. A spectrum has at least 16 coefficients.
	var first, second, third, fourth int64
	for rest := c.even; len(rest) >= 4; rest = rest[4:] {
		first += int64(rest[0])
		second += int64(rest[1])
		third += int64(rest[2])
		fourth += int64(rest[3])
	}
	return first + second + third + fourth
}

// sumSubsets is a subsetSummer.
func (c *Whole) sumSubsets(bySize []int64, inputs []uint32) {
	if c.lacks(bothReady) {
		c.transform(bothReady)
	}
	byParity := [2][]int32{c.even, c.odd}

	// In Gray's order, each subset differs from the last by one input.
	var xor uint32
	for i := uint(1); i < 1<<len(inputs); i++ {
		xor ^= inputs[bits.TrailingZeros(i)]
		subset := i ^ i>>1
		bySize[bits.OnesCount(subset)] += int64(byParity[i&1][xor])
	}
}

package cost

import (
	"math"
	"math/bits"
	"slices"

	"polarsearch/core/internal/kernel/lanes"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/position"
)

// A Smooth is a Cost of the form Σ exp(λ·|W(a)|/2), which the few coefficients near the peak dominate.
//
// Flipping x multiplies the weight of a by cosh λ·(1 + τ·σ·sgn W(a)·(−1)^(a·x)), where
// τ = tanh λ, and σ is the sign of the flip's effect. Multiply that out over several
// flips and sum over a: each subset S of the flipped inputs gives a term (τσ)^|S| times a
// transform at the XOR of S. It is the transform of the weights if |S| is even, and of the
// signed weights if it is odd. So two transforms price every set of flips.
type Smooth interface {
	Cost
	// SetSteepness sets λ, in hundredths from 1 to 200. It must be called before any price is asked for.
	SetSteepness(hundredths int)
}

// smooth is what the Smooth costs share.
type smooth struct {
	at *position.Position
	// slope is λ, as lanes.Weight takes it.
	slope int32
	// cosh and tanh are those of λ, times Scale.
	cosh, tanh int64

	// even and odd are the transforms of the weights and of the signed weights, as far as ready says.
	// They are of the spectrum as it was after madeAt changes.
	even, odd []int32
	ready     readiness
	madeAt    uint64
	// total is the cost itself. It is known once even is.
	total int64

	// listed is the room for the answer to a query.
	listed []Flip
	// bySize is the room for the sums over the subsets of an orbit.
	bySize [frame.MaxN + 1]int64
}

// A readiness says which transforms are those of the current spectrum. Each is made only when it is needed.
type readiness int

const (
	nothingReady readiness = iota
	oddReady
	bothReady
)

// lacks reports whether a wanted transform is missing or stale.
func (c *smooth) lacks(wanted readiness) bool {
	if c.madeAt != c.at.Changes {
		c.madeAt = c.at.Changes
		c.ready = nothingReady
	}
	return c.ready < wanted
}

// SetSteepness implements Smooth.
func (c *smooth) SetSteepness(hundredths int) {
	// This is the slope of λ = 1.
	const unitSlope = 2955

	c.slope = int32(hundredths * unitSlope / 100)
	c.ready = nothingReady

	// With r = exp(−λ), cosh λ = (1 + r²)/2r and tanh λ = (1 − r²)/(1 + r²).
	r := int64(lanes.Weight(2, c.slope)) * Scale / int64(lanes.Weight(0, c.slope))
	square := r * r / Scale
	c.cosh = (Scale + square) * Scale / (2 * r)
	c.tanh = (Scale - square) * Scale / (Scale + square)
}

// weighWithinRange calls weigh, which returns the sum of the weights below a peak. That sum bounds the transforms.
// If it does not fit their 32 bits, weigh is called again with a higher peak, which scales all weights down alike.
func (c *smooth) weighWithinRange(weigh func(peak int32) (total int64)) {
	peak := c.at.Spectrum.Peak()
	total := weigh(peak)
	if total <= math.MaxInt32 {
		return
	}

	// One halving more than it takes allows for the rounding of the weights.
	halvings := int32(bits.Len64(uint64(total))) - 30
	weigh(peak + halvings*lanes.Octave/c.slope + 1)
}

// priceInputs returns the price of a swap of two single inputs. out, in and both say where the transforms
// have their values at the two inputs and at their XOR. penalty is added to the term of the single flips.
func (c *smooth) priceInputs(g *position.Group, out, in, both uint32, penalty int64) int64 {
	sign := int64(g.Effect / 2)

	// The two flips have opposite signs, so the term of the pair is negative.
	singles := sign*(int64(c.odd[in])-int64(c.odd[out])) + penalty
	pair := c.tanh * int64(c.even[both]) / Scale
	ratio := Scale + c.tanh*(singles-pair)/c.total

	// Each flip also brings a factor cosh λ.
	ratio = ratio * c.cosh / Scale
	ratio = ratio * c.cosh / Scale
	return ratio - Scale
}

// priceOrbits would have too many subsets to sum, so it makes the move in the spectrum, weighs it, and undoes it.
func (c *smooth) priceOrbits(g *position.Group, out, in int, totalWeight func(peak int32) int64) int64 {
	// Both sums must be relative to one peak, and no weight may lie above it.
	peak := c.at.Spectrum.Peak()
	c.at.Leave(g, out)
	c.at.Enter(g, in)
	peak = max(peak, c.at.Spectrum.Peak())
	after := totalWeight(peak)

	c.at.Leave(g, in)
	c.at.Enter(g, out)
	before := max(totalWeight(peak), 1)
	return after*Scale/before - Scale
}

// A subsetSummer adds the term of each subset of an orbit's inputs, but the empty one, to the entry for its size.
type subsetSummer func(bySize []int64, inputs []uint32)

// orderExactly takes the listed flips, which the first-order part of their price has chosen, and ranks them by all of it.
// For a single input that changes nothing, and large orbits have too many subsets.
func (c *smooth) orderExactly(q Query, sumSubsets subsetSummer) []Flip {
	g := q.Group
	if g.Orbit == 1 || c.at.Frame.Traits.Has(frame.LargeOrbits) {
		return c.listed
	}
	_, sign := g.Candidates(q.Flipped)

	// The exact order is close to the first, so each flip moves only a few places. The list is sorted within itself.
	bySize := c.bySize[:g.Orbit+1]
	exact := c.listed[:0]
	for _, f := range c.listed {
		clear(bySize)
		sumSubsets(bySize, g.InputsOf(f.Point))
		f.Rank = c.costAfter(bySize, sign)
		exact, _ = enlist(exact, f, len(c.listed))
	}
	return exact
}

// costAfter returns the cost after flipping an orbit, but for its factors cosh λ, given the sums of its subsets.
func (c *smooth) costAfter(bySize []int64, sign int64) int64 {
	// This is Horner's rule in τσ.
	var cost int64
	for _, sum := range slices.Backward(bySize[1:]) {
		cost = (cost + sum) * sign * c.tanh / Scale
	}
	return cost + c.total
}

package family

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"polarsearch/core/internal/lanes"
	"polarsearch/core/internal/wht"
)

// PriceScale is the price of a change that doubles the cost.
const PriceScale = 1 << 20

// costs prices flips for the cost Σ exp(λ·|W(a)|/2), which the few coefficients near
// the peak dominate. It is all in fixed point, and so the same on every processor.
//
// Flipping x multiplies the weight of a by cosh λ·(1 + τ·σ·sgn W(a)·(−1)^(a·x)), where
// τ = tanh λ, and σ is the sign of the flip's effect. Multiply that out over several
// flips and sum over a: each subset S of the flipped inputs gives a term (τσ)^|S| times a
// transform at the XOR of S. It is the transform of the weights if |S| is even, and of the
// signed weights if it is odd. So two transforms price every set of flips.
type costs struct {
	// slope is λ, as lanes.Weight takes it.
	slope int32
	// cosh and tanh are those of λ, times PriceScale.
	cosh, tanh int64

	// even and odd are the transforms of the weights and of the signed weights, as far as ready says.
	// They are folded if the spectrum is.
	even, odd []int32
	ready     readiness
	// total is the cost itself. It is known once even is.
	total int64
}

// A readiness says which transforms are those of the current spectrum. Each is made only when it is needed.
type readiness int

const (
	nothingReady readiness = iota
	oddReady
	bothReady
)

// SetSteepness sets λ in the cost Σ exp(λ·|W(a)|/2), in hundredths. It takes the nearest from 1 to 200.
// Each frame has a default. The cost is the smooth stand-in for the peak that prices refer to.
func (e *Evaluator) SetSteepness(hundredths int) {
	// This is the slope of λ = 1.
	const unitSlope = 2955

	c := &e.cost
	hundredths = min(max(hundredths, 1), 200)
	c.slope = int32(hundredths * unitSlope / 100)
	c.ready = nothingReady

	// With r = exp(−λ), cosh λ = (1 + r²)/2r and tanh λ = (1 − r²)/(1 + r²).
	r := int64(lanes.Weight(2, c.slope)) * PriceScale / int64(lanes.Weight(0, c.slope))
	square := r * r / PriceScale
	c.cosh = (PriceScale + square) * PriceScale / (2 * r)
	c.tanh = (PriceScale - square) * PriceScale / (PriceScale + square)
}

// weigh puts the weights, relative to that of the given peak, in even and the signed weights in odd.
func (e *Evaluator) weigh(peak int32) {
	c := &e.cost
	if c.even == nil {
		c.even = make([]int32, len(e.spectrum))
		c.odd = make([]int32, len(e.spectrum))
	}
	lanes.Weigh(c.even, c.odd, e.spectrum, peak, c.slope)
}

// transforms returns the costs, with at least the wanted transforms up to date.
func (e *Evaluator) transforms(wanted readiness) *costs {
	if e.cost.ready < wanted {
		e.transform(wanted)
	}
	return &e.cost
}

func (e *Evaluator) transform(wanted readiness) {
	c := &e.cost
	if e.folded != nil {
		// With the odd one comes as much of the even one as the prices of orbits need.
		c.weighWithinRange(e.currentPeak(), func(peak int32) (total int64) {
			c.even, c.odd, total = e.folded.Transforms(peak, c.slope, wanted == bothReady)
			return total
		})
		c.total = max(int64(c.even[0]), 1)
		c.ready = wanted
		return
	}

	if c.ready == nothingReady {
		if e.frame.named.N <= alwaysInRangeN {
			e.weigh(e.currentPeak())
		} else {
			c.weighWithinRange(e.currentPeak(), e.totalWeight)
		}
		wht.Transform(c.odd)
		if e.steering != nil {
			e.steering.measure(c.odd)
		}
	}
	if wanted == bothReady {
		wht.Transform(c.even)
		c.total = max(int64(c.even[0]), 1)
	}
	c.ready = wanted
}

// alwaysInRangeN is the largest n at which 2^n weights of 15 bits have a sum of 31 bits.
const alwaysInRangeN = 16

// weighWithinRange calls weigh, which returns the sum of the weights below a peak. That sum bounds the transforms.
// If it does not fit their 32 bits, weigh is called again with a higher peak, which scales all weights down alike.
func (c *costs) weighWithinRange(peak int32, weigh func(peak int32) (total int64)) {
	total := weigh(peak)
	if total <= math.MaxInt32 {
		return
	}

	// One halving more than it takes allows for the rounding of the weights.
	halvings := int32(bits.Len64(uint64(total))) - 30
	weigh(peak + halvings*lanes.Octave/c.slope + 1)
}

// Price returns by what share of PriceScale a move would raise the cost. In a frame
// without a symmetry that takes three look-ups, once the current member has been priced.
// It panics if the frame does not have the move's points.
func (e *Evaluator) Price(m Move) int64 {
	g := e.group(m.Group)
	if !g.has(m.Out) || !g.has(m.In) {
		panic(fmt.Sprintf("family: cannot price %+v, as the frame has no such points", m))
	}
	if m.Out == m.In {
		return 0
	}
	if g.orbit > 1 {
		return e.priceOrbits(g, m)
	}

	c := e.transforms(bothReady)
	out := g.inputs[m.Out]
	in := g.inputs[m.In]
	both := out ^ in
	if e.folded != nil {
		out = e.folded.Cell(out)
		in = e.folded.Cell(in)
		both = e.folded.Cell(both)
	}
	sign := int64(g.effect / 2)

	// The two flips have opposite signs, so the term of the pair is negative.
	singles := sign * (int64(c.odd[in]) - int64(c.odd[out]))
	if e.steering != nil {
		singles += e.steering.rank(e.steering.riseOfSwap(out, in, int32(sign)))
	}
	pair := c.tanh * int64(c.even[both]) / PriceScale
	ratio := PriceScale + c.tanh*(singles-pair)/c.total

	// Each flip also brings a factor cosh λ.
	ratio = ratio * c.cosh / PriceScale
	ratio = ratio * c.cosh / PriceScale
	return ratio - PriceScale
}

// priceOrbits would have too many subsets to sum, so it makes the move in the spectrum, weighs it, and undoes it.
func (e *Evaluator) priceOrbits(g *groupState, m Move) int64 {
	// Both sums must be relative to one peak, and no weight may lie above it.
	peak := e.currentPeak()
	e.swapInSpectrum(g, m.Out, m.In)
	peak = max(peak, e.currentPeak())
	after := e.totalWeight(peak)

	e.swapInSpectrum(g, m.In, m.Out)
	before := max(e.totalWeight(peak), 1)
	return after*PriceScale/before - PriceScale
}

func (e *Evaluator) totalWeight(peak int32) int64 {
	if e.folded != nil {
		return e.folded.TotalWeight(peak, e.cost.slope)
	}
	e.weigh(peak)

	// Four sums at once do not wait for each other. A spectrum has at least 16 coefficients.
	var a, b, c, d int64
	for rest := e.cost.even; len(rest) >= 4; rest = rest[4:] {
		a += int64(rest[0])
		b += int64(rest[1])
		c += int64(rest[2])
		d += int64(rest[3])
	}
	return a + b + c + d
}

// costAfter returns the cost after flipping the inputs of one point, but for its factors cosh λ.
func (e *Evaluator) costAfter(inputs []uint32, sign int64) int64 {
	// An orbit of a Frobenius map has no more inputs than there are variables.
	var storage [MaxN + 1]int64
	bySize := storage[:len(inputs)+1]
	if e.folded != nil {
		e.transforms(oddReady)
		e.folded.SumSubsets(bySize, inputs[0])
	} else {
		e.transforms(bothReady).sumSubsets(bySize, inputs)
	}

	// This is Horner's rule in τσ.
	c := &e.cost
	var cost int64
	for _, sum := range slices.Backward(bySize[1:]) {
		cost = (cost + sum) * sign * c.tanh / PriceScale
	}
	return cost + c.total
}

// sumSubsets adds the term of each subset of the inputs to the entry for its size.
func (c *costs) sumSubsets(bySize []int64, inputs []uint32) {
	byParity := [2][]int32{c.even, c.odd}

	// In Gray's order, each subset differs from the last by one input.
	var xor uint32
	for i := uint(1); i < 1<<len(inputs); i++ {
		xor ^= inputs[bits.TrailingZeros(i)]
		subset := i ^ i>>1
		bySize[bits.OnesCount(subset)] += int64(byParity[i&1][xor])
	}
}

// A Flip is a point, and a number that orders it among the points of its size by the cost after flipping it.
type Flip struct {
	Point int
	Rank  int64
}

// Cheapest prices the flip of every flipped point of a group, or of every other, with one
// transform. It returns the cheapest count of those that skip lets pass, cheapest first.
// Orbits are chosen by the first-order part of their price, and then ordered exactly, but for those of
// the family invariant, which a [Flipper] prices exactly.
// A nil skip lets all pass, and a group that does not exist has no points. skip may be
// asked about any of the points, in any order and more than once, and must not use the evaluator's prices.
func (e *Evaluator) Cheapest(group int, flipped bool, count int, skip func(point int) bool) []Flip {
	g := e.group(group)
	points, sign := g.candidates(flipped)

	count = min(count, len(points))
	if count <= 0 {
		return []Flip{}
	}
	if skip == nil {
		skip = func(int) bool { return false }
	}

	if e.excess != nil {
		return e.aimedCheapest(group, flipped, count, skip)
	}

	var best []Flip
	switch {
	case e.folded != nil:
		best = e.foldedShortlist(g, flipped, count, skip)
	case e.steering != nil && g.orbit == 1:
		best = e.steeredShortlist(g, points, sign, count, skip)
	default:
		best = e.shortlist(g, points, sign, count, skip)
	}

	// An exact price sums over the subsets of an orbit, and those of invariant have up to thousands of inputs.
	if g.orbit == 1 || e.frame.room.Effects != nil {
		return best
	}

	// The exact order is close to the first, so each flip moves only a few places. The list is sorted within itself.
	exact := best[:0]
	for _, f := range best {
		f.Rank = e.costAfter(g.inputsOf(f.Point), sign)
		exact, _ = enlist(exact, f, len(best))
	}
	return exact
}

// shortlist ranks points by the first-order part of their price. It reads only the first input of
// each, because the symmetry gives the others the same value.
func (e *Evaluator) shortlist(g *groupState, points []int32, sign int64, count int, skip func(int) bool) []Flip {
	odd := e.transforms(oddReady).odd
	inputs := g.inputs
	orbit := g.orbit

	best := make([]Flip, 0, count+1)
	toBeat := int64(noRank)
	for _, p := range points {
		point := int(p)
		rank := sign * int64(odd[inputs[point*orbit]])
		if rank >= toBeat || skip(point) {
			continue
		}
		best, toBeat = enlist(best, Flip{Point: point, Rank: rank}, count)
	}
	return best
}

// noRank is above the rank of every flip.
const noRank = math.MaxInt64

// enlist puts a flip among the cheapest count so far, and returns them with the rank that a further one must beat.
func enlist(best []Flip, f Flip, count int) (cheapest []Flip, toBeat int64) {
	// A point goes after those of equal rank, so ties keep the order of the points.
	// The list is short, and one pass from its end is quicker than a search and a copy.
	place := len(best)
	best = append(best, f)
	for place > 0 && best[place-1].Rank > f.Rank {
		best[place] = best[place-1]
		place--
	}
	best[place] = f

	if len(best) < count {
		return best, noRank
	}
	return best[:count], best[count-1].Rank
}

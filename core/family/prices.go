package family

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"polarsearch/core/internal/lanes"
	"polarsearch/core/internal/wht"
)

// PriceScale is the price of a change that doubles the cost.
const PriceScale = 1 << 20

// usualSteepness is what has searched best in bent, by m.
var usualSteepness = [MaxM + 1]int{2: 40, 40, 40, 40, 22, 18, 14, 11, 8, 5, 3}

// costs prices flips for the cost Σ exp(λ·|W(a)|/2), which the few coefficients near
// the peak dominate. It is all in fixed point, and so the same on every processor.
//
// Flipping x multiplies the weight of a by cosh λ·(1 + τ·σ·sgn W(a)·(−1)^(a·x)), where
// τ = tanh λ, and σ is the sign of the flip's effect. Multiply that out over several
// flips and sum over a: each subset S of the flipped inputs gives a term (τσ)^|S| times a
// transform at the XOR of S. It is the transform of the weights if |S| is even, and of the
// signed weights if it is odd. So two transforms price every set of flips.
type costs struct {
	slope      int32 // λ, as lanes.Weight takes it
	cosh, tanh int64 // of λ, times PriceScale
	even, odd  []int32
	stage      int // 0 if stale; 1 once odd is transformed; 2 once even is
	total      int64
}

// SetSteepness sets λ in the cost Σ exp(λ·|W(a)|/2), in hundredths, from 1 to 200.
// Each frame has a default. The cost is the smooth stand-in for the peak that prices refer to.
func (e *Evaluator) SetSteepness(hundredths int) {
	c := &e.cost
	c.slope, c.stage = int32(min(max(hundredths, 1), 200)*2955/100), 0
	// With r = exp(−λ), cosh λ = (1 + r²)/2r and tanh λ = (1 − r²)/(1 + r²).
	r := int64(lanes.Weight(2, c.slope)) * PriceScale / int64(lanes.Weight(0, c.slope))
	square := r * r / PriceScale
	c.cosh, c.tanh = (PriceScale+square)*PriceScale/(2*r), (PriceScale-square)*PriceScale/(PriceScale+square)
}

func (c *costs) allocate(size int) {
	if c.even == nil {
		c.even, c.odd = make([]int32, size), make([]int32, size)
	}
}

// transform brings odd up to date, and at stage 2 even as well.
func (e *Evaluator) transform(stage int) *costs {
	c := &e.cost
	if c.stage == 0 {
		c.allocate(len(e.w))
		lanes.Weigh(c.even, c.odd, e.w, e.currentPeak(), c.slope)
		wht.Transform(c.odd)
	}
	if c.stage < 2 && stage == 2 {
		wht.Transform(c.even)
		c.total = max(int64(c.even[0]), 1)
	}
	c.stage = max(c.stage, stage)
	return c
}

// Price returns by what share of PriceScale a move would raise the cost. In a frame
// without a symmetry that takes three look-ups, once the current member has been priced.
func (e *Evaluator) Price(m Move) int64 {
	out, in := e.frame.inputs(m.Group, m.Out), e.frame.inputs(m.Group, m.In)
	if m.Out == m.In {
		return 0
	}
	if len(in) > 1 {
		return e.priceOrbits(m)
	}
	c, sign := e.transform(2), int64(e.effect[m.Group]/2)
	sum := sign*(int64(c.odd[in[0]])-int64(c.odd[out[0]])) - c.tanh*int64(c.even[in[0]^out[0]])/PriceScale
	ratio := PriceScale + c.tanh*sum/c.total
	return ratio*c.cosh/PriceScale*c.cosh/PriceScale - PriceScale
}

// priceOrbits would have too many subsets to sum, so it weighs the changed spectrum.
func (e *Evaluator) priceOrbits(m Move) int64 {
	weigh := func(peak int32) (total int64) {
		lanes.Weigh(e.cost.even, e.cost.odd, e.w, peak, e.cost.slope)
		for _, weight := range e.cost.even {
			total += int64(weight)
		}
		return total
	}
	e.cost.allocate(len(e.w))
	before := e.currentPeak()
	e.shift(m.Group, m.Out, -1)
	e.shift(m.Group, m.In, 1)
	peak := max(before, e.currentPeak())
	after := weigh(peak)
	e.shift(m.Group, m.In, -1)
	e.shift(m.Group, m.Out, 1)
	return after*PriceScale/max(weigh(peak), 1) - PriceScale
}

// sumSubsets returns the cost after flipping the inputs, but for its factors cosh λ.
func (c *costs) sumSubsets(inputs []uint32, sign int64) (cost int64) {
	var bySize [MaxM + 1]int64
	tables := [2][]int32{c.even, c.odd}
	for i, x := uint(1), uint32(0); i < 1<<len(inputs); i++ { // in Gray order
		x ^= inputs[bits.TrailingZeros(i)]
		bySize[bits.OnesCount(i^i>>1)] += int64(tables[i&1][x])
	}
	for _, sum := range slices.Backward(bySize[1 : len(inputs)+1]) {
		cost = (cost + sum) * sign * c.tanh / PriceScale
	}
	return cost + c.total
}

// A Flip is a point, and a number that orders it among the points of its size by the cost after flipping it.
type Flip struct {
	Point int
	Rank  int64
}

// Cheapest prices the flip of every flipped point of a group, or of every other, with one
// transform. It returns the cheapest count of those that skip lets pass, cheapest first.
// Orbits are chosen by the first-order part of their price, and then ordered exactly.
func (e *Evaluator) Cheapest(group int, flipped bool, count int, skip func(point int) bool) []Flip {
	inputs, size := e.frame.layout().inputs[group], e.frame.groups[group].Orbit
	odd, sign := e.transform(1).odd, int64(e.effect[group]/2)
	points := e.order[group][e.flipped[group]:]
	if flipped {
		points, sign = e.order[group][:e.flipped[group]], -sign
	}
	byRank := func(f Flip, rank int64) int { return cmp.Or(cmp.Compare(f.Rank, rank), -1) }
	best, bar := make([]Flip, 0, count+1), int64(math.MaxInt64)
	for _, p := range points {
		if rank := sign * int64(odd[inputs[int(p)*size]]); rank < bar && !skip(int(p)) {
			at, _ := slices.BinarySearchFunc(best, rank, byRank)
			if best = slices.Insert(best, at, Flip{int(p), rank}); len(best) >= count {
				best = best[:count]
				bar = best[count-1].Rank
			}
		}
	}
	if size > 1 {
		c := e.transform(2)
		for i := range best {
			best[i].Rank = c.sumSubsets(e.frame.inputs(group, best[i].Point), sign)
		}
		slices.SortStableFunc(best, func(a, b Flip) int { return cmp.Compare(a.Rank, b.Rank) })
	}
	return best
}

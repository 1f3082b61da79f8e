package cost

import (
	"math"

	"polarsearch/core/internal/algebra/fold"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/position"
)

// Folded is the Smooth cost on a folded spectrum. Its transforms are folded too.
type Folded struct {
	smooth
	spectrum *fold.Spectrum
	folding  *frame.Folding

	league league
	// lastFlipped and lastFree hold each group's last shortlist of each kind of point.
	lastFlipped, lastFree []lastList
}

// NewFolded returns the cost of a position, whose spectrum must be the given one, folded as its frame says.
func NewFolded(at *position.Position, spectrum *fold.Spectrum) *Folded {
	return &Folded{
		smooth:      smooth{at: at},
		spectrum:    spectrum,
		folding:     at.Frame.Folding(),
		lastFlipped: make([]lastList, len(at.Groups)),
		lastFree:    make([]lastList, len(at.Groups)),
	}
}

// Price implements Cost.
func (c *Folded) Price(g *position.Group, out, in int) int64 {
	if g.Orbit > 1 {
		return c.priceOrbits(g, out, in, func(peak int32) int64 { return c.spectrum.TotalWeight(peak, c.slope) })
	}
	c.prepare(bothReady)

	plan := c.folding.Plan
	leaving, entering := g.Inputs[out], g.Inputs[in]
	return c.priceInputs(g, plan.Cell(leaving), plan.Cell(entering), plan.Cell(leaving^entering), 0)
}

// prepare makes the wanted transforms. With the odd one comes as much of the even one as the prices of orbits need.
func (c *Folded) prepare(wanted readiness) {
	if !c.lacks(wanted) {
		return
	}
	c.weighWithinRange(func(peak int32) (total int64) {
		c.even, c.odd, total = c.spectrum.Transforms(peak, c.slope, wanted == bothReady)
		return total
	})
	c.total = max(int64(c.even[0]), 1)
	c.ready = wanted
}

// Cheapest implements Cost. The transforms are so quick that the ranking would take longer, and most of that time
// goes on points that are listed and then pushed out. So it first tries only the points below a guess at the
// last rank. The result does not depend on the guess.
func (c *Folded) Cheapest(q Query) []Flip {
	c.prepare(oddReady)
	points := c.folding.Groups[q.Group.Index]
	last := &c.lastFree[q.Group.Index]
	if q.Flipped {
		last = &c.lastFlipped[q.Group.Index]
	}

	l := &c.league
	l.reset(q.Count, last.guess(c.total))
	l.fill(q, points, c.odd)
	if !l.isFull() && l.worstRank != noLimit {
		l.reset(q.Count, noLimit)
		l.fill(q, points, c.odd)
	}

	c.listed = l.appendFlips(c.listed[:0], q.Group)
	*last = lastList{}
	if l.isFull() {
		*last = lastList{best: c.listed[0].Rank, worst: c.listed[q.Count-1].Rank, total: c.total}
	}
	return c.orderExactly(q, func(bySize []int64, inputs []uint32) { c.spectrum.SumSubsets(bySize, inputs[0]) })
}

// A lastList is the range of the ranks in a shortlist, and the cost at that time. It is zero if there is none.
type lastList struct{ best, worst, total int64 }

// guess returns a rank that the next shortlist seldom passes. Ranks rise and fall in step with the cost.
func (l lastList) guess(total int64) int64 {
	if l.total == 0 {
		return noLimit
	}
	const marginShare = 4
	limit := float64(l.worst+(l.worst-l.best)/marginShare) * float64(total) / float64(l.total)
	return int64(min(max(limit, math.MinInt32), math.MaxInt32))
}

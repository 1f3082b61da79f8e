// Package cost has the stand-ins for the peak of the spectrum that a walk lowers, and prices moves by them.
//
//   - [Whole] is the smooth cost Σ exp(λ·|W(a)|/2), on a whole spectrum.
//   - [Folded] is the same cost, with the same figures, on a spectrum that a symmetry folds.
//   - [Steered] adds to Whole a penalty for the distance from resiliency.
//   - [Summed] is Whole for points that are any sets of inputs, with a penalty for a lack of balance.
//   - [Aimed] is the total by which the spectrum exceeds a limit.
//
// All of it is in integers, and so the same on every processor.
package cost

import (
	"math"

	"polarsearch/core/internal/search/position"
)

// Scale is the price of a change that doubles the cost.
const Scale = 1 << 20

// A Cost prices the moves from one position, and follows that position by itself.
type Cost interface {
	// Price returns by what share of Scale a swap of two different points of a group would raise the cost.
	Price(g *position.Group, out, in int) int64
	// Cheapest returns the flips that a query asks for, the cheapest first. They are valid until the next call.
	Cheapest(q Query) []Flip
}

// A Query asks for the cheapest flips among the flipped points of a group, or among the others.
type Query struct {
	Group   *position.Group
	Flipped bool
	// Count is how many are wanted. It is at least 1.
	Count int
	// Skip says which points to pass over.
	Skip func(point int) bool
}

// A Flip is a point, and a number that orders it among the points of its size by the cost after flipping it.
type Flip struct {
	Point int
	Rank  int64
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

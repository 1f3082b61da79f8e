package cost

import (
	"slices"

	"polarsearch/core/internal/algebra/symmetry"
	"polarsearch/core/internal/search/position"
)

// Aimed is the total by which the classes of the spectrum exceed a limit on |W|, in a frame with a symmetry.
//
// Unlike a smooth cost, it sees that a coefficient on the limit does no harm. So it finds the members whose
// coefficients lie on a lattice that just meets the limit, and with few orbits to change, most of the best are such.
//
// An orbit seldom moves a class far. So for each class the points are sorted by how far they
// move it, and only those that take it past the limit are visited. That prices all points exactly.
type Aimed struct {
	at    *position.Position
	table *table
	limit int

	// walsh holds W on each class, and moves what each flipped point has added to that.
	// Both are of the position as it was when catchUp last looked.
	walsh []int32
	moves map[place][]int8

	// prices and listed are scratch space.
	prices []int64
	listed []Flip
}

type place struct{ group, point int }

// NewAimed returns the cost of a position in a frame for which [CanAim] holds.
func NewAimed(at *position.Position, limit int) *Aimed {
	c := &Aimed{at: at, table: tableOf(at.Frame), limit: limit, moves: map[place][]int8{}}
	c.walsh = slices.Clone(c.table.base)
	return c
}

// catchUp follows the flips since the last price. Few points are flipped in such a frame, so it just looks at them all.
func (c *Aimed) catchUp() {
	for at, moves := range c.moves {
		if c.at.Groups[at.group].IsFlipped(at.point) {
			continue
		}
		for class, move := range moves {
			c.walsh[class] -= int32(move)
		}
		delete(c.moves, at)
	}

	for index := range c.at.Groups {
		g := &c.at.Groups[index]
		for _, point := range g.Flipped() {
			at := place{group: index, point: int(point)}
			if c.moves[at] != nil {
				continue
			}
			moves := c.movesOf(g, at.point)
			for class, move := range moves {
				c.walsh[class] += int32(move)
			}
			c.moves[at] = moves
		}
	}
}

// movesOf returns what the flip of a point adds to each class.
func (c *Aimed) movesOf(g *position.Group, point int) []int8 {
	inputs := g.InputsOf(point)
	moves := make([]int8, len(c.walsh))
	for class, a := range c.table.classes {
		moves[class] = int8(int(g.Effect) * (len(inputs) - 2*symmetry.Ones(a, inputs)))
	}
	return moves
}

func (c *Aimed) excess(w int) int { return max(w-c.limit, -w-c.limit, 0) }

// Price implements Cost. A cost of 0 counts as 1, so that a rise from there has a price.
func (c *Aimed) Price(g *position.Group, out, in int) int64 {
	c.catchUp()
	leaving, entering := c.movesOf(g, out), c.movesOf(g, in)

	var before, after int64
	for class, w := range c.walsh {
		before += int64(c.excess(int(w)))
		after += int64(c.excess(int(w) - int(leaving[class]) + int(entering[class])))
	}
	return (after - before) * Scale / max(before, 1)
}

// Cheapest implements Cost.
func (c *Aimed) Cheapest(q Query) []Flip {
	c.catchUp()
	if q.Flipped {
		c.priceLeaving(q.Group)
	} else {
		c.priceEntering(q.Group)
	}

	points, _ := q.Group.Candidates(q.Flipped)
	best := c.listed[:0]
	toBeat := int64(noRank)
	for _, point := range points {
		if price := c.prices[point]; price < toBeat && !q.Skip(int(point)) {
			best, toBeat = enlist(best, Flip{Point: int(point), Rank: price}, q.Count)
		}
	}
	c.listed = best
	return best
}

// zeroPrices returns a price of 0 for each point of a group.
func (c *Aimed) zeroPrices(g *position.Group) []int64 {
	c.prices = append(c.prices[:0], make([]int64, g.Size())...)
	return c.prices
}

// priceEntering sets the price of each free point of a group to the cost after its flip.
func (c *Aimed) priceEntering(g *position.Group) {
	prices := c.zeroPrices(g)
	orbit := g.Orbit
	for class, w := range c.walsh {
		if outOfReach := int(max(w, -w))+2*orbit <= c.limit; outOfReach {
			continue
		}

		column := c.table.columns[g.Index][class]()
		for ones := range orbit + 1 {
			excess := int64(c.excess(int(w) + int(g.Effect)*(orbit-2*ones)))
			if excess == 0 {
				continue
			}
			for _, point := range column.points[column.starts[ones]:column.starts[ones+1]] {
				prices[point] += excess
			}
		}
	}
}

// priceLeaving sets the price of flipping back each flipped point of a group. Another point will take its place,
// so the price is the cost after that, summed over all the values that a·x could have on the new inputs.
func (c *Aimed) priceLeaving(g *position.Group) {
	orbit := g.Orbit

	// Flipping back moves a class by at most 2·orbit, and so does the new point.
	peak := 0
	for _, w := range c.walsh {
		peak = max(peak, int(max(w, -w)))
	}
	byMagnitude := make([]int64, peak+2*orbit+1)
	for w := max(c.limit-2*orbit, 0); w < len(byMagnitude); w++ {
		ways := int64(1)
		for ones := range orbit + 1 {
			byMagnitude[w] += ways * int64(c.excess(w+2*(orbit-2*ones)))
			ways = ways * int64(orbit-ones) / int64(ones+1)
		}
	}

	prices := c.zeroPrices(g)
	for _, point := range g.Flipped() {
		var sum int64
		for class, move := range c.moves[place{group: g.Index, point: int(point)}] {
			w := c.walsh[class] - int32(move)
			sum += byMagnitude[max(w, -w)]
		}
		prices[point] = sum
	}
}

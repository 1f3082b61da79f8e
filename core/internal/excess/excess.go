// Package excess prices the orbits of a symmetric frame against a limit on |W|.
//
// The cost is the total by which the classes of the spectrum exceed the limit. Unlike a smooth cost, it sees
// that a coefficient on the limit does no harm. So it finds the members whose coefficients lie on a
// lattice that just meets the limit, and with few orbits to change, most of the best members are such.
//
// An orbit seldom moves a class far. So for each class the points are sorted by how far they
// move it, and only those that take it past the limit are visited. That prices all points exactly.
package excess

import (
	"polarsearch/core/internal/room"
)

// A Cost follows the classes of one member's spectrum.
type Cost struct {
	table *table
	limit int
	// walsh holds W on each class.
	walsh []int32
	// moves holds what each flipped point has added to each class.
	moves map[place][]int8
	// prices is scratch space.
	prices []int64
}

type place struct{ group, point int }

// New starts at a member of a frame that it [Serves].
func New(f *room.Frame, points [][]int, limit int) *Cost {
	c := &Cost{table: tableOf(f), limit: limit, moves: map[place][]int8{}}

	spectrum := f.Layout().Base.Walsh()
	for _, a := range c.table.classes {
		c.walsh = append(c.walsh, spectrum[a])
	}
	for group, flipped := range points {
		for _, point := range flipped {
			c.Toggle(group, point)
		}
	}
	return c
}

// effect returns what flipping an input x of a group adds to W(a), times (−1)^(a·x).
func (c *Cost) effect(group int) int {
	layout := c.table.frame.Layout()
	return 4*layout.Base.At(layout.Inputs[group][0]) - 2
}

// Toggle flips a point, or flips it back.
func (c *Cost) Toggle(group, point int) {
	at := place{group: group, point: point}
	if moves, isFlipped := c.moves[at]; isFlipped {
		for class, move := range moves {
			c.walsh[class] -= int32(move)
		}
		delete(c.moves, at)
		return
	}

	inputs := c.table.frame.Inputs(group, point)
	effect := c.effect(group)
	moves := make([]int8, len(c.walsh))
	for class, a := range c.table.classes {
		moves[class] = int8(effect * (len(inputs) - 2*count(a, inputs)))
		c.walsh[class] += int32(moves[class])
	}
	c.moves[at] = moves
}

func (c *Cost) excess(w int) int { return max(w-c.limit, -w-c.limit, 0) }

// Entering returns the cost after flipping each point of a group. It means nothing for a point
// that is flipped already, and is valid until the next call.
func (c *Cost) Entering(group int) []int64 {
	size := c.table.frame.Groups[group].Size
	orbit := c.table.frame.Groups[group].Orbit
	effect := c.effect(group)

	c.prices = append(c.prices[:0], make([]int64, size)...)
	prices := c.prices
	for class, w := range c.walsh {
		if outOfReach := int(max(w, -w))+2*orbit <= c.limit; outOfReach {
			continue
		}

		column := c.table.columns[group][class]()
		for j := range orbit + 1 {
			excess := int64(c.excess(int(w) + effect*(orbit-2*j)))
			if excess == 0 {
				continue
			}
			for _, point := range column.points[column.starts[j]:column.starts[j+1]] {
				prices[point] += excess
			}
		}
	}
	return prices
}

// Leaving returns a price for flipping back each of some flipped points of a group. Another point will take its
// place, so the price is the cost after that, summed over all the values that a·x could have on the new inputs.
func (c *Cost) Leaving(group int, points []int32) []int64 {
	orbit := c.table.frame.Groups[group].Orbit

	// Flipping back moves a class by at most 2·orbit, and so does the new point.
	peak := 0
	for _, w := range c.walsh {
		peak = max(peak, int(max(w, -w)))
	}
	byMagnitude := make([]int64, peak+2*orbit+1)
	for w := max(c.limit-2*orbit, 0); w < len(byMagnitude); w++ {
		ways := int64(1)
		for j := range orbit + 1 {
			byMagnitude[w] += ways * int64(c.excess(w+2*(orbit-2*j)))
			ways = ways * int64(orbit-j) / int64(j+1)
		}
	}

	prices := make([]int64, len(points))
	for i, point := range points {
		var sum int64
		for class, move := range c.moves[place{group: group, point: int(point)}] {
			w := c.walsh[class] - int32(move)
			sum += byMagnitude[max(w, -w)]
		}
		prices[i] = sum
	}
	return prices
}

package position

import (
	"slices"

	"polarsearch/core/internal/search/frame"
)

// A Group says which points of one group of a frame are flipped. The zero Group has no points.
type Group struct {
	// Index is the group's place in its frame.
	Index int
	frame.Points
	// Effect is what flipping an input x adds to W(a), times (−1)^(a·x).
	// It is −2 where the base is 0, and 2 where it is 1. In an Irregular frame it is 0, as the inputs may differ.
	Effect int32

	// order lists the points with the flipped ones first, and place is its inverse.
	// So a flip takes one exchange, and either kind of point can be drawn at once.
	order, place []int32
	flipped      int
}

func newGroup(f *frame.Frame, index int, flipped []int) Group {
	size := f.Groups[index].Size
	g := Group{
		Index:  index,
		Points: f.Points(index),
		order:  make([]int32, size),
		place:  make([]int32, size),
	}
	if size > 0 && !f.Traits.Has(frame.Irregular) {
		g.Effect = int32(4*f.Layout().Base.At(g.Inputs[0]) - 2)
	}

	for p := range int32(size) {
		g.order[p] = p
		g.place[p] = p
	}
	for _, p := range flipped {
		g.Flip(p)
	}
	return g
}

// Size returns the number of points.
func (g *Group) Size() int { return len(g.order) }

// Flipped lists the flipped points, and Free the others, in an order that the moves so far decide.
// Ties between prices go by that order. The caller must not change the lists.
func (g *Group) Flipped() []int32 { return g.order[:g.flipped] }

// Free is explained with Flipped.
func (g *Group) Free() []int32 { return g.order[g.flipped:] }

// PlaceOf returns a point's place in the order, counting through Flipped and then through Free.
func (g *Group) PlaceOf(point int) int32 { return g.place[point] }

// PointAt is the inverse of PlaceOf.
func (g *Group) PointAt(place int) int { return int(g.order[place]) }

// Has reports whether the group has a point.
func (g *Group) Has(point int) bool { return uint(point) < uint(len(g.place)) }

// IsFlipped reports whether the group has a point, and that is flipped.
func (g *Group) IsFlipped(point int) bool {
	return g.Has(point) && int(g.place[point]) < g.flipped
}

// IsFree reports whether the group has a point, and that is not flipped.
func (g *Group) IsFree(point int) bool { return g.Has(point) && int(g.place[point]) >= g.flipped }

// InputsOf returns those of a point.
func (g *Group) InputsOf(point int) []uint32 { return g.Of(point) }

// Candidates returns the flipped points or the others, and the sign of the effect of changing one of them.
func (g *Group) Candidates(flipped bool) (points []int32, sign int64) {
	if flipped {
		return g.order[:g.flipped], -int64(g.Effect / 2)
	}
	return g.order[g.flipped:], int64(g.Effect / 2)
}

// Flip marks a free point as flipped. It leaves the spectrum as it is.
func (g *Group) Flip(point int) {
	g.moveTo(point, g.flipped)
	g.flipped++
}

// FlipBack marks a flipped point as free. It leaves the spectrum as it is.
func (g *Group) FlipBack(point int) {
	g.flipped--
	g.moveTo(point, g.flipped)
}

// moveTo exchanges a point with the one at the given place of the order.
func (g *Group) moveTo(point, place int) {
	other := g.order[place]
	from := g.place[point]

	g.order[from] = other
	g.place[other] = from
	g.order[place] = int32(point)
	g.place[point] = int32(place)
}

// Sorted returns the flipped points in rising order.
func (g *Group) Sorted() []int {
	points := make([]int, 0, g.flipped)

	// Where many are flipped, a pass over all the points is quicker than a sort.
	const denseShare = 16
	if len(g.place) < denseShare*g.flipped {
		for p, place := range g.place {
			if int(place) < g.flipped {
				points = append(points, p)
			}
		}
		return points
	}

	for _, p := range g.order[:g.flipped] {
		points = append(points, int(p))
	}
	slices.Sort(points)
	return points
}

package family

import (
	"slices"

	"polarsearch/core/internal/fold"
	"polarsearch/core/internal/room"
)

// A groupState is what an evaluator keeps of one group: which of its points are flipped.
type groupState struct {
	// order lists the points with the flipped ones first, and place is its inverse.
	// So a flip takes one exchange, and either kind of point can be drawn at once.
	order, place []int32
	flipped      int

	// inputs lists orbit inputs for each point.
	inputs []uint32
	orbit  int
	// folded is nil unless the spectrum is folded.
	folded *fold.Points
	// lastFlipped and lastFree are its last shortlists of each kind of point.
	lastFlipped, lastFree lastList
	// effect is what flipping an input x adds to W(a), times (−1)^(a·x).
	// It is −2 where the base is 0, and 2 where it is 1.
	effect int32
}

func newGroupState(f *Frame, group int, flipped []int, folding *room.Folding) groupState {
	size := f.groups[group].Size
	layout := f.room.Layout()
	g := groupState{
		order:  make([]int32, size),
		place:  make([]int32, size),
		inputs: layout.Inputs[group],
		orbit:  f.groups[group].Orbit,
	}
	if folding != nil {
		g.folded = folding.Groups[group]
	}
	if size > 0 {
		g.effect = int32(4*layout.Base.At(g.inputs[0]) - 2)
	}

	for p := range int32(size) {
		g.order[p] = p
		g.place[p] = p
	}
	for _, p := range flipped {
		g.flip(p)
	}
	return g
}

func (g *groupState) has(point int) bool { return uint(point) < uint(len(g.place)) }

func (g *groupState) isFlipped(point int) bool {
	return g.has(point) && int(g.place[point]) < g.flipped
}

func (g *groupState) isFree(point int) bool { return g.has(point) && int(g.place[point]) >= g.flipped }

func (g *groupState) inputsOf(point int) []uint32 { return g.inputs[point*g.orbit:][:g.orbit] }

// candidates returns the flipped points or the others, and the sign of the effect of changing one of them.
func (g *groupState) candidates(flipped bool) (points []int32, sign int64) {
	if flipped {
		return g.order[:g.flipped], -int64(g.effect / 2)
	}
	return g.order[g.flipped:], int64(g.effect / 2)
}

func (g *groupState) flip(point int) {
	g.moveTo(point, g.flipped)
	g.flipped++
}

func (g *groupState) flipBack(point int) {
	g.flipped--
	g.moveTo(point, g.flipped)
}

// moveTo exchanges a point with the one at the given place of the order.
func (g *groupState) moveTo(point, place int) {
	other := g.order[place]
	from := g.place[point]

	g.order[from] = other
	g.place[other] = from
	g.order[place] = int32(point)
	g.place[point] = int32(place)
}

// sorted returns the flipped points in rising order.
func (g *groupState) sorted() []int {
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

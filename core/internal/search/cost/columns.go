package cost

import (
	"sync"

	"polarsearch/core/internal/algebra/symmetry"
	"polarsearch/core/internal/search/frame"
)

// maxClasses bounds 2^n divided by the size of the largest orbit, which is about the number of classes of
// the spectrum, and of points. A table takes up to two bytes for each pair of a class and a point.
const maxClasses = 1 << 12

// CanAim reports whether a frame has a symmetry that is large enough for the cost Aimed.
func CanAim(f *frame.Frame) bool {
	largest := 0
	for _, group := range f.Groups {
		largest = max(largest, group.Orbit)
	}
	return f.HasSmallSymmetry() && 1<<f.Layout().Base.N() <= maxClasses*largest
}

// A table says how each point of a frame moves each class of its spectrum. It is safe for concurrent use.
type table struct {
	// classes holds one a of each class on which the spectra of all members are constant.
	classes []uint32
	// base holds the base's W on each class.
	base []int32
	// columns has one for each group and class. Most classes never come near the limit, so each is made when needed.
	columns [][]func() *column
}

// A column sorts the points of a group by their count on one class, which is at how many of their inputs a·x is 1.
// Those with count j are points[starts[j]:starts[j+1]].
type column struct {
	points []uint16
	starts []int
}

// tableOf returns that of a frame, which keeps it, since a search makes a new cost for each round and each fresh start.
func tableOf(f *frame.Frame) *table {
	return frame.Derive(f.Layout(), func() *table { return newTable(f.Layout(), f.Groups, f.Symmetry) })
}

func newTable(layout *frame.Layout, groups []frame.Group, sym *symmetry.Group) *table {
	t := &table{}
	spectrum := layout.Base.Walsh()
	for class := range sym.Classes() {
		t.classes = append(t.classes, class[0])
		t.base = append(t.base, spectrum[class[0]])
	}

	for g, group := range groups {
		columns := make([]func() *column, len(t.classes))
		for class, a := range t.classes {
			columns[class] = sync.OnceValue(func() *column { return newColumn(layout.Inputs[g], group.Orbit, a) })
		}
		t.columns = append(t.columns, columns)
	}
	return t
}

func newColumn(inputs []uint32, orbit int, a uint32) *column {
	size := len(inputs) / orbit
	byCount := make([][]uint16, orbit+1)
	for point := range size {
		j := symmetry.Ones(a, inputs[point*orbit:][:orbit])
		byCount[j] = append(byCount[j], uint16(point))
	}

	c := &column{points: make([]uint16, 0, size), starts: []int{0}}
	for _, points := range byCount {
		c.points = append(c.points, points...)
		c.starts = append(c.starts, len(c.points))
	}
	return c
}

package excess

import (
	"math/bits"
	"sync"

	"polarsearch/core/internal/room"
)

// maxClasses bounds 2^n divided by the size of the largest orbit, which is about the number of classes of
// the spectrum, and of points. A table takes up to two bytes for each pair of a class and a point.
const maxClasses = 1 << 12

// Serves reports whether a frame of n variables has a symmetry that is large enough for a Cost.
func Serves(f *room.Frame, n int) bool {
	largest := 0
	for _, group := range f.Groups {
		largest = max(largest, group.Orbit)
	}
	return f.Symmetry != nil && 1<<n <= maxClasses*largest
}

// A table says how each point of a frame moves each class of its spectrum. It is safe for concurrent use.
type table struct {
	frame *room.Frame
	// classes holds one a of each class on which the spectra of all members are constant.
	classes []uint32
	// columns has one for each group and class. Most classes never come near the limit, so each is made when needed.
	columns [][]func() *column
}

// A column sorts the points of a group by their count on one class, which is at how many of their inputs a·x is 1.
// Those with count j are points[starts[j]:starts[j+1]].
type column struct {
	points []uint16
	starts []int
}

// latest keeps one table, since a search makes a new Cost for each round and each fresh start.
var latest struct {
	sync.Mutex
	table *table
}

func tableOf(f *room.Frame) *table {
	latest.Lock()
	defer latest.Unlock()

	// A frame that has learned from witnesses is a copy, with the same layout.
	if latest.table == nil || latest.table.frame.Layout() != f.Layout() {
		latest.table = newTable(f)
	}
	return latest.table
}

func newTable(f *room.Frame) *table {
	t := &table{frame: f, classes: classesOf(f.Symmetry, f.Layout().Base.N())}
	for group := range f.Groups {
		columns := make([]func() *column, len(t.classes))
		for class, a := range t.classes {
			columns[class] = sync.OnceValue(func() *column { return t.newColumn(group, a) })
		}
		t.columns = append(t.columns, columns)
	}
	return t
}

// classesOf returns the least a of each orbit of the transpose of a linear map.
// If the map keeps a function, then its transpose keeps that function's spectrum.
func classesOf(symmetry func(uint32) uint32, n int) []uint32 {
	images := make([]uint32, n)
	for i := range images {
		images[i] = symmetry(1 << i)
	}
	transpose := func(a uint32) (image uint32) {
		for i, x := range images {
			image |= uint32(bits.OnesCount32(a&x)&1) << i
		}
		return image
	}

	var classes []uint32
	for a := range uint32(1) << n {
		next := transpose(a)
		for next > a {
			next = transpose(next)
		}
		if next == a {
			classes = append(classes, a)
		}
	}
	return classes
}

// count returns at how many of the inputs a·x is 1.
func count(a uint32, inputs []uint32) int {
	ones := 0
	for _, x := range inputs {
		ones += bits.OnesCount32(a&x) & 1
	}
	return ones
}

func (t *table) newColumn(group int, a uint32) *column {
	size := t.frame.Groups[group].Size
	orbit := t.frame.Groups[group].Orbit
	inputs := t.frame.Layout().Inputs[group]

	byCount := make([][]uint16, orbit+1)
	for point := range size {
		j := count(a, inputs[point*orbit:][:orbit])
		byCount[j] = append(byCount[j], uint16(point))
	}

	c := &column{points: make([]uint16, 0, size), starts: []int{0}}
	for _, points := range byCount {
		c.points = append(c.points, points...)
		c.starts = append(c.starts, len(c.points))
	}
	return c
}

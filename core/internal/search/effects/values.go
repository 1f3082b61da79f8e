package effects

import (
	"math"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/kernel/lanes"
)

// values follow W/2 on some classes, and what the next flip of each point would add to that.
type values interface {
	flip(point int)
	// addCosts adds to each point's total the weighted Σ max(|W|/2 − limit, 0)² after its flip.
	addCosts(totals []int64, limit int32, weight int64)
	peak() int32
	hasZero() bool
	isZeroAt(class int) bool
	effort() int64
	clone() values
}

// newValues returns those of a base, whose spectrum is given. They are narrow if they are sure to fit that.
//
// By Parseval's identity, Σ size·(W/2)² over any classes is at most 4^(n−1). So W/2 fits 16 bits, and
// a sum of its squares 32 bits, on all classes to n = 15, and at any n on those that are large.
func newValues(spectrum boolfn.Spectrum, points [][]uint32, classes []class) values {
	half := int64(len(spectrum) / 2)
	smallest := slices.MinFunc(classes, func(a, b class) int { return a.size - b.size }).size
	fits := half*half/int64(smallest) < math.MaxInt16*math.MaxInt16

	// A vector has too many lanes to pay for a lone class.
	if !fits || len(classes) == 1 {
		return &wide{matrix: newMatrix[int32](spectrum, points, classes, len(classes))}
	}
	width := (len(classes) + lanes.RowLanes - 1) / lanes.RowLanes * lanes.RowLanes
	return &narrow{matrix: newMatrix[int16](spectrum, points, classes, width)}
}

// A matrix is what narrow and wide values share. An entry of a row may wrap around, since its sum with a half does not.
type matrix[T int16 | int32] struct {
	classes int
	// halves holds W/2, and may be padded with zeros. rows has a row of that length for each point.
	halves, rows []T
}

func newMatrix[T int16 | int32](spectrum boolfn.Spectrum, points [][]uint32, classes []class, width int) matrix[T] {
	m := matrix[T]{classes: len(classes), halves: make([]T, width), rows: make([]T, len(points)*width)}
	for i, c := range classes {
		m.halves[i] = T(spectrum[c.least] / 2)
	}
	for point, inputs := range points {
		for i, c := range classes {
			m.rows[point*width+i] = T(move(c.least, inputs))
		}
	}
	return m
}

func (m *matrix[T]) copied() matrix[T] {
	return matrix[T]{classes: m.classes, halves: slices.Clone(m.halves), rows: slices.Clone(m.rows)}
}

func (m *matrix[T]) flip(point int) {
	halves := m.halves[:m.classes]
	row := m.rows[point*len(m.halves):][:len(halves)]
	for class, change := range row {
		halves[class] += change
		row[class] = -change
	}
}

func (m *matrix[T]) peak() int32 {
	var highest, lowest T
	for _, half := range m.halves[:m.classes] {
		highest = max(highest, half)
		lowest = min(lowest, half)
	}
	return int32(max(highest, -lowest))
}

func (m *matrix[T]) hasZero() bool { return slices.Contains(m.halves[:m.classes], 0) }

func (m *matrix[T]) isZeroAt(class int) bool { return m.halves[class] == 0 }

// narrow values are priced by a vector kernel.
type narrow struct {
	matrix[int16]
	sums []int32
}

func (v *narrow) clone() values {
	return &narrow{matrix: v.copied(), sums: make([]int32, len(v.rows)/len(v.halves))}
}

// costs returns the sums that addCosts would weigh. They are valid until the next call.
func (v *narrow) costs(limit int32) []int32 {
	lanes.SquaredExcess(v.sums, v.rows, v.halves, int16(min(limit, math.MaxInt16)))
	return v.sums
}

func (v *narrow) addCosts(totals []int64, limit int32, weight int64) {
	for point, sum := range v.costs(limit) {
		totals[point] += weight * int64(sum)
	}
}

func (v *narrow) effort() int64 {
	const lanesInANanosecond, ofEachRow = 16, 3
	return int64(len(v.rows)/lanesInANanosecond + ofEachRow*len(v.sums))
}

// wide values are the plain twin of narrow ones, and hold any class.
type wide struct{ matrix[int32] }

func (v *wide) clone() values { return &wide{matrix: v.copied()} }

func (v *wide) addCosts(totals []int64, limit int32, weight int64) {
	for point := range totals {
		var sum int64
		for class, change := range v.rows[point*v.classes:][:v.classes] {
			sum += squaredExcess(v.halves[class]+change, limit)
		}
		totals[point] += weight * sum
	}
}

func (v *wide) effort() int64 { return 2 * int64(len(v.rows)) }

package fold

import (
	"iter"
	"math"
	"math/bits"
)

// Points is a numbered list of orbits, as cells of the tables that [Spectrum.Transforms] returns.
type Points struct {
	// Cells has that of each point.
	Cells []uint32

	// If the points fill much of a table, marks has a bit for each cell that says whether it is
	// one of theirs, and pointAt says which. Otherwise both are nil.
	marks   []uint64
	pointAt []int32
}

// NewPoints takes the inputs of orbits of one size, orbit by orbit.
func (p *Plan) NewPoints(inputs []uint32, orbit int) *Points {
	points := &Points{Cells: make([]uint32, len(inputs)/orbit)}
	for point := range points.Cells {
		points.Cells[point] = p.Cell(inputs[point*orbit])
	}

	// A sweep passes this many cells in the time that it takes to look up one.
	const sweepGain = 8
	cells := p.inputs.cells()
	if sweepGain*len(points.Cells) < cells {
		return points
	}

	points.marks = make([]uint64, cells/64)
	points.pointAt = make([]int32, cells)
	for point, cell := range points.Cells {
		points.marks[cell/64] |= 1 << (cell % 64)
		points.pointAt[cell] = int32(point)
	}
	return points
}

// Dense reports whether [Points.Sweep] may be used. It is then quicker than looking up each point.
func (p *Points) Dense() bool { return p.marks != nil }

// Sweep yields each point whose value in a table, times sign, is at most a limit, with that product.
// The caller may lower the limit as it goes. The sign is 1 or −1.
func (p *Points) Sweep(table []int32, sign int64, limit *int64) iter.Seq2[int, int64] {
	return func(yield func(int, int64) bool) {
		var storage [64]uint64

		// The limit falls fast at first, so the stretches that are compared with it begin short.
		for done := 0; done < len(p.marks); {
			hits := storage[:min(1+done/2, len(storage), len(p.marks)-done)]
			markAtMost(hits, table[64*done:], sign, *limit)

			for i, word := range hits {
				for word &= p.marks[done+i]; word != 0; word &= word - 1 {
					cell := 64*(done+i) + bits.TrailingZeros64(word)
					value := sign * int64(table[cell])
					if value <= *limit && !yield(int(p.pointAt[cell]), value) {
						return
					}
				}
			}
			done += len(hits)
		}
	}
}

// markAtMost sets the bit of each cell whose value times sign is at most the limit, and perhaps those of others.
func markAtMost(marks []uint64, cells []int32, sign, limit int64) {
	// The complement of a value is one less than its negation, and unlike that it cannot overflow.
	flip := int32(0)
	bound := limit + 1
	if sign < 0 {
		flip = -1
		bound = limit
	}

	if limit >= math.MaxInt32 {
		for i := range marks {
			marks[i] = math.MaxUint64
		}
		return
	}
	markBelow(marks, cells, flip, int32(max(bound, math.MinInt32)))
}

// markBelowGo sets the bit of each cell to whether its value, XORed with flip, is below the limit.
func markBelowGo(marks []uint64, cells []int32, flip, limit int32) {
	for i := range marks {
		var word uint64
		for j, value := range (*[64]int32)(cells[64*i:]) {
			if value^flip < limit {
				word |= 1 << j
			}
		}
		marks[i] = word
	}
}

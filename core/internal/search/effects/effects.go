// Package effects follows the spectrum of a function of which a few large sets of inputs are flipped.
//
// Call two arguments of W alike if the base, and the flip of each set, give both the same value. If the sets are
// the orbits of a linear group, there are about as many classes of like arguments as there are sets. So one small
// matrix holds what each flip does to each class, and a pass over it prices all flips exactly.
package effects

import (
	"encoding/binary"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/algebra/symmetry"
	"polarsearch/core/internal/kernel/lanes"
	"polarsearch/core/internal/search/frame"
)

// MaxN is the most variables at which W/2 always fits a lane of 16 bits.
// By Parseval's identity a sum of the squares of such halves then fits 32 bits.
const MaxN = 15

// A Table says what flipping each set adds to W/2 on each class. It never changes, so goroutines may share it.
type Table struct {
	n, classes int
	// base holds the base's W/2, and is padded with zeros to whole vectors. rows has a row of that length for each set.
	base, rows []int16
}

// Of returns the table of a frame whose base is 0 on its points. The sets are those points, group after group.
func Of(f *frame.Frame) *Table {
	return frame.Derive(f.Layout(), func() *Table {
		var sets [][]uint32
		for g, group := range f.Groups {
			sets = slices.AppendSeq(sets, slices.Chunk(f.Layout().Inputs[g], group.Orbit))
		}
		return NewTable(f.Layout().Base, sets, f.Symmetry)
	})
}

// NewTable returns the table of a base of at most MaxN variables.
// The sets must be disjoint, the group must keep each, and the base must be 0 on them.
func NewTable(base *boolfn.Func, sets [][]uint32, group *symmetry.Group) *Table {
	columns := distinctColumns(base, sets, group)
	width := (len(columns) + lanes.RowLanes - 1) / lanes.RowLanes * lanes.RowLanes

	t := &Table{n: base.N(), classes: len(columns), base: make([]int16, width), rows: make([]int16, len(sets)*width)}
	for class, c := range columns {
		t.base[class] = c.base
		for set, move := range c.moves {
			t.rows[set*width+class] = move
		}
	}
	return t
}

// A column holds the base's W/2 on one class, and what the flip of each set adds to that.
type column struct {
	base  int16
	moves []int16
}

// distinctColumns returns one for each class of like arguments. Those are mostly the group's classes. But a base
// that the group does not keep splits some, and a few may happen to agree in everything.
func distinctColumns(base *boolfn.Func, sets [][]uint32, group *symmetry.Group) []column {
	type identity struct {
		base  int16
		moves string
	}
	seen := map[identity]bool{}
	spectrum := base.Walsh()

	var columns []column
	for class := range group.Classes() {
		moves := make([]int16, len(sets))
		packed := make([]byte, 0, 2*len(sets))
		for i, set := range sets {
			moves[i] = int16(2*symmetry.Ones(class[0], set) - len(set))
			packed = binary.LittleEndian.AppendUint16(packed, uint16(moves[i]))
		}

		id := identity{moves: string(packed)}
		for _, a := range class {
			id.base = int16(spectrum[a] / 2)
			if !seen[id] {
				seen[id] = true
				columns = append(columns, column{base: id.base, moves: moves})
			}
		}
	}
	return columns
}

// A Walk follows W while sets are flipped and flipped back.
type Walk struct {
	table *Table
	// halves holds W/2 on each class, and each row what the next flip of its set would add to that.
	halves, rows []int16
	prices       []int32
}

// NewWalk starts at the base.
func (t *Table) NewWalk() *Walk {
	return &Walk{
		table:  t,
		halves: slices.Clone(t.base),
		rows:   slices.Clone(t.rows),
		prices: make([]int32, len(t.rows)/len(t.base)),
	}
}

// Flip flips a set, or flips it back.
func (w *Walk) Flip(set int) {
	halves := w.halves[:w.table.classes]
	row := w.rows[set*len(w.halves):][:len(halves)]
	for class, change := range row {
		halves[class] += change
		row[class] = -change
	}
}

// Prices returns for each set the cost after its flip, which is Σ max(|W|/2 − ⌊threshold/2⌋, 0)² over the classes.
// They are valid until the next call.
func (w *Walk) Prices(threshold int) []int32 {
	limit := min(max(threshold, 0), 1<<w.table.n) / 2
	lanes.SquaredExcess(w.prices, w.rows, w.halves, int16(limit))
	return w.prices
}

// Nonlinearity returns that of the current function.
func (w *Walk) Nonlinearity() int {
	var highest, lowest int16
	for _, half := range w.halves[:w.table.classes] {
		highest = max(highest, half)
		lowest = min(lowest, half)
	}
	return 1<<(w.table.n-1) - int(max(highest, -lowest))
}

// HasZero reports whether W is 0 anywhere.
func (w *Walk) HasZero() bool { return slices.Contains(w.halves[:w.table.classes], 0) }

// Package effects follows the spectrum of a function of which a few large sets of inputs are flipped.
//
// Call two arguments of W alike if the base, and the flip of each set, give both the same value. If the sets are
// the orbits of a linear group, there are about as many classes of like arguments as there are sets. So one small
// matrix holds what each flip does to each class, and a pass over it prices all flips exactly.
package effects

import (
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/lanes"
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

// NewTable returns the table of a base of at most MaxN variables. The sets must be disjoint, and the base 0 on them.
func NewTable(base *boolfn.Func, sets [][]uint32) *Table {
	// The classes must be known before a row can be stored, and a transform is cheaper than the memory for all.
	spectrum := base.Walsh()
	classOf := make([]int32, len(spectrum))
	members := refine(classOf, spectrum)
	for _, set := range sets {
		members = refine(classOf, effectOf(set, base.N()))
	}

	width := (len(members) + lanes.RowLanes - 1) / lanes.RowLanes * lanes.RowLanes
	halves := func(w boolfn.Spectrum) []int16 {
		row := make([]int16, width)
		for class, a := range members {
			row[class] = int16(w[a] / 2)
		}
		return row
	}

	t := &Table{n: base.N(), classes: len(members), base: halves(spectrum)}
	for _, set := range sets {
		t.rows = append(t.rows, halves(effectOf(set, base.N()))...)
	}
	return t
}

// effectOf returns what a function's W gains when it goes from 0 to 1 on a set.
func effectOf(set []uint32, n int) boolfn.Spectrum {
	indicator := boolfn.New(n)
	for _, x := range set {
		indicator.Flip(x)
	}

	// The zero function has W = 2^n at 0, and W = 0 elsewhere.
	w := indicator.Walsh()
	w[0] -= 1 << n
	return w
}

// refine splits each class by the values of w, and returns the least member of each new class.
func refine(classOf []int32, w boolfn.Spectrum) (members []int) {
	type part struct{ class, value int32 }
	numbers := map[part]int32{}
	for a, value := range w {
		key := part{class: classOf[a], value: value}
		number, known := numbers[key]
		if !known {
			number = int32(len(members))
			numbers[key] = number
			members = append(members, a)
		}
		classOf[a] = number
	}
	return members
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

package forms

import (
	"fmt"
	"slices"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/sys/lazy"
)

// This file reads a grid whose rows each hold an input, bit by bit, and its value.

// A columnOrder lists the columns that hold x0, x1, …, and last that of the value.
type columnOrder []int

func (g *grid) input(row int, order columnOrder) (x uint32) {
	for i, column := range order[:len(order)-1] {
		x |= g.bit(row*g.width+column) << i
	}
	return x
}

// counts reports whether the rows have the inputs 0, 1, 2, … in that order.
func (g *grid) counts(order columnOrder) bool {
	for row := range g.rows {
		if g.input(row, order) != uint32(row) {
			return false
		}
	}
	return true
}

// repeatedRow returns the first row whose input an earlier one has, or −1.
func (g *grid) repeatedRow(order columnOrder) int {
	var seen bitSet
	for row := range g.rows {
		x := uint64(g.input(row, order))
		if seen.has(x) {
			return row
		}
		seen.put(x, 1)
	}
	return -1
}

// defaultOrder takes the last column for the value, and the others for a binary number, whose low bit is x0.
// If the first column changes fastest as the rows count upwards, that is x0.
func (g *grid) defaultOrder() columnOrder {
	order := make(columnOrder, g.width)
	for i := range order {
		order[i] = i
	}
	if !g.counts(order) {
		slices.Reverse(order[:g.width-1])
	}
	return order
}

// inputOrder returns the order of the columns if all but the last hold each input once, and otherwise nil.
func (g *grid) inputOrder() columnOrder {
	k := g.width - 1
	if g.ragged || k < 2 || k > boolfn.MaxN || g.rows != 1<<k {
		return nil
	}
	if order := g.defaultOrder(); g.repeatedRow(order) < 0 {
		return order
	}
	return nil
}

// hasInputColumns reports whether a grid without a header is to be read as rows of an input and its value.
func (in *input) hasInputColumns(g *grid) bool {
	order := g.inputOrder()
	switch {
	case order == nil:
		return false
	case !isPowerOfTwo(g.count) || g.needsInputs || (g.isMatrix && in.N == 0):
		return true
	case in.N != 0:
		return in.N == g.width-1
	}
	// All the digits are a table too. Eight short lines of one hold each input once by chance, but hardly in order.
	return in.Form != Bits && (g.counts(order) || (g.separated && !in.hasExtension(".hex")))
}

func (in *input) fromInputColumns(g *grid, words string) Reading {
	order := g.inputOrder()
	reading := g.fromColumns(order, words)
	if isPowerOfTwo(g.count) && !g.needsInputs && in.N == 0 {
		reading.warn("each row is read as an input and its value, with n = %d (--n %[1]d confirms that); "+
			"if all the digits are values of one table, give --n %d", g.width-1, log2Up(g.count))
	}
	return reading
}

// fromColumns reads rows that hold each input once.
func (g *grid) fromColumns(order columnOrder, words string) Reading {
	f := boolfn.New(g.width - 1)
	for row := range g.rows {
		if g.bit(row*g.width+order[g.width-1]) == 1 {
			f.Flip(g.input(row, order))
		}
	}
	cells := strings.TrimSuffix(words, ", f(0) first")
	form := fmt.Sprintf("rows of an input and its value, with x0 in column %d, as %s", order[0]+1, cells)
	return Reading{Func: f, Form: form}
}

// fromNamedColumns reads the rows below a header.
func (in *input) fromNamedColumns(g *grid, words string) (Reading, error) {
	k := g.width - 1
	if g.ragged {
		return Reading{}, g.last.Errorf("the table ends here, and its rows are not all of one length")
	}
	if k > boolfn.MaxN || g.rows != 1<<k {
		err := g.last.Errorf("the table ends here with %d rows, but %d input columns and a value take 2^%[2]d",
			g.rows, k)
		if g.mayBeSBox() && log2Up(g.rows) < k {
			err = advised(err, "if there are several output columns, "+sboxAdvice)
		}
		return Reading{}, err
	}

	order := namedOrder(in.columns)
	if len(order) != g.width {
		order = g.defaultOrder()
	}
	if row := g.repeatedRow(order); row >= 0 {
		at := g.last
		if row < len(g.rowStarts) {
			at = g.rowStarts[row]
		}
		return Reading{}, at.Errorf("each row has an input and its value, but this input has a row already")
	}
	return g.fromColumns(order, words), nil
}

// valueName matches the usual names for the column of a function's values.
var valueName = lazy.Regexp(`(?i)^(f|y|out|output|value|result|.*\(\))$`)

// namedOrder orders the columns by their names, as an ANF orders its variables.
// It returns nil if the names give no order.
func namedOrder(names []string) columnOrder {
	value := len(names) - 1
	if valueName().MatchString(names[0]) && !valueName().MatchString(names[value]) {
		value = 0
	}

	type key struct {
		stem          string
		index, column int
	}
	var keys []key
	for column, name := range names {
		stem, index, indexed := splitName(name)
		switch {
		case column == value:
		case indexed:
			keys = append(keys, key{stem: stem, index: index, column: column})
		case len(name) == 1 || value == 0:
			keys = append(keys, key{stem: name, column: column})
		default:
			return nil
		}
	}
	slices.SortStableFunc(keys, func(a, b key) int {
		if a.stem != b.stem {
			return strings.Compare(a.stem, b.stem)
		}
		return a.index - b.index
	})

	var order columnOrder
	for _, k := range keys {
		order = append(order, k.column)
	}
	return append(order, value)
}

package frame

import (
	"fmt"
	"math/bits"
)

// A Canvas lays out inputs in rows, so that a picture shows what a search has changed.
type Canvas struct {
	// Inputs has one input for each cell, row by row. It holds each free input, and none twice.
	// The last row may be short.
	Inputs  []uint32
	Columns int
	// From is the member that changes are counted from. If it is nil, they are counted from the base.
	From [][]int

	// Caption says what a cell is, in full sentences. Across and Up name the two axes.
	Caption, Across, Up string
}

// Wrapped lays out a sequence of inputs in rows whose length is a power of two, about as many as they are long.
// place names the number of an input in the sequence.
func Wrapped(inputs []uint32, place, caption string) Canvas {
	// Rounding up makes the picture wider than it is tall, as its place on a page is.
	columns := 1 << ((bits.Len(uint(max(len(inputs), 2)-1)) + 1) / 2)
	return Canvas{
		Inputs:  inputs,
		Columns: columns,
		Caption: caption,
		Across:  fmt.Sprintf("%s mod %d", place, columns),
		Up:      fmt.Sprintf("%s div %d", place, columns),
	}
}

// WholeTable lays out the truth table of a function of n variables.
func WholeTable(n int) Canvas {
	inputs := make([]uint32, 1<<n)
	for x := range inputs {
		inputs[x] = uint32(x)
	}
	return Wrapped(inputs, "x", "Each cell is an input x, and changes are counted from the base function.")
}

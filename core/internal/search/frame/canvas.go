package frame

import (
	"fmt"
	"math/bits"
)

// A Canvas lays out inputs in rows, so that a picture shows what a search has changed.
type Canvas struct {
	// Inputs has one input for each cell, row by row. It holds an input of each point, and none twice.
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

// OfPoints lays out the points of a frame, each by its first input. what says what a point is.
func (f *Frame) OfPoints(what string) Canvas {
	var firsts []uint32
	for inputs := range f.AllPoints {
		firsts = append(firsts, inputs[0])
	}
	caption := fmt.Sprintf("Each cell is %s, and has the colour of its first input. They are numbered group after group.", what)
	return Wrapped(firsts, "point", caption)
}

package belief

import (
	"polarsearch/core/internal/algebra/fold"
	"polarsearch/core/internal/kernel/wht"
	"polarsearch/core/internal/search/frame"
)

// A transform takes a table of inputs to one of frequencies, and back. A *fold.Plan is one.
type transform interface {
	InputCells() int
	Cell(x uint32) uint32
	Frequencies() []fold.Frequency
	Forward(frequencies, inputs []int32)
	Backward(inputs, frequencies []int32)
}

func transformOf(f *frame.Frame) transform {
	if folding := f.Folding(); folding != nil {
		return folding.Plan
	}
	return whole{cells: 1 << f.Layout().Base.N()}
}

// whole is the transform of a frame whose tables cannot be folded.
type whole struct{ cells int }

func (w whole) InputCells() int { return w.cells }

func (w whole) Cell(x uint32) uint32 { return x }

// Frequencies overlooks those that a symmetry keeps, if there is one. That only makes the beliefs a little worse.
func (w whole) Frequencies() []fold.Frequency {
	cells := make([]fold.Frequency, w.cells)
	for i := range cells {
		cells[i] = fold.Frequency{Share: 1, Keepers: 1}
	}
	return cells
}

func (w whole) Forward(frequencies, inputs []int32) {
	copy(frequencies, inputs)
	wht.Transform(frequencies)
}

func (w whole) Backward(inputs, frequencies []int32) { w.Forward(inputs, frequencies) }

// tables holds the two tables between which a search goes to and fro.
type tables struct {
	transform
	inputs, frequencies []int32
	// kinds describes each cell of the frequencies.
	kinds []fold.Frequency
	// echoes lists the further cells of the points that have several.
	echoes []echo
}

func newTables(t transform) *tables {
	kinds := t.Frequencies()
	return &tables{
		transform:   t,
		inputs:      make([]int32, t.InputCells()),
		frequencies: make([]int32, len(kinds)),
		kinds:       kinds,
	}
}

// An echo is a cell that must have the value of another.
type echo struct{ cell, original uint32 }

// cellsOf returns a cell for each point of a group, and notes their echoes.
func (t *tables) cellsOf(inputs []uint32, orbit int) []uint32 {
	cells := make([]uint32, len(inputs)/orbit)
	for point := range cells {
		original := t.Cell(inputs[point*orbit])
		cells[point] = original
		for _, x := range inputs[point*orbit+1:][:orbit-1] {
			if cell := t.Cell(x); cell != original {
				t.echoes = append(t.echoes, echo{cell: cell, original: original})
			}
		}
	}
	return cells
}

// toFrequencies transforms the inputs, of which one cell for each point has been set.
func (t *tables) toFrequencies() {
	for _, echo := range t.echoes {
		t.inputs[echo.cell] = t.inputs[echo.original]
	}
	t.Forward(t.frequencies, t.inputs)
}

func (t *tables) toInputs() { t.Backward(t.inputs, t.frequencies) }

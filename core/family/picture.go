package family

import (
	"polarsearch/core/internal/algebra/affine"
	"polarsearch/core/internal/search/frame"
)

// A Picture shows what a member has changed, in the layout that suits its family.
type Picture struct {
	// Cells has one cell for each input that is shown, row by row. The last row may be short.
	Cells   []Cell
	Columns int
	// Caption says what a cell is, and what changes are counted from. Across and Up name the two axes.
	Caption, Across, Up string
}

// A Cell says what has become of one input. In a frame of invariant or of blocks, that stands for its whole point.
type Cell uint8

// The kinds of Cell.
const (
	// CellFixed is an input that no member of the frame changes.
	CellFixed Cell = iota
	// CellZero and CellOne are free inputs that have kept that value.
	CellZero
	CellOne
	// CellSet has changed from 0 to 1, and CellCleared from 1 to 0.
	CellSet
	CellCleared
)

// Picture returns that of a member, or nil if c is no member.
func (f *Frame) Picture(c Choice) *Picture {
	if f.Check(c) != nil {
		return nil
	}
	canvas := f.canvas()
	before := f.inner.Flipped(canvas.From)
	after := f.inner.Flipped(c)
	free := f.inner.Layout().FreeInputs()

	// The indices are the values before and after.
	kinds := [2][2]Cell{{CellZero, CellSet}, {CellCleared, CellOne}}

	cells := make([]Cell, len(canvas.Inputs))
	for i, x := range canvas.Inputs {
		if free.At(x) == 1 {
			cells[i] = kinds[before.At(x)][after.At(x)]
		}
	}
	return &Picture{
		Cells:   cells,
		Columns: canvas.Columns,
		Caption: canvas.Caption + caveat(f.inner.Last.Change(after)),
		Across:  canvas.Across,
		Up:      canvas.Up,
	}
}

// caveat says that a picture is not of the member's own table, if the last step has made it so.
func caveat(last affine.Change) string {
	switch {
	case last.Variables != nil:
		return " It shows the function before a linear one was added and its variables were changed."
	case last.Linear != 0:
		return " It shows the function before a linear one was added."
	}
	return ""
}

func (f *Frame) canvas() frame.Canvas {
	if f.inner.Canvas == nil {
		return frame.WholeTable(f.named.N)
	}
	return f.inner.Canvas()
}

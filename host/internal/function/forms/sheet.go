package forms

import (
	"polarsearch/core/boolfn"
	"polarsearch/host/internal/function/forms/cells"
	"polarsearch/host/internal/function/forms/scan"
)

// A column holds the cells of one, as bits and as numbers, for as long as they can be either.
// What the column is for shows only once all are known.
type column struct {
	name string
	rows int

	// width is the number of digits in the first cell, and bits has those of all cells, with 0 for −1.
	width int
	bits  bitSet
	// zero is the first cell that is 0, and negative the first that is −1. Their lines are zero if there is none.
	zero, negative scan.Position

	// numbers holds each cell's value. It is nil while they are bits, or count upwards from firstNumber.
	numbers     []uint32
	firstNumber uint32

	// notBits is the first cell that is no string of width bits, and notNumber the first that is no input's number.
	notBits, notNumber error
	// bitCells counts the cells that are such strings.
	bitCells int
}

// add appends a cell.
func (col *column) add(c *cells.Cell) {
	c.AsDecimal()
	if col.rows == 0 {
		col.width = len(c.Digits)
	}
	// An item of a list is a number, and so no string of bits.
	isString := c.Bits && !c.Prefixed && !c.Spelled && !c.InList
	isBits := (c.IsValue() || isString) && len(c.Digits) == col.width
	if c.IsValue() || isBits {
		col.bitCells++
	}

	if col.notBits == nil && (!isBits || col.width > maxColumnBits) {
		col.endBits(c)
	}
	if col.notBits == nil {
		col.addBits(c)
	} else if col.notNumber == nil {
		col.addNumber(c)
	}
	col.rows++
}

// maxColumnBits is the most bits in one cell: those of an input, and its value.
const maxColumnBits = boolfn.MaxN + 1

func (col *column) addBits(c *cells.Cell) {
	switch {
	case c.Negative:
		col.bits.put(col.rows, 0)
		if col.negative.Line == 0 {
			col.negative = c.Position
		}
		return
	case col.zero.Line == 0 && c.Digits[0] == '0':
		col.zero = c.Position
	}
	for i, digit := range c.Digits {
		col.bits.put(col.rows*col.width+i, uint64(digit&1))
	}
}

// endBits is for the first cell that is no bits. The cells before it were decimal numbers then.
func (col *column) endBits(c *cells.Cell) {
	col.notBits = c.Errorf("%s is neither 0 nor 1", c)
	if col.width > 1 && c.Bits {
		col.notBits = c.Errorf("%s has not the %d bits that the first row has", c, col.width)
	}
	if col.negative.Line != 0 {
		col.notNumber = col.negative.Errorf("an input is no negative number")
	}

	earlier := col.rows
	digits := make([]byte, col.width)
	for col.rows = 0; col.rows < earlier && col.notNumber == nil; col.rows++ {
		for i := range digits {
			digits[i] = '0' + byte(col.bits.at(col.rows*col.width+i))
		}
		col.addNumber(&cells.Cell{Position: c.Position, Digits: digits})
	}
	col.rows = earlier
	col.bits = nil
}

func (col *column) addNumber(c *cells.Cell) {
	value, ok := c.Number(10)
	if !ok || value > maxValues {
		col.notNumber = c.Errorf("%s is no number of an input", c)
		col.numbers = nil
		return
	}
	if col.rows == 0 {
		col.firstNumber = uint32(value)
	}
	if col.numbers == nil && uint32(value) == col.number(col.rows) {
		return
	}

	for row := len(col.numbers); row < col.rows; row++ {
		col.numbers = append(col.numbers, col.firstNumber+uint32(row))
	}
	col.numbers = append(col.numbers, uint32(value))
}

func (col *column) number(row int) uint32 {
	if col.numbers == nil {
		return col.firstNumber + uint32(row)
	}
	return col.numbers[row]
}

// isMostlyBits reports whether the column is one of bits, with a few faults at most.
func (col *column) isMostlyBits() bool {
	return col.notBits == nil || (2*col.bitCells > col.rows && col.rows > 2)
}

// hasSigns reports whether a cell is −1.
func (col *column) hasSigns() bool { return col.negative.Line != 0 }

// checkBits refuses a column that has anything but bits, or anything but signs.
func (col *column) checkBits(signs bool) error {
	if col.notBits == nil && signs && col.zero.Line != 0 {
		return col.zero.Errorf("signs are 1 and -1, and values are 0 and 1; this table has 0 among signs")
	}
	return col.notBits
}

// A sheet is a table in columns, each row of which holds an input and its value.
type sheet struct {
	columns []*column
	// named is set if the columns have names.
	named bool
	// inOrder is set once a sheet of one column is known to have inputs that count upwards.
	inOrder bool
	// rowStarts holds the place of each of the first rows, and last that of the last cell.
	rowStarts []scan.Position
	last      scan.Position
}

// mostPlaces is the number of rows whose place an error can name.
const mostPlaces = 1 << 16

func (h *sheet) rows() int { return h.columns[0].rows }

// placeOf returns that of a row, or else the end of the table.
func (h *sheet) placeOf(row int) scan.Position {
	if row < len(h.rowStarts) {
		return h.rowStarts[row]
	}
	return h.last
}

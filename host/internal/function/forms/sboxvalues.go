package forms

import (
	"slices"

	"polarsearch/host/internal/function/forms/cells"
	"polarsearch/host/internal/function/forms/scan"
)

// A numberSheet holds all the cells of an S-box, since their base and their layout show only at the end.
type numberSheet struct {
	// digits holds those of all cells, one after the other.
	digits []byte
	rows   [][]sheetCell
	count  int

	// Each of these is set if it holds for any cell.
	letters, prefixed, padded, notBits, notBinary, otherWidth bool
}

type sheetCell struct {
	scan.Position
	start, end int
	prefixed   bool
}

func (h *numberSheet) cell(c sheetCell) *cells.Cell {
	traits := cells.Traits{Prefixed: c.prefixed}
	return &cells.Cell{Position: c.Position, Digits: h.digits[c.start:c.end], Traits: traits}
}

func (h *numberSheet) add(c *cells.Cell) error {
	const mostCells = 4 << maxSBoxN
	if h.count == mostCells || len(h.digits) > maxOutputs<<maxSBoxN {
		return c.Errorf("there are too many numbers: an S-box has up to %d input bits", maxSBoxN)
	}
	if c.Negative {
		return c.Errorf("an S-box has no negative values")
	}
	if c.Continues || c.Joined || (c.Spelled && c.Letters && c.Binary() == nil) {
		return c.Errorf("%s is no value of an S-box", c)
	}

	if c.BeginsRow || len(h.rows) == 0 {
		h.rows = append(h.rows, nil)
	}
	row := &h.rows[len(h.rows)-1]
	start := len(h.digits)
	h.digits = append(h.digits, c.Digits...)
	*row = append(*row, sheetCell{Position: c.Position, start: start, end: len(h.digits), prefixed: c.Prefixed})
	h.count++

	h.letters = h.letters || (c.Letters && !c.Prefixed)
	h.prefixed = h.prefixed || c.Prefixed
	h.padded = h.padded || (c.Padded() && !c.Prefixed)
	h.notBits = h.notBits || !c.Bits || c.Prefixed
	h.notBinary = h.notBinary || c.Binary() == nil
	h.otherWidth = h.otherWidth || len(c.Digits) != h.rows[0][0].end
	return nil
}

// inBase returns the value of each cell, row by row.
func (h *numberSheet) inBase(base uint64) (rows [][]uint64, err error) {
	for _, listed := range h.rows {
		var row []uint64
		for _, c := range listed {
			cell := h.cell(c)
			if base == 2 {
				cell.Digits = cell.Binary()
			}
			value, ok := cell.Number(base)
			if !ok {
				return nil, c.Errorf("%s is no value of up to %d bits in base %d", cell, maxOutputs, base)
			}
			row = append(row, value)
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// flat is inBase for all rows as one.
func (h *numberSheet) flat(base uint64) ([]uint64, error) {
	rows, err := h.inBase(base)
	return slices.Concat(rows...), err
}

// basesOf returns those that the cells of the sheets may have, the likelier first.
func (in *input) basesOf(sheets ...*numberSheet) []uint64 {
	switch {
	case in.Form == Decimal:
		return []uint64{10}
	case in.isGuessed() && !slices.ContainsFunc(sheets, func(h *numberSheet) bool { return h.notBinary }):
		return []uint64{2}
	case in.Form == Hex || slices.ContainsFunc(sheets, func(h *numberSheet) bool { return h.letters }):
		return []uint64{16}
	}
	return []uint64{10, 16}
}

func baseWords(base uint64, h *numberSheet) string {
	switch {
	case base == 2:
		return "in binary"
	case base == 16 || h.prefixed:
		return "in hex"
	}
	return "in decimal"
}

// parseValues reads an S-box that is a list of its values, with or without the inputs beside them.
func parseValues(in *input) (*parsed, error) {
	h := &numberSheet{}
	if err := cells.NewReader(in.s).Each(h.add); err != nil {
		return nil, err
	}
	if h.count == 0 {
		return nil, in.s.Errorf("there are no values")
	}
	if h.count == 1 || (!h.notBits && in.isGuessed()) {
		return nil, errUnlike
	}

	base := in.basesOf(h)[0]
	rows, err := h.inBase(base)
	if err != nil {
		return nil, err
	}
	values := slices.Concat(rows...)
	words := baseWords(base, h)
	allAreValues := isPermutation(values) || (in.N != 0 && h.count == 1<<in.N)
	beside := besideInputs(rows)
	if beside != nil && !allAreValues {
		values = beside
		words += ", with its inputs beside the values"
	}

	p, err := in.parsedSBox(values, 0, words)
	if err != nil {
		return nil, err
	}
	notPermutation := func(row []uint64) bool { return !isPermutation(row) }
	if !allAreValues && beside == nil && len(rows) > 1 && !slices.ContainsFunc(rows, notPermutation) {
		p.warn("the %d rows are joined into one S-box, with %d input bits (--n %[2]d confirms that); "+
			"if each line is an S-box of its own, give --each-line", len(rows), p.n())
	}
	// Inputs past 9 show the base.
	if showsBase := beside != nil && len(values) > 10 && !h.padded; base == 10 && !showsBase {
		in.warnIfHex(p, h, values)
	}
	return p, nil
}

// warnIfHex warns if values that were read as decimal are written as hex would be, with a fixed number of digits.
func (in *input) warnIfHex(p *parsed, h *numberSheet, values []uint64) {
	isLikeHex := !h.prefixed && (h.padded || !h.otherWidth)
	if in.isGuessed() && isLikeHex && slices.Max(values) > 9 && !isPermutation(values) {
		p.warn("the values have no letters, and are read as decimal (--input decimal confirms that); " +
			"if they are hex, give --input hex")
	}
}

// besideInputs returns the values of a table that also has the inputs: in its first row, in its first column,
// or in both, as a standard prints them. It returns nil for any other table.
func besideInputs(rows [][]uint64) []uint64 {
	if len(rows) < 2 {
		return nil
	}
	width := len(rows[1])
	if slices.ContainsFunc(rows[1:], func(row []uint64) bool { return len(row) != width }) {
		return nil
	}
	firstRowCounts := slices.IsSorted(rows[0]) && isPermutation(rows[0]) && len(rows[0]) > 2

	var values []uint64
	switch {
	case firstRowCounts && len(rows) == 2 && width == len(rows[0]):
		return rows[1]
	case firstRowCounts && width == len(rows[0])+1:
		for i, row := range rows[1:] {
			if row[0] != uint64(i) && row[0] != uint64(i*len(rows[0])) {
				return nil
			}
			values = append(values, row[1:]...)
		}
	case width == 2 && len(rows[0]) == 2 && len(rows) > 2:
		var inputs []uint64
		for _, row := range rows {
			inputs = append(inputs, row[0])
			values = append(values, row[1])
		}
		if !isPermutation(inputs) {
			return nil
		}
		return byInput(inputs, values)
	}
	return values
}

// byInput returns the values in the order of their inputs, which are a permutation.
func byInput(inputs, listed []uint64) []uint64 {
	values := make([]uint64, len(inputs))
	for i, x := range inputs {
		values[x] = listed[i]
	}
	return values
}

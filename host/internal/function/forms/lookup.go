package forms

import (
	"fmt"
	"slices"

	"polarsearch/host/internal/function/forms/scan"
)

// A numberSheet holds all the cells of an S-box, since their base and their layout show only at the end.
type numberSheet struct {
	// digits holds those of all cells, one after the other.
	digits []byte
	rows   [][]sheetCell
	count  int

	// Each of these is set if it holds for any cell.
	letters, prefixed, padded, notBits, otherWidth bool
}

type sheetCell struct {
	scan.Position
	start, end int
	prefixed   bool
}

func (h *numberSheet) cell(c sheetCell) *cell {
	return &cell{Position: c.Position, digits: h.digits[c.start:c.end], prefixed: c.prefixed}
}

func (h *numberSheet) add(c *cell) error {
	const mostCells = 4 << maxSBoxN
	if h.count == mostCells || len(h.digits) > maxOutputs<<maxSBoxN {
		return c.Errorf("there are too many numbers: an S-box has up to %d input bits", maxSBoxN)
	}
	if c.negative {
		return c.Errorf("an S-box has no negative values")
	}

	if c.beginsRow {
		h.rows = append(h.rows, nil)
	}
	row := &h.rows[len(h.rows)-1]
	start := len(h.digits)
	h.digits = append(h.digits, c.digits...)
	*row = append(*row, sheetCell{Position: c.Position, start: start, end: len(h.digits), prefixed: c.prefixed})
	h.count++

	h.letters = h.letters || (c.letters && !c.prefixed)
	h.prefixed = h.prefixed || c.prefixed
	h.padded = h.padded || (c.padded() && !c.prefixed)
	h.notBits = h.notBits || !c.bits || c.prefixed
	h.otherWidth = h.otherWidth || len(c.digits) != h.rows[0][0].end
	return nil
}

// numberTable reads an S-box that is given by its values.
func (in *input) numberTable() (lookupTable, error) {
	h := &numberSheet{}
	if err := newCellReader(in.s).each(h.add); err != nil {
		return lookupTable{}, err
	}

	switch {
	case h.count == 0:
		return lookupTable{}, in.s.Errorf("there are no values")
	case h.count == 1:
		return h.packed(in.Options)
	case !h.notBits && in.Form != Hex:
		return h.binary(in)
	case in.Form != "" && in.Form != Hex:
		return lookupTable{}, fmt.Errorf("--input %s takes rows of bits, and this S-box has other digits", in.Form)
	case h.letters || in.Form == Hex:
		return h.numbers(16, in.N)
	}

	table, err := h.numbers(10, in.N)
	hasTwoReadings := !h.prefixed && len(h.digits) > h.count && (h.padded || !h.otherWidth)
	if err != nil || !hasTwoReadings || isPermutation(table.values) {
		return table, err
	}
	asHex, err := h.numbers(16, in.N)
	if err == nil && !slices.Equal(asHex.values, table.values) {
		table.warnings = append(table.warnings, "the values have no letters, and are read as decimal; "+
			"if they are hex, give --input hex")
	}
	return table, nil
}

// packed reads one run of hex digits, in which each value has the same number of them.
func (h *numberSheet) packed(o Options) (lookupTable, error) {
	width := packedWidth(h.digits)
	if o.N != 0 {
		width = len(h.digits) >> o.N
	}
	fits := width > 0 && width <= maxOutputs/digitBits && (o.N == 0 || width<<o.N == len(h.digits))
	if !fits || (o.Form != "" && o.Form != Hex) {
		return lookupTable{}, h.rows[0][0].Errorf("one run of %d digits does not show where each value of the S-box "+
			"ends; set them apart, or if they are hex give the number of input bits with --n", len(h.digits))
	}

	table := lookupTable{form: fmt.Sprintf("in hex, with %d of the digits for each value", width)}
	for group := range slices.Chunk(h.digits, width) {
		value, _ := (&cell{digits: group}).number(16)
		table.values = append(table.values, value)
	}
	return table, nil
}

// binary reads an S-box whose digits are all 0 or 1. Each row is one value, or else each cell is.
func (h *numberSheet) binary(in *input) (lookupTable, error) {
	words := slices.Concat(h.rows...)
	cellsAreBits := len(h.digits) == h.count
	if rowsAreValues := len(h.rows) > 1 && (cellsAreBits || h.otherWidth); rowsAreValues {
		words = words[:0]
		for _, row := range h.rows {
			words = append(words, sheetCell{Position: row[0].Position, start: row[0].start, end: row[len(row)-1].end})
		}
	}

	width := words[0].end
	if mayBeTables := width > len(words) && isPowerOfTwo(width) && in.N == 0; mayBeTables || width > maxOutputs {
		return lookupTable{}, words[0].Errorf("%d values of %d bits each are hardly an S-box, "+
			"which has a row for each input", len(words), width)
	}
	table := lookupTable{outputs: width, form: "in rows of bits, the high one first"}
	for _, word := range words {
		if word.end-word.start != width {
			return lookupTable{}, word.Errorf("this value has %d bits, and the first has %d",
				word.end-word.start, width)
		}
		value, _ := h.cell(word).number(2)
		table.values = append(table.values, value)
	}
	return table.withoutInputs(), nil
}

// withoutInputs drops the high bits of all values if they count upwards, since they are then the inputs.
func (t lookupTable) withoutInputs() lookupTable {
	outputs := t.outputs - log2Up(len(t.values))
	const fewestRows = 4
	if outputs < 1 || len(t.values) < fewestRows {
		return t
	}
	for x, value := range t.values {
		if value>>outputs != uint64(x) {
			return t
		}
	}

	for x := range t.values {
		t.values[x] &= 1<<outputs - 1
	}
	t.outputs = outputs
	t.form = "in rows of an input and its output bits, the high ones first"
	return t
}

// numbers reads each cell in the given base, and leaves out the inputs that the table has beside the values.
// n is the number of input bits, or zero if it was not given.
func (h *numberSheet) numbers(base uint64, n int) (lookupTable, error) {
	var rows [][]uint64
	for _, cells := range h.rows {
		var row []uint64
		for _, c := range cells {
			value, ok := h.cell(c).number(base)
			if !ok {
				return lookupTable{}, c.Errorf("this value has over %d bits, which is the limit", maxOutputs)
			}
			row = append(row, value)
		}
		rows = append(rows, row)
	}

	table := lookupTable{values: slices.Concat(rows...), form: "in decimal"}
	if base == 16 || h.prefixed {
		table.form = "in hex"
	}
	if allAreValues := isPermutation(table.values) || (n != 0 && h.count == 1<<n); allAreValues {
		return table, nil
	}

	if values := besideInputs(rows); values != nil {
		table.values = values
		table.form += ", with its inputs beside the values"
		return table, nil
	}
	notPermutation := func(row []uint64) bool { return !isPermutation(row) }
	if len(rows) > 1 && !slices.ContainsFunc(rows, notPermutation) {
		table.warnings = []string{fmt.Sprintf("the %d rows are joined into one S-box, with %d input bits "+
			"(--n %[2]d confirms that); if each line is an S-box of its own, give --each-line",
			len(rows), log2Up(h.count))}
	}
	return table, nil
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
		}
		if !isPermutation(inputs) {
			return nil
		}
		values = make([]uint64, len(rows))
		for _, row := range rows {
			values[row[0]] = row[1]
		}
	}
	return values
}

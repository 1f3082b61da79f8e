package forms

import (
	"slices"
	"strings"

	"polarsearch/host/internal/function/forms/cells"
)

// eachNamedCell reads a table that lies on its side, as a cipher's specification prints one: each row has a name,
// and holds what a column would. Rows of one name go on with each other. It calls use with the number of the
// row's name and each cell, and returns the names. Unless there are two or more, the text is of another form.
func eachNamedCell(in *input, use func(row int, c *cells.Cell) error) (names []string, err error) {
	const mostCells = 1 << 16
	if in.isLine {
		return nil, errUnlike
	}
	row := -1
	begin := func(name string) {
		row = slices.Index(names, name)
		if row < 0 {
			row = len(names)
			names = append(names, name)
		}
	}
	if name := in.Heading.Name(); name != "" {
		in.takeLabel()
		begin(name)
	}

	r := cells.NewReader(in.s)
	r.RowName = begin
	err = r.Each(func(c *cells.Cell) error {
		if row < 0 || len(names) > maxColumnBits || r.Count > mostCells || len(c.Digits) > maxColumnBits {
			return errUnlike
		}
		return use(row, c)
	})

	// A name that is hex is more likely the first of some values.
	isName := func(name string) bool { return strings.Trim(name, "0123456789abcdefABCDEF") != "" }
	if len(names) < 2 || !slices.ContainsFunc(names, isName) || r.Count < 2*len(names) {
		return nil, errUnlike
	}
	return names, err
}

// parseNamedRows reads a function whose inputs and values stand in named rows.
func parseNamedRows(in *input) (*parsed, error) {
	h := &sheet{named: true}
	names, err := eachNamedCell(in, func(row int, c *cells.Cell) error {
		for len(h.columns) <= row {
			h.columns = append(h.columns, &column{})
		}
		h.columns[row].add(c)
		h.last = c.Position
		return nil
	})
	if err != nil {
		return nil, err
	}

	for i, name := range names {
		if i == len(h.columns) || h.columns[i].rows != h.rows() {
			return nil, h.last.Errorf("the rows %s and %s differ in length", names[0], name)
		}
		h.columns[i].name = name
	}
	return h.function(in, h.last.Line)
}

// parseNamedValues reads an S-box that has a named row for its inputs, and one for its values.
func parseNamedValues(in *input) (*parsed, error) {
	var rows [2]numberSheet
	names, err := eachNamedCell(in, func(row int, c *cells.Cell) error {
		if row >= len(rows) {
			return c.Errorf("an S-box has a row of inputs and a row of values, and this is a third")
		}
		return rows[row].add(c)
	})
	if err != nil {
		return nil, err
	}
	if len(names) != len(rows) || rows[0].count != rows[1].count {
		return nil, in.s.Errorf("an S-box has a row of inputs and a row of as many values")
	}

	// The inputs are each number once, so they show the base unless they are few.
	for _, base := range in.basesOf(&rows[0], &rows[1]) {
		inputs, err := rows[0].flat(base)
		if err != nil || !isPermutation(inputs) {
			continue
		}
		listed, err := rows[1].flat(base)
		if err != nil {
			return nil, err
		}
		words := baseWords(base, &rows[1]) + ", with its inputs in a row above"
		p, err := in.parsedSBox(byInput(inputs, listed), 0, words)
		if err == nil && base == 10 && len(inputs) <= 10 {
			in.warnIfHex(p, &rows[1], listed)
		}
		return p, err
	}
	return nil, rows[0].rows[0][0].Errorf("the row %s does not list each input once", names[0])
}

package forms

import (
	"polarsearch/host/internal/function/forms/cells"
	"polarsearch/host/internal/function/forms/heading"
)

const rowHas = "each row has an input and its value"

// parseRows reads rows that each hold an input, as a number or as bits, and its value.
func parseRows(in *input) (*parsed, error) {
	header := in.Header
	if header == nil {
		header = heading.CommentedHeader(in.s)
	}
	switch {
	case header == nil:
		return parseBareRows(in)
	case len(header.Names) == 1:
		return nil, errUnlike
	}

	f := &sheetFiller{sheet: sheet{named: true}}
	for _, name := range header.Names {
		f.columns = append(f.columns, &column{name: name})
	}
	var err error
	if header.Delimiter != 0 {
		err = cells.EachDelimited(in.s, header.Delimiter, f.add)
	} else {
		r := cells.NewReader(in.s)
		r.AllowsText = true
		err = r.Each(f.add)
	}
	if err == nil {
		err = f.endRow()
	}
	if err != nil {
		return nil, err
	}
	// A header above one row names the values of a table.
	if f.rows() < 2 {
		return nil, errUnlike
	}
	return f.function(in, header.Line)
}

// parseBareRows is parseRows for a table with no header.
func parseBareRows(in *input) (*parsed, error) {
	f := &sheetFiller{}
	r := cells.NewReader(in.s)
	err := r.Each(f.addBare)
	if err == nil {
		err = f.endRow()
	}

	// An arrow, a bar after a run of bits, or a column of numbers shows this form. Else only a table that fits it does.
	dividesRuns := r.Divider != nil && len(f.columns) > 0 && f.columns[0].width > 1 && f.columns[0].notBits == nil
	isShown := r.Arrow != nil || dividesRuns || f.isNumbered()
	if err != nil && isShown {
		return nil, err
	}
	if err != nil || r.Count == 0 || (!isShown && f.rows() < fewestBareRows) {
		return nil, errUnlike
	}
	p, err := f.function(in, 0)
	if err != nil && !isShown {
		return nil, errUnlike
	}
	if err == nil && !isShown && len(f.columns) == 1 {
		// Eight short lines of one table hold each input once by chance, but hardly in order.
		p.unlikely = !f.inOrder
	}
	return p, err
}

// fewestBareRows is the least number of rows that can show their form with no header.
const fewestBareRows = 4

// A sheetFiller puts cells into a sheet, row by row.
type sheetFiller struct {
	sheet
	// next is the column of the next cell.
	next int
}

func (f *sheetFiller) add(c *cells.Cell) error {
	if c.BeginsRow || c.BeginsLine {
		if err := f.endRow(); err != nil {
			return err
		}
		if len(f.rowStarts) < mostPlaces {
			f.rowStarts = append(f.rowStarts, c.Position)
		}
	}
	if f.next == len(f.columns) {
		// A spreadsheet fills a row up with empty cells.
		if c.Text == "" && len(c.Digits) == 0 {
			return nil
		}
		return c.Errorf("%s, but this row has more than the %d cells of the first", rowHas, len(f.columns))
	}

	col := f.columns[f.next]
	if col.rows == maxValues {
		return c.Errorf("there are over %d rows, which is the limit", maxValues)
	}
	col.add(c)
	f.next++
	f.last = c.Position
	return nil
}

// endRow checks that the row so far has all its cells. Those at its end may be left out if their column has text.
func (f *sheetFiller) endRow() error {
	for ; f.next > 0 && f.next < len(f.columns); f.next++ {
		col := f.columns[f.next]
		if !f.named {
			return f.last.Errorf("%s, but this row ends after %d of its %d cells", rowHas, f.next, len(f.columns))
		}
		col.add(&cells.Cell{Position: f.last})
	}
	f.next = 0
	return nil
}

// addBare is add for a table with no header, whose first row gives the columns. It stops at what no such table has.
func (f *sheetFiller) addBare(c *cells.Cell) error {
	inFirstRow := len(f.columns) == 0 || (len(f.rowStarts) == 1 && !c.BeginsRow && !c.BeginsLine)
	if inFirstRow {
		if len(f.columns) == maxColumnBits || len(c.Digits) > maxColumnBits {
			return errUnlike
		}
		f.columns = append(f.columns, &column{})
	} else if len(f.columns) == 1 && f.columns[0].width < 3 {
		return errUnlike
	}
	if err := f.add(c); err != nil {
		return err
	}

	col := f.columns[f.next-1]
	if mayBeNumber := f.next == 1 && (inFirstRow || len(f.columns) == 2); mayBeNumber {
		return col.notNumber
	}
	return col.notBits
}

// isNumbered reports whether each row has a number and one more cell, and there are enough to tell.
func (h *sheet) isNumbered() bool {
	return len(h.columns) == 2 && h.columns[0].notBits != nil && h.columns[1].width == 1 && h.rows() >= fewestBareRows
}

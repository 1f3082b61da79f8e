package cells

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"polarsearch/host/internal/function/forms/scan"
)

// This file reads the rows below a header. Their cells may hold any text, since a further column may have notes.

// longestText is the most bytes of such a cell.
const longestText = 1 << 12

var errLongText = fmt.Errorf("this cell has over %d bytes, which is the limit", longestText)

// readText makes a cell that has turned out to be no number one of text, which runs to the next space.
func (c *Cell) readText(s *scan.Scanner) error {
	written := []byte(c.start())
	for s.C != ' ' && !s.AtLineEnd() {
		if len(written) >= longestText {
			return c.Errorf("%w", errLongText)
		}
		written = utf8.AppendRune(written, s.C)
		s.Next()
	}
	c.setText(written)
	return nil
}

func (c *Cell) setText(written []byte) {
	c.Text = string(written)
	c.Digits = c.Digits[:0]
	c.Traits = Traits{BeginsRow: c.BeginsRow, BeginsLine: c.BeginsLine}
}

// EachDelimited calls use for every cell in the rest of the input, whose cells end at the delimiter as in CSV.
// It passes over the rows that have only empty cells.
func EachDelimited(s *scan.Scanner, delimiter rune, use func(*Cell) error) error {
	r := &delimitedReader{s: s, delimiter: delimiter}
	for ; s.C != scan.End; s.Next() {
		if err := r.readRow(use); err != nil {
			return err
		}
	}
	return nil
}

type delimitedReader struct {
	s         *scan.Scanner
	delimiter rune
	cell      Cell
	// written holds the text of the current cell, without its quotes.
	written []byte
}

func (r *delimitedReader) atDelimiter() bool {
	return r.s.C == r.delimiter || (r.delimiter == '\t' && r.s.AtTab())
}

// readRow reads up to the end of the line.
func (r *delimitedReader) readRow(use func(*Cell) error) error {
	if !scan.IsDigit(r.s.C) && r.skipEmptyRow() {
		return nil
	}
	for first := true; ; first = false {
		r.cell.reset(r.s.Position)
		r.cell.BeginsRow = first
		if err := r.readCell(); err != nil {
			return err
		}
		if err := use(&r.cell); err != nil {
			return err
		}
		if r.s.AtLineEnd() {
			return nil
		}
		r.s.Next()
	}
}

func (r *delimitedReader) skipEmptyRow() bool {
	ahead := r.s.Fork()
	for ahead.C == ' ' || ahead.C == '"' || ahead.C == r.delimiter {
		ahead.Next()
	}
	if !ahead.AtLineEnd() {
		return skipRule(r.s)
	}
	for !r.s.AtLineEnd() {
		r.s.Next()
	}
	return true
}

var decimalDigits = scan.ClassOf("0123456789")

// readCell reads up to the next delimiter or line break that is not in quotes.
func (r *delimitedReader) readCell() error {
	s := r.s
	c := &r.cell
	if scan.IsDigit(s.C) && r.delimiter == ',' && s.Peek() == ',' {
		return c.read(s)
	}
	c.Digits = s.TakeRun(c.Digits, decimalDigits, longestText)
	if onlyDigits := len(c.Digits) > 0 && (r.atDelimiter() || s.AtLineEnd()); onlyDigits {
		_, c.Bits = Classify(c.Digits)
		return nil
	}

	r.written = append(r.written[:0], c.Digits...)
	c.Digits = c.Digits[:0]
	quoted := false
	for ; s.C != scan.End && (quoted || (s.C != '\n' && !r.atDelimiter())); s.Next() {
		switch {
		case len(r.written) >= longestText:
			return r.cell.Errorf("%w", errLongText)
		case s.C == '"':
			quoted = !quoted
		case s.C != ' ' || len(r.written) > 0:
			r.written = utf8.AppendRune(r.written, s.C)
		}
	}
	if quoted {
		return r.cell.Errorf("the quote in this cell is never closed")
	}
	r.parse()
	return nil
}

// parse makes the cell the number that is written in it, or else its text.
func (r *delimitedReader) parse() {
	c := &r.cell
	// A comma within a cell is a decimal one, and a spreadsheet puts an apostrophe before digits to keep their zeros.
	written := bytes.TrimSpace(r.written)
	number := bytes.Replace(bytes.Trim(written, "'"), []byte(","), []byte("."), 1)
	s := scan.NewLine(number, c.Line)
	if err := c.read(s); err != nil || s.C != scan.End {
		c.setText(written)
	}
}

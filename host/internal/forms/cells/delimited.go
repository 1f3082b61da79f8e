package cells

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"polarsearch/host/internal/forms/scan"
)

// This file reads the rows below a header. Their cells may hold any text, since a further column may have notes.

// longestText is the most bytes of such a cell.
const longestText = 1 << 12

var errLongText = fmt.Errorf("this cell has over %d bytes, which is the limit", longestText)

// readText makes a cell that has turned out to be no number one of text, which runs to the next space.
func (c *Cell) readText(s *scan.Scanner) error {
	written := []byte(strings.Trim(c.String(), `"`))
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
	*c = Cell{Position: c.Position, Text: string(written), Digits: c.Digits[:0], BeginsRow: c.BeginsRow}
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
		r.cell = Cell{Position: r.s.Position, Digits: r.cell.Digits[:0], BeginsRow: first}
		if err := r.readWritten(); err != nil {
			return err
		}
		r.parse()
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

// readWritten reads up to the next delimiter or line break that is not in quotes.
func (r *delimitedReader) readWritten() error {
	s := r.s
	r.written = r.written[:0]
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
	return nil
}

// parse makes the cell the number that is written in it, or else its text.
func (r *delimitedReader) parse() {
	c := &r.cell
	isOther := func(b byte) bool { return !scan.IsDigit(rune(b)) }
	if onlyDigits := len(r.written) > 0 && !slices.ContainsFunc(r.written, isOther); onlyDigits {
		c.Digits = append(c.Digits, r.written...)
		c.Letters, c.Bits = Classify(c.Digits)
		return
	}

	// A comma within a cell is a decimal one, and a spreadsheet puts an apostrophe before digits to keep their zeros.
	written := bytes.TrimSpace(r.written)
	number := bytes.Replace(bytes.Trim(written, "'"), []byte(","), []byte("."), 1)
	s := scan.NewLine(number, c.Line)
	if err := c.read(s); err != nil || s.C != scan.End {
		c.setText(written)
	}
}

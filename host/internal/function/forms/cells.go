package forms

import (
	"math"
	"strconv"
	"strings"

	"polarsearch/host/internal/function/forms/scan"
	"polarsearch/host/internal/sys/lazy"
)

// A cell is one whole number of a table or a list. Whether it is decimal, hex or bits is for its user to say.
type cell struct {
	scan.Position

	// digits are valid until the next cell is read. They have no sign, 0x or fraction.
	digits []byte

	negative, prefixed bool
	// letters is set if a digit is one, and bits if all are 0 or 1.
	letters, bits bool

	// beginsRow is set for the first cell of a line, or of a list in brackets.
	beginsRow bool
}

// isValue reports whether the cell is 0, 1 or −1.
func (c *cell) isValue() bool { return c.bits && len(c.digits) == 1 && !c.prefixed }

// padded reports whether the cell has a leading zero, which no decimal number has.
func (c *cell) padded() bool { return len(c.digits) > 1 && c.digits[0] == '0' }

// number returns the cell's value in the given base, or in hex if it has 0x. It reports whether there is one.
func (c *cell) number(base uint64) (value uint64, ok bool) {
	if c.prefixed {
		base = 16
	}
	for _, digit := range c.digits {
		d, _ := hexValue(rune(digit))
		if d >= base || value > (math.MaxUint64-d)/base {
			return 0, false
		}
		value = value*base + d
	}
	return value, !c.negative
}

// A cellReader reads numbers as programs and spreadsheets print them: in lines, or in lists that may be nested.
type cellReader struct {
	*scan.Scanner
	cell cell

	// count is the number of cells so far, and depth the number of brackets around each.
	count, depth int
	open         []rune

	// rowEnded is set from the end of a row to the next cell.
	rowEnded bool
	// wrapped is set in R's print of a vector, whose lines begin with the index of their first value.
	wrapped bool

	// decorated is set once there was more than the reader of digits knows, such as a sign or a second list.
	decorated bool
	// anyComma is set once there was a comma or a semicolon.
	anyComma bool
	// anyArrow is set once there was an arrow or a colon, which leads from an input to its value.
	anyArrow bool
}

// longestCell is in digits. A whole S-box may be one cell.
const longestCell = 1 << 20

var (
	// truth matches a truth value as Python, Magma or a spreadsheet writes it.
	truth = lazy.Regexp(`^(True|False|true|false|TRUE|FALSE)\b`)
	// universe matches the "GF(2) |" with which Magma begins a list.
	universe = lazy.Regexp(`^(GF\(2\)|Integers\(2?\)|[A-Za-z]\w*)[ \t]*\|`)
	// argument matches what NumPy and Sage put in a call beside the list.
	argument = lazy.Regexp(`^(dtype *= *['"]?[\w.]+['"]?|shape=\([\d, ]*\)|(GF\(2\)|ZZ) *,)`)
	// scalar matches one number as NumPy prints it within a list, and captures the number.
	scalar = lazy.Regexp(`^np\.(?:\w+\((-?[01])(?:\.0)?\)|(True|False)_)`)
	// rowIndex matches the index with which R begins a line, and captures it and the comma of a matrix.
	rowIndex = lazy.Regexp(`^\[(\d+)(,?)\] +[-\dTF]`)
	// rowLayout matches LaTeX's end of a row.
	rowLayout = lazy.Regexp(`^\\(\\|hline|(top|mid|bottom)rule|end\{(tabular|array)\})`)
	// fraction matches what follows the whole part of a floating-point number.
	fraction = lazy.Regexp(`^\.\d*([eE][-+]?\d+)?`)
)

// longestMark bounds the text that the patterns above look at.
const longestMark = 48

// truthWord returns the truth value that begins at the current character, or "" if none does.
func truthWord(s *scan.Scanner) string {
	// Testing two letters spares the pattern for nearly every group.
	first := lowerCase(s.C)
	second := lowerCase(rune(s.Peek()))
	if mayBe := (first == 't' && second == 'r') || (first == 'f' && second == 'a'); !mayBe {
		return ""
	}
	return truth().FindString(s.Rest(len("false")))
}

// skipUniverse passes over Magma's "GF(2) |", if that comes next.
func skipUniverse(s *scan.Scanner) {
	s.SkipSpace()
	if scan.IsLetter(s.C) {
		s.Skip(universe().FindString(s.Rest(longestMark)))
	}
}

// skipArgument passes over one such as "dtype=uint8", and reports whether there was one.
func skipArgument(s *scan.Scanner) bool {
	if !strings.ContainsRune("dsGZ", s.C) {
		return false
	}
	found := argument().FindString(s.Rest(longestMark))
	s.Skip(found)
	return found != ""
}

func newCellReader(s *scan.Scanner) *cellReader { return &cellReader{Scanner: s, rowEnded: true} }

// each calls use for every cell in the rest of the input.
func (r *cellReader) each(use func(*cell) error) error {
	for {
		found, err := r.next()
		if err != nil || !found {
			return err
		}
		if err := use(&r.cell); err != nil {
			return err
		}
	}
}

// next reads a cell, and reports whether there was one.
func (r *cellReader) next() (bool, error) {
	for {
		switch c := r.C; {
		case c == ' ':
			r.Next()
		case scan.IsDigit(c):
			return true, r.readCell()
		case c == ',' || c == ';':
			r.anyComma = true
			r.Next()
		case c == '\n':
			r.rowEnded = r.rowEnded || (len(r.open) == 0 && !r.wrapped)
			r.Next()
		case c == scan.End && len(r.open) > 0:
			return false, stillOpen(r.Scanner, r.open[len(r.open)-1])
		case c == scan.End:
			return false, nil
		default:
			isMark, err := r.mark()
			if err != nil {
				return false, err
			}
			if !isMark {
				return true, r.readCell()
			}
		}
	}
}

// mark passes over what stands between cells, and reports whether there was any such thing.
func (r *cellReader) mark() (bool, error) {
	c := r.C
	switch {
	case scan.ClosingOf(c) != 0:
		return true, r.openBracket()
	case len(r.open) > 0 && c == scan.ClosingOf(r.open[len(r.open)-1]):
		r.open = r.open[:len(r.open)-1]
		r.rowEnded = true
		r.Next()
		return true, nil
	case scan.IsQuote(c):
		r.Next()
		return true, nil
	case len(r.open) > 0:
		found := skipArgument(r.Scanner)
		r.decorated = r.decorated || found
		return found, nil
	}

	divider := ""
	switch {
	case strings.ContainsRune("|&→", c) || (c == ':' && r.Peek() == ' '):
		divider = string(c)
	case c == '-' && r.Peek() == '>':
		divider = "->"
	case c == '\\':
		divider = rowLayout().FindString(r.Rest(longestMark))
	}
	if r.rowEnded && strings.ContainsRune("-+=|", c) && !scan.IsDigit(rune(r.Peek())) {
		if line := r.Fork().TakeLine(longestTitle); rule().MatchString(line) {
			r.TakeLine(longestTitle)
			r.decorated = true
			return true, nil
		}
	}
	r.Skip(divider)
	r.anyArrow = r.anyArrow || divider == ":" || divider == "→" || divider == "->"
	r.decorated = r.decorated || divider != ""
	return divider != "", nil
}

// openBracket reads an opening bracket, or the index with which R begins a line.
func (r *cellReader) openBracket() error {
	if mayBeIndex := r.C == '[' && len(r.open) == 0 && r.depth == 0; mayBeIndex {
		if match := rowIndex().FindStringSubmatch(r.Rest(longestMark)); match != nil {
			r.wrapped = match[2] == ""
			if r.wrapped && match[1] != strconv.Itoa(r.count+1) {
				return r.Errorf("this line begins at value %s, but %d values came before it", match[1], r.count)
			}
			r.decorated = true
			r.Skip("[" + match[1] + match[2] + "]")
			return nil
		}
	}

	if len(r.open) == maxOpen {
		return r.Errorf("over %d brackets are open, which is the limit", maxOpen)
	}
	r.decorated = r.decorated || r.count > 0
	r.open = append(r.open, r.C)
	r.rowEnded = true
	isSquare := r.C == '['
	r.Next()
	if isSquare {
		skipUniverse(r.Scanner)
	}
	return nil
}

// readCell reads the cell that begins at the current character.
func (r *cellReader) readCell() error {
	c := &r.cell
	*c = cell{Position: r.Position, digits: c.digits[:0], bits: true, beginsRow: r.rowEnded}
	if r.count == 0 {
		r.depth = len(r.open)
	}
	if r.depth != len(r.open) {
		return r.Stray(tableHasEnded)
	}

	if err := r.readNumber(); err != nil {
		return err
	}
	r.rowEnded = false
	r.count++
	return nil
}

func (r *cellReader) readNumber() error {
	c := &r.cell
	if !scan.IsDigit(r.C) && r.readWord() {
		return nil
	}
	signed := r.C == '-' || r.C == '−' || r.C == '–' || r.C == '+'
	if signed {
		c.negative = r.C != '+'
		r.Next()
	}
	if r.C == '0' && lowerCase(rune(r.Peek())) == 'x' {
		c.prefixed = true
		r.Skip("0x")
	}

	for {
		value, isDigit := hexValue(r.C)
		if !isDigit {
			break
		}
		if len(c.digits) == longestCell {
			return c.Errorf("this number has over %d digits", longestCell)
		}
		c.digits = append(c.digits, byte(r.C))
		c.letters = c.letters || value > 9
		c.bits = c.bits && value <= 1
		r.Next()
	}

	switch {
	case len(c.digits) == 0 && (r.C == '…' || (r.C == '.' && r.Peek() == '.')):
		r.decorated = true
		return r.Errorf("these dots stand for values that were left out; print or save the whole table")
	case len(c.digits) == 0 || (signed && c.letters):
		return r.Stray("expected a number")
	case r.C == '.' && !c.letters && !c.prefixed:
		if err := r.readFraction(); err != nil {
			return err
		}
	}
	// Without this, 1-1 would be two cells, and 1x2 would begin as one.
	if r.C == '-' && r.Peek() != '>' || r.C == '+' || scan.IsLetter(r.C) {
		return r.Stray("expected a comma or a space after the number")
	}
	r.decorated = r.decorated || signed
	c.negative = c.negative && string(c.digits) != "0"
	return nil
}

// readWord reads a truth value or one of NumPy's scalars, and reports whether there was one.
func (r *cellReader) readWord() bool {
	written := truthWord(r.Scanner)
	value := written
	if r.C == 'n' {
		match := scalar().FindStringSubmatch(r.Rest(longestMark))
		if match == nil {
			return false
		}
		written = match[0]
		value = match[1] + match[2]
		r.decorated = true
	}
	if written == "" {
		return false
	}

	digit := byte('1')
	if value == "0" || value == "-0" || strings.EqualFold(value, "false") {
		digit = '0'
	}
	r.cell.digits = append(r.cell.digits, digit)
	r.cell.negative = value == "-1"
	r.Skip(written)
	return true
}

// readFraction reads the rest of a floating-point number, which must be a whole one.
func (r *cellReader) readFraction() error {
	c := &r.cell
	rest := fraction().FindString(r.Rest(longestMark))
	written := string(c.digits) + rest
	value, err := strconv.ParseFloat(written, 64)
	const largest = 1 << 53
	if err != nil || value != math.Trunc(value) || value >= largest {
		return c.Errorf("%.40s is no whole number", written)
	}
	r.Skip(rest)
	if scan.IsDigit(r.C) {
		return c.Errorf("this number has too many decimals")
	}

	c.digits = strconv.AppendUint(c.digits[:0], uint64(value), 10)
	c.bits = value <= 1
	r.decorated = true
	return nil
}

package forms

import (
	"bytes"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/function/forms/scan"
	"polarsearch/host/internal/sys/lazy"
)

const signsWords = "signs, with 1 for 0 and −1 for 1, f(0) first"

var (
	mentionsANF     = lazy.Regexp(`(?i)(\b|_)(anf|coeff)`)
	mentionsSupport = lazy.Regexp(`(?i)(\b|_)supp(ort)?(\b|_)`)
)

// readTable reads the function's values, or with ANFCoefficients those of its ANF.
func (in *input) readTable(first *sample) (Reading, error) {
	reading, err := in.readAnyTable(first)
	if err != nil {
		return Reading{}, err
	}

	switch {
	case in.Form == ANFCoefficients:
		reading.Func = reading.Func.ANF()
		reading.Form = "the coefficients of the ANF, as " + strings.Replace(reading.Form, "f(0)", "the constant", 1)
	case in.Form != "" || first.digits <= 1:
	case in.mentions(mentionsANF()) && first.notBits == nil:
		reading.warn("the table is read as the function's values (--input bits confirms that), but its heading " +
			"speaks of the ANF; if it lists the coefficients, give --input coefficients")
	case in.mentions(mentionsSupport()) && first.count > 1 && !first.letters:
		reading.warn("the table is read as the function's values, but its heading speaks of a support; %s",
			supportAdvice)
	}
	return reading, nil
}

// readAnyTable picks among the readers of tables.
func (in *input) readAnyTable(first *sample) (Reading, error) {
	isHex := in.Form == Hex || in.Form == HexMSB
	switch {
	case isHex:
	case isSignString(in.s):
		return in.readSignString()
	case first.isIndexed():
		return in.readIndexed()
	case len(in.columns) > 2 && in.columns[0] == "":
		return in.readValues()
	case in.Form == "" && first.isSBox():
		return Reading{}, in.s.Errorf("this lists a permutation of 0 to %d, so it is an S-box: %s%s",
			first.count-1, sboxAdvice, hexInstead(first))
	case in.Form == "" && first.isDecimal() && !in.takesDecimalAsHex(first):
		return Reading{}, first.decimalError()
	case in.Form == Signs || (!first.letters && !first.prefixed && (first.decorated || len(in.columns) > 1)):
		return in.readValues()
	case in.Form == "" && isBinaryLiteral(first):
		return Reading{}, in.s.Errorf("0b does not show whether f(0) is first or last; " +
			"write the bits alone, f(0) first")
	case in.Form == "" && first.letters && first.decorated && !first.failed && len(first.first) <= 2:
		return Reading{}, in.s.Errorf("this is a ruled table of hex numbers; if it is an S-box, %s", sboxAdvice)
	}

	d, err := readDigits(in.s)
	if err != nil {
		return Reading{}, in.withSBoxAdvice(err, first)
	}
	reading, err := in.settle(d)
	if err != nil {
		return Reading{}, in.withSBoxAdvice(err, first)
	}
	if in.Form != "" || in.N != 0 {
		return reading, nil
	}

	if first.whole && first.count == 1 && packedWidth(first.first) != 0 {
		reading.Warnings = append(reading.Warnings, packedWarning(reading.Func.N()))
	}
	onesAndTens := first.notValue != nil && first.count > 1 && first.rises() && !first.padded && !first.prefixed
	if first.isDecimal() || (onesAndTens && first.anyComma && !first.long) {
		reading.warn("the groups are joined into one table, but they could be decimal numbers: %s", supportAdvice)
	}
	return reading, nil
}

// takesDecimalAsHex reports whether groups that lack the letters a to f are hex all the same.
// Hex has such groups by chance, but hardly in rising order or with commas, as lists of numbers have them.
func (in *input) takesDecimalAsHex(first *sample) bool {
	if in.hasExtension(".hex") {
		return !first.inList && !first.decorated && (!first.otherWidth || !first.anyComma)
	}
	return first.couldBeHex() && !first.anyComma && !first.rises() && (!first.whole || isPowerOfTwo(first.digits))
}

// hexInstead returns the advice for a permutation that could also be a table in hex.
func hexInstead(first *sample) string {
	if first.otherWidth || len(first.first) == 1 || (first.inList && !first.prefixed) {
		return ""
	}
	return "; if the groups are one hex table, give --input hex"
}

// withSBoxAdvice adds to the error of a table that it may be an S-box, if it has as many numbers as one.
func (in *input) withSBoxAdvice(err error, first *sample) error {
	const fewest = 4
	if in.Form != "" || !first.whole || first.count < fewest || !isPowerOfTwo(first.count) || first.notBits == nil {
		return err
	}
	if isList := first.inList || first.anyComma || len(first.first) <= 2; !isList || first.long {
		return err
	}
	return advised(err, "if it is an S-box, "+sboxAdvice)
}

// isBinaryLiteral reports whether the input is a number such as 0b0110, whose digits would also be hex.
func isBinaryLiteral(first *sample) bool {
	const fewest = 4
	digits, found := bytes.CutPrefix(first.first, []byte("0b"))
	onlyBits := len(bytes.Trim(digits, "01")) == 0
	return found && first.count == 1 && onlyBits && len(digits) >= fewest && isPowerOfTwo(len(digits))
}

// A signTracker tells bits from signs, and refuses a mixture.
type signTracker struct {
	form           string
	zero, negative bool
}

// add takes the next digit, 0 or 1, of the given cell. It returns 1 for 1, and 0 for 0 and −1.
func (t *signTracker) add(c *cell, digit byte) (uint64, error) {
	t.zero = t.zero || digit == '0'
	t.negative = t.negative || c.negative
	switch {
	case t.zero && (t.negative || t.form == Signs):
		return 0, c.Errorf("signs are 1 and -1, and values are 0 and 1; this table has 0 among signs")
	case t.negative && t.form != "" && t.form != Signs:
		return 0, c.Errorf("-1 is a sign, but --input says %s", t.form)
	case digit == '0' || c.negative:
		return 0, nil
	}
	return 1, nil
}

func (t *signTracker) isSigns() bool { return t.negative || t.form == Signs }

// readValues reads a table of bits or signs, cell by cell.
func (in *input) readValues() (Reading, error) {
	r := newCellReader(in.s)
	g := &grid{separated: true}
	signs := signTracker{form: in.Form}
	// Only a table with a header can have a wrong row, so only that needs their places.
	keepPlaces := len(in.columns) > 1
	hasRowNames := len(in.columns) > 2 && in.columns[0] == ""

	err := r.each(func(c *cell) error {
		if c.beginsRow {
			g.endRow()
			if keepPlaces {
				g.rowStarts = append(g.rowStarts, c.Position)
			}
			if hasRowNames {
				return nil
			}
		}
		// A line may give an input as one string of bits, but an item of a list is a number.
		isString := c.bits && !c.prefixed && !c.negative && r.depth == 0
		if !c.isValue() && !isString {
			return c.Errorf("%.40q is no value: a table has 0 and 1, or the signs 1 and -1", c.digits)
		}
		g.needsInputs = g.needsInputs || !c.isValue()
		if g.count+len(c.digits) > maxCells {
			return c.Errorf("there are over %d values, and the limit is %d variables", maxCells, boolfn.MaxN)
		}

		for _, digit := range c.digits {
			bit, err := signs.add(c, digit)
			if err != nil {
				return err
			}
			g.push(bit)
			g.tally(c.Position)
		}
		return nil
	})
	if err != nil {
		return Reading{}, err
	}
	if g.count == 0 {
		return Reading{}, in.s.Errorf("there are no values")
	}
	g.endRow()
	g.isMatrix = r.depth > 0
	g.needsInputs = g.needsInputs || r.anyArrow
	if hasRowNames {
		in.columns = in.columns[1:]
	}

	if signs.isSigns() {
		g.invert()
		return in.fromGrid(g, signsWords)
	}
	return in.fromGrid(g, bitsWords)
}

// isSignString reports whether the input that comes next has nothing but the characters + and −, and separators.
func isSignString(s *scan.Scanner) bool {
	if !isSign(s.C) {
		return false
	}
	ahead := s.Fork()
	for isSign(ahead.C) || strings.ContainsRune(" \n,", ahead.C) {
		ahead.Next()
	}
	return ahead.C == scan.End
}

func isSign(c rune) bool { return c == '+' || c == '-' || c == '−' }

// readSignString reads a table such as "+++-".
func (in *input) readSignString() (Reading, error) {
	s := in.s
	if in.Form != "" && in.Form != Signs {
		return Reading{}, s.Errorf("these are signs, but --input says %s", in.Form)
	}
	g := &grid{}
	for ; s.C != scan.End; s.Next() {
		switch {
		case s.C == '\n':
			g.endRow()
		case s.C == '+':
			g.push(0)
			g.tally(s.Position)
		case isSign(s.C):
			g.push(1)
			g.tally(s.Position)
		case s.C != ' ' && s.C != ',':
			return Reading{}, s.Stray("a string of signs has only + and -")
		}
	}
	g.endRow()
	return in.fromGrid(g, "signs, with + for 0 and − for 1, f(0) first")
}

// readIndexed reads rows that each have an input, as a number, and its value.
func (in *input) readIndexed() (Reading, error) {
	const rowHas = "each row has an input and its value"
	var seen, ones bitSet
	var x uint64
	var last scan.Position
	signs := signTracker{form: in.Form}

	r := newCellReader(in.s)
	err := r.each(func(c *cell) error {
		last = c.Position
		if isInput := r.count%2 == 1; isInput != c.beginsRow {
			return c.Errorf("%s, but here is a row of another length", rowHas)
		}
		if c.beginsRow {
			var ok bool
			if x, ok = c.number(10); !ok || x > 1<<boolfn.MaxN {
				return c.Errorf("%.40s is no input of up to %d variables", c.digits, boolfn.MaxN)
			}
			if seen.has(x) {
				return c.Errorf("%s, but input %d has a row already", rowHas, x)
			}
			seen.put(x, 1)
			return nil
		}

		if !c.isValue() {
			return c.Errorf("%s, but %.40q is neither 0 nor 1", rowHas, c.digits)
		}
		bit, err := signs.add(c, c.digits[0])
		ones.put(x, bit)
		return err
	})
	if err != nil {
		return Reading{}, err
	}

	// R and spreadsheets count rows from 1.
	rows := uint64(r.count / 2)
	first := uint64(0)
	if !seen.has(0) && seen.has(rows) {
		first = 1
	}
	n := max(log2Up(int(rows)), 1)
	if r.count%2 == 1 || n > boolfn.MaxN {
		return Reading{}, last.Errorf("%s, but this one has none", rowHas)
	}

	f := boolfn.New(n)
	for x := range uint64(1) << n {
		if !seen.has(x + first) {
			return Reading{}, last.Errorf("%s, but the table ends here with no row for input %d; %s",
				rowHas, x+first, termsAdvice)
		}
		if ones.has(x+first) != signs.isSigns() {
			f.Flip(uint32(x))
		}
	}
	form := "rows of an input and its value"
	if signs.isSigns() {
		form = "rows of an input and its sign, with 1 for 0 and −1 for 1"
	}
	if first == 1 {
		form += ", with f(0) in row 1"
	}
	return Reading{Func: f, Form: form}, nil
}

package forms

import (
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/function/forms/scan"
)

const (
	// A hex digit holds four values of the function.
	digitBits     = 4
	digitsPerWord = 64 / digitBits

	maxDigits = 1 << boolfn.MaxN / digitBits

	// maxOpen is the most brackets and quotes that may be open at once.
	maxOpen = 8

	tableHasEnded = "the table has ended, and a file holds one function"
)

// An itemState follows the end of a list or a string within the table. A file holds one
// function, so a second list or string must not be joined to the first.
type itemState int

const (
	// inItem means that none has ended.
	inItem itemState = iota
	// afterString means that a string has ended. Another beside it is the same one, wrapped.
	afterString
	// afterItem means that a list has ended, or a string and a comma. Only closing brackets may follow.
	afterItem
)

// A digitReader collects a table that may yet turn out to be hex or bits.
// The input is read once, so it keeps both readings until one is ruled out.
type digitReader struct {
	*scan.Scanner

	// The grid counts the digits and their rows. It has a bit for each, as long as the digits can be bits.
	grid
	// nibbles has four bits for each digit, as long as there are few enough for hex.
	nibbles []uint64

	// notBits is the first sign that the digits are not bits, and notHex the first that
	// they are not hex. Each becomes the error if the digits must be read that way.
	notBits, notHex error

	// open holds the brackets and the quote that are open, outermost first.
	open []rune
	// closed is set once the outermost bracket has been closed.
	closed bool
	item   itemState

	// A group is a run of digits. groups counts them, and firstWidth is the length of the first.
	groups, firstWidth int
	// allSingle is set while every group has had one digit, and no 0x.
	allSingle bool
	// anyPrefixed is set once a group has had 0x, and anyLarge once one has had a value above 1.
	anyPrefixed, anyLarge bool
	// anyComma is set once a comma has come between two groups, and afterComma once one has come at all.
	anyComma, afterComma bool
}

// hexValue returns the value of a hex digit in either case, and whether c is one.
func hexValue(c rune) (uint64, bool) {
	if c >= '0' && c <= '9' {
		return uint64(c - '0'), true
	}
	c = lowerCase(c)
	return uint64(c - 'a' + 10), c >= 'a' && c <= 'f'
}

// lowerCase returns an ASCII letter in lower case. It makes no other character such a letter.
func lowerCase(c rune) rune { return c | ('a' - 'A') }

// readDigits reads the rest of the input as hex or bits.
func readDigits(s *scan.Scanner) (*digitReader, error) {
	d := &digitReader{Scanner: s, item: inItem, allSingle: true}
	s.SkipSpace()
	for s.C != scan.End {
		if err := d.token(); err != nil {
			return nil, err
		}
		if newLine := s.SkipSpace(); newLine {
			d.endRow()
			d.wrapped = d.wrapped || (d.count > 0 && d.inList())
		}
	}
	d.endRow()

	if len(d.open) > 0 {
		return nil, stillOpen(s, d.innermost())
	}
	if d.count == 0 {
		return nil, s.Errorf("there are no digits")
	}
	d.separated = d.groups > d.rows
	return d, nil
}

func stillOpen(s *scan.Scanner, bracket rune) error {
	return s.Errorf("the input ends with %q still open; is it cut short?", bracket)
}

// innermost returns the bracket or quote that was opened last, or 0 if none is open.
func (d *digitReader) innermost() rune {
	if len(d.open) == 0 {
		return 0
	}
	return d.open[len(d.open)-1]
}

func (d *digitReader) inString() bool { return len(d.open) > 0 && scan.IsQuote(d.innermost()) }

func (d *digitReader) inList() bool { return len(d.open) > 0 && !scan.IsQuote(d.innermost()) }

// hasEnded reports whether the current character would begin a second table.
func (d *digitReader) hasEnded() bool {
	return d.closed || (d.item == afterItem && !strings.ContainsRune("])}", d.C))
}

// token reads one group of digits, or one mark.
func (d *digitReader) token() error {
	if d.C == ',' || d.C == ';' {
		if d.item == afterString {
			d.item = afterItem
		}
		if matlabRow := d.C == ';' && d.innermost() == '['; matlabRow {
			d.endRow()
		}
		d.afterComma = true
		d.Next()
		return nil
	}
	if d.item == afterItem && skipArgument(d.Scanner) {
		return nil
	}
	if d.hasEnded() {
		return d.Stray(tableHasEnded)
	}

	// "False" begins with a hex digit, so it is tried first.
	if word := truthWord(d.Scanner); word != "" {
		return d.truthValue(word)
	}
	if _, isDigit := hexValue(d.C); isDigit {
		return d.group()
	}
	return d.mark()
}

// mark reads a quote or a bracket.
func (d *digitReader) mark() error {
	opens := scan.IsQuote(d.C) || scan.ClosingOf(d.C) != 0
	closing := scan.ClosingOf(d.innermost())

	switch {
	case scan.IsQuote(d.C) && d.inString():
		d.close()
		// One value in quotes is an item of the list that is the table, and not a table itself.
		if !d.allSingle {
			d.item = afterString
		}
	case opens && len(d.open) < maxOpen:
		d.open = append(d.open, d.C)
		d.Next()
		if d.innermost() == '[' {
			skipUniverse(d.Scanner)
		}
	case closing != 0 && d.C == closing:
		d.close()
		d.closed = len(d.open) == 0
		d.item = afterItem
	case d.C == '-' && d.allSingle && !d.anyLarge:
		return d.Stray("a table of signs has only 1 and -1; if it is one, give --input signs")
	default:
		return d.Stray("a table has hex digits, or the values 0 and 1")
	}
	return nil
}

// close passes over the mark that closes the innermost bracket or quote.
func (d *digitReader) close() {
	d.open = d.open[:len(d.open)-1]
	d.Next()
}

// truthValue reads the given word as one bit.
func (d *digitReader) truthValue(word string) error {
	if d.notHex == nil {
		d.notHex = d.Errorf("this is a truth value, not hex")
	}

	var value uint64
	if strings.EqualFold(word, "true") {
		value = 1
	}
	if err := d.add(value); err != nil {
		return err
	}
	d.groups++
	d.Skip(word)
	return nil
}

// group reads one run of digits, which may begin with 0x.
func (d *digitReader) group() error {
	start := d.Position
	prefixed := d.C == '0' && lowerCase(rune(d.Peek())) == 'x'
	if prefixed {
		d.Skip("0x")
		if d.notBits == nil {
			d.notBits = start.Errorf("0x marks hex, not bits")
		}
	}

	width, err := d.run()
	if err != nil {
		return err
	}
	if width == 0 {
		return d.Stray("0x needs digits after it")
	}

	d.groups++
	d.anyComma = d.anyComma || (d.afterComma && d.groups > 1)
	if d.groups == 1 {
		d.firstWidth = width
	}
	if width > 1 || prefixed {
		d.allSingle = false
	}
	if err := d.checkGroup(start, width, prefixed); err != nil {
		return err
	}
	if prefixed {
		d.anyPrefixed = true
	}
	return nil
}

// run reads the digits of one group, and returns their number.
func (d *digitReader) run() (width int, err error) {
	// Only whether the group's value passes 1 matters, so it stops growing at 2.
	var number uint64
	for {
		value, isDigit := hexValue(d.C)
		if isDigit {
			if err := d.add(value); err != nil {
				return 0, err
			}
			number = min(16*number+value, 2)
			width++
		} else if !d.atJoiner() {
			break
		}
		d.Next()
	}

	if number > 1 {
		d.anyLarge = true
	}
	return width, nil
}

// atJoiner reports whether the current character only sets digits apart, as in 6c_a0 and 6c:a0.
// A colon with a space after it ends the address of a hex dump, which is no part of a table.
func (d *digitReader) atJoiner() bool {
	return d.C == '_' || (d.C == ':' && strings.TrimSpace(d.Ahead(1)) != "")
}

// checkGroup refuses a group that could be a number, since joining its digits to the others would change it.
func (d *digitReader) checkGroup(start scan.Position, width int, prefixed bool) error {
	if prefixed && d.anyPrefixed && width != d.firstWidth {
		return start.Errorf("this group has %d digits and the first has %d; write each with its leading zeros",
			width, d.firstWidth)
	}
	if !d.inList() {
		return nil
	}
	if d.groups > 1 && prefixed != d.anyPrefixed {
		return start.Errorf("only some items of this list have 0x")
	}
	if prefixed {
		return nil
	}

	if width > 1 || d.notBits != nil {
		return start.Errorf("a list holds the values 0 and 1, with commas or spaces between; for hex, use quotes or 0x")
	}
	if d.notHex == nil {
		d.notHex = start.Errorf("this is a list of values, not hex")
	}
	return nil
}

// add appends the current digit, which has the given value, to each reading that is still possible.
func (d *digitReader) add(value uint64) error {
	if value > 1 && d.notBits == nil {
		d.notBits = d.Errorf("%q is neither 0 nor 1", d.C)
	}
	fitsBits := d.notBits == nil && d.count < maxCells
	fitsHex := d.count < maxDigits
	if !fitsBits && !fitsHex {
		return d.Errorf("there are over %d digits, and the limit is %d variables", d.count, boolfn.MaxN)
	}

	if fitsHex {
		if d.count%digitsPerWord == 0 {
			d.nibbles = append(d.nibbles, 0)
		}
		d.nibbles[d.count/digitsPerWord] |= value << digitShift(d.count)
	}

	if fitsBits {
		d.push(value)
	}
	d.tally(d.Position)
	return nil
}

// digitShift returns where hex digit i lies within its word.
func digitShift(i int) int { return i % digitsPerWord * digitBits }

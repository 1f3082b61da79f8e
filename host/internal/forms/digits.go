package forms

import (
	"regexp"
	"strings"

	"polarsearch/core/boolfn"
)

const (
	// A hex digit holds four values of the function.
	digitBits     = 4
	digitsPerWord = 64 / digitBits

	maxBits   = 1 << boolfn.MaxN
	maxDigits = maxBits / digitBits

	// maxOpen is the most brackets and quotes that may be open at once.
	maxOpen = 8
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
	*scanner

	// count is the number of digits, and lines the number of lines that have any.
	count, lines int
	// last is the position of the latest digit.
	last position

	// binary has one bit for each digit, as long as the digits can be bits.
	binary []uint64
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
}

var (
	// truth matches a truth value as Python, Magma or a spreadsheet writes it.
	truth = regexp.MustCompile(`^(True|False|true|false|TRUE|FALSE)\b`)
	// universe matches the "GF(2) |" with which Magma begins a list.
	universe = regexp.MustCompile(`^(GF\(2\)|Integers\(2?\)|[A-Za-z]\w*)[ \t]*\|`)
)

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

func readDigits(s *scanner, o Options) (*boolfn.Func, string, error) {
	d := &digitReader{scanner: s, item: inItem, allSingle: true}
	s.skipSpace()
	for s.c != end {
		if err := d.token(); err != nil {
			return nil, "", err
		}
		s.skipSpace()
	}

	if len(d.open) > 0 {
		return nil, "", s.errorf("the input ends with %q still open; is it cut short?", d.innermost())
	}
	if d.count == 0 {
		return nil, "", s.errorf("there are no digits")
	}
	return d.function(o)
}

// innermost returns the bracket or quote that was opened last, or 0 if none is open.
func (d *digitReader) innermost() rune {
	if len(d.open) == 0 {
		return 0
	}
	return d.open[len(d.open)-1]
}

func (d *digitReader) inString() bool { return len(d.open) > 0 && isQuote(d.innermost()) }

func (d *digitReader) inList() bool { return len(d.open) > 0 && !isQuote(d.innermost()) }

// hasEnded reports whether the current character would begin a second table.
func (d *digitReader) hasEnded() bool {
	return d.closed || (d.item == afterItem && !strings.ContainsRune("])}", d.c))
}

// truthWord returns the truth value that begins at the current character, or "" if none does.
func (d *digitReader) truthWord() string {
	// Testing the first letter spares the pattern for nearly every group.
	if first := lowerCase(d.c); first != 't' && first != 'f' {
		return ""
	}
	return truth.FindString(d.rest(len("false")))
}

// token reads one group of digits, or one mark.
func (d *digitReader) token() error {
	if d.c == ',' || d.c == ';' {
		if d.item == afterString {
			d.item = afterItem
		}
		d.next()
		return nil
	}
	if d.hasEnded() {
		return d.stray("the table has ended, and a file holds one function")
	}

	// "False" begins with a hex digit, so it is tried first.
	if word := d.truthWord(); word != "" {
		return d.truthValue(word)
	}
	if _, isDigit := hexValue(d.c); isDigit {
		return d.group()
	}
	return d.mark()
}

// mark reads a quote or a bracket.
func (d *digitReader) mark() error {
	opens := isQuote(d.c) || closingOf(d.c) != 0
	closing := closingOf(d.innermost())

	switch {
	case isQuote(d.c) && d.inString():
		d.close()
		// One value in quotes is an item of the list that is the table, and not a table itself.
		if !d.allSingle {
			d.item = afterString
		}
	case opens && len(d.open) < maxOpen:
		d.open = append(d.open, d.c)
		d.next()
		if d.innermost() == '[' {
			const longestUniverse = 40
			d.skipSpace()
			d.skip(universe.FindString(d.rest(longestUniverse)))
		}
	case closing != 0 && d.c == closing:
		d.close()
		d.closed = len(d.open) == 0
		d.item = afterItem
	case d.c == '-' || d.c == '.':
		return d.stray("write the values as 0 and 1, not as signs or decimals")
	default:
		return d.stray("a table has hex digits, or the values 0 and 1")
	}
	return nil
}

// close passes over the mark that closes the innermost bracket or quote.
func (d *digitReader) close() {
	d.open = d.open[:len(d.open)-1]
	d.next()
}

// truthValue reads the given word as one bit.
func (d *digitReader) truthValue(word string) error {
	if d.notHex == nil {
		d.notHex = d.errorf("this is a truth value, not hex")
	}

	var value uint64
	if strings.EqualFold(word, "true") {
		value = 1
	}
	if err := d.add(value); err != nil {
		return err
	}
	d.groups++
	d.skip(word)
	return nil
}

// group reads one run of digits, which may begin with 0x.
func (d *digitReader) group() error {
	start := d.position
	prefixed := d.c == '0' && strings.EqualFold(d.ahead(1), "x")
	if prefixed {
		d.skip("0x")
		if d.notBits == nil {
			d.notBits = start.errorf("0x marks hex, not bits")
		}
	}

	width, err := d.run()
	if err != nil {
		return err
	}
	if width == 0 {
		return d.stray("0x needs digits after it")
	}

	d.groups++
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
		value, isDigit := hexValue(d.c)
		if isDigit {
			if err := d.add(value); err != nil {
				return 0, err
			}
			number = min(16*number+value, 2)
			width++
		} else if !d.atJoiner() {
			break
		}
		d.next()
	}

	if number > 1 {
		d.anyLarge = true
	}
	return width, nil
}

// atJoiner reports whether the current character only sets digits apart, as in 6c_a0 and 6c:a0.
// A colon with a space after it ends the address of a hex dump, which is no part of a table.
func (d *digitReader) atJoiner() bool {
	return d.c == '_' || (d.c == ':' && strings.TrimSpace(d.ahead(1)) != "")
}

// checkGroup refuses a group that could be a number, since joining its digits to the others would change it.
func (d *digitReader) checkGroup(start position, width int, prefixed bool) error {
	if prefixed && d.anyPrefixed && width != d.firstWidth {
		return start.errorf("this group has %d digits and the first has %d; write each with its leading zeros",
			width, d.firstWidth)
	}
	if !d.inList() {
		return nil
	}
	if d.groups > 1 && prefixed != d.anyPrefixed {
		return start.errorf("only some items of this list have 0x")
	}
	if prefixed {
		return nil
	}

	if width > 1 || d.notBits != nil {
		return start.errorf("a list holds the values 0 and 1, with commas or spaces between; for hex, use quotes or 0x")
	}
	if d.notHex == nil {
		d.notHex = start.errorf("this is a list of values, not hex")
	}
	return nil
}

// add appends the current digit, which has the given value, to each reading that is still possible.
func (d *digitReader) add(value uint64) error {
	if value > 1 && d.notBits == nil {
		d.notBits = d.errorf("%q is neither 0 nor 1", d.c)
	}
	fitsBits := d.notBits == nil && d.count < maxBits
	fitsHex := d.count < maxDigits
	if !fitsBits && !fitsHex {
		return d.errorf("there are over %d digits, and the limit is %d variables", d.count, boolfn.MaxN)
	}

	if fitsBits {
		if d.count%64 == 0 {
			d.binary = append(d.binary, 0)
		}
		d.binary[d.count/64] |= value << (d.count % 64)
	}
	if fitsHex {
		if d.count%digitsPerWord == 0 {
			d.nibbles = append(d.nibbles, 0)
		}
		d.nibbles[d.count/digitsPerWord] |= value << digitShift(d.count)
	}

	if d.line != d.last.line {
		d.lines++
	}
	d.last = d.position
	d.count++
	return nil
}

// digitShift returns where hex digit i lies within its word.
func digitShift(i int) int { return i % digitsPerWord * digitBits }

package forms

import (
	"bytes"
	"math/bits"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/function/forms/cells"
)

const (
	hexWords = "hex, in Sage's order"

	// A hex digit holds four values of the function.
	digitBits     = 4
	digitsPerWord = 64 / digitBits
	maxDigits     = maxValues / digitBits

	// mostDoubtfulBits is the most digits 0 and 1 that may be hex as well as bits, and mostDoubtfulDecimals the most
	// digits that may be a decimal number. Hardly any function that people study has longer hex with no other digit.
	mostDoubtfulBits     = 8
	mostDoubtfulDecimals = 16
)

// A hexReader collects hex digits, and notes how they are grouped.
type hexReader struct {
	*input
	cells *cells.Reader
	grid
	// nibbles has four bits for each digit, in the order in which they are written.
	nibbles []uint64

	// first is the first group, without its digits. firstWidth is their number, and firstDigits their start.
	first       cells.Cell
	firstWidth  int
	firstDigits []byte
	// Each of these is set if it holds for any group.
	letters, notBits, above1, padded, otherWidth, long bool
	// asHex and asDecimal hold the value of each group in that base, up to mostListed of them.
	asHex, asDecimal []uint64
}

// mostListed is enough for an S-box of 12 bits.
const mostListed = 1 << 12

// parseHex reads hex digits, in one run or in groups.
func parseHex(in *input) (*parsed, error) {
	h := &hexReader{input: in, cells: cells.NewReader(in.s)}
	if err := h.cells.Each(h.addGroup); err != nil {
		return nil, err
	}
	h.endRow()
	if h.count == 0 {
		return nil, in.s.Errorf("there are no digits")
	}
	if err := h.checkNoDivider(); err != nil {
		return nil, err
	}
	if in.isGuessed() {
		if err := h.checkLooksLikeHex(); err != nil {
			return nil, err
		}
	}

	p, err := h.function()
	if err != nil {
		return nil, err
	}
	h.warnOfOtherReadings(p)
	return p, nil
}

func (h *hexReader) checkNoDivider() error {
	if mark := h.cells.Divider; mark != nil {
		return mark.Errorf("stray character %q; hex has no rules, and no inputs or addresses beside it", mark.C)
	}
	return nil
}

// addGroup takes one run of digits.
func (h *hexReader) addGroup(c *cells.Cell) error {
	if h.count == 0 {
		h.first = *c
		h.first.Digits = nil
		h.firstDigits = slices.Clone(c.Digits[:min(len(c.Digits), longestPacked+1)])
	}
	if err := h.checkGroup(c); err != nil {
		return err
	}
	if h.count+len(c.Digits) > maxDigits {
		return c.Errorf("there are over %d digits, and the limit is %d variables", maxDigits, boolfn.MaxN)
	}

	for i, digit := range c.Digits {
		place := h.count + i
		if place%digitsPerWord == 0 {
			h.nibbles = append(h.nibbles, 0)
		}
		h.nibbles[place/digitsPerWord] |= cells.DigitValue(digit) << digitShift(place)
	}
	h.add(c)
	if h.cells.Count == 1 {
		h.firstWidth = h.count
	}

	// No input of a function has more decimal digits.
	const longestNumber = 10
	h.letters = h.letters || c.Letters
	h.notBits = h.notBits || !c.Bits
	h.above1 = h.above1 || !c.Bits || len(bytes.TrimLeft(c.Digits, "0")) > 1
	h.padded = h.padded || c.Padded()
	h.long = h.long || len(c.Digits) > longestNumber
	h.otherWidth = h.otherWidth || (h.cells.Count > 1 && len(c.Digits) != h.firstWidth)
	if h.cells.Count <= mostListed && !h.long {
		h.listValue(c)
	}
	return nil
}

func (h *hexReader) listValue(c *cells.Cell) {
	if value, ok := c.Number(16); ok {
		h.asHex = append(h.asHex, value)
	}
	if value, ok := c.Number(10); ok {
		h.asDecimal = append(h.asDecimal, value)
	}
}

// checkGroup refuses a group that could be a number, since joining its digits to the others would change it.
func (h *hexReader) checkGroup(c *cells.Cell) error {
	// Digits that each stand alone are values, so one above 1 is a mistake and no sign of hex.
	standsAlone := len(c.Digits) == 1 && !c.Prefixed && h.count == 1 && h.cells.Count == 2
	isValue := c.Spelled || (c.IsValue() && c.InList) || (standsAlone && !h.hasExtension(".hex"))

	switch {
	case isValue && h.isGuessed() && !h.letters && !h.first.Prefixed:
		return errUnlike
	case c.Spelled:
		return c.Errorf("this is a value or a decimal number, and not hex")
	case c.Continues:
		return nil
	case c.InList && c.Prefixed != h.first.Prefixed:
		return c.Errorf("only some items of this list have 0x")
	case c.Prefixed && h.count > 0 && len(c.Digits) != h.firstWidth:
		return c.Errorf("this group has %d digits and the first has %d; write each with its leading zeros",
			len(c.Digits), h.firstWidth)
	}
	if err := h.checkNoDivider(); err != nil {
		return err
	}
	return checkRun(h.cells, c)
}

// checkLooksLikeHex refuses digits that are more like bits, the values of an S-box, or decimal numbers.
func (h *hexReader) checkLooksLikeHex() error {
	groups := h.cells.Count
	isNamedHex := h.hasExtension(".hex")
	if h.hasColumns() && h.rows > 1 {
		return errUnlike
	}
	if onlyBits := !h.notBits && !h.first.Prefixed; onlyBits && !isNamedHex {
		if h.count == 1 || h.count > mostDoubtfulBits {
			return errUnlike
		}
		return nil
	}
	if groups == 1 {
		return nil
	}

	const confirm = "if the groups are one hex table, give --input hex"
	lists := func(values []uint64) bool { return len(values) == groups && isPermutation(values) }
	switch {
	case groups >= fewestSBoxValues && isPowerOfTwo(groups) && (lists(h.asDecimal) || lists(h.asHex)):
		return h.first.Errorf("this lists a permutation of 0 to %d, as an S-box does; %s", groups-1, confirm)
	case h.first.Prefixed && !h.above1:
		return h.last.Errorf("every 0x group is 0 or 1; write such values without 0x, and %s", confirm)
	case h.count == groups && !h.first.Prefixed && !isNamedHex:
		return h.first.Errorf("these digits stand alone, and are not all 0 or 1; %s", confirm)
	case !h.couldBeDecimal() || !h.notBits:
		return nil
	}

	// Hex has groups without letters by chance, but hardly in rising order or with commas, as lists have them.
	isLikeList := h.otherWidth || h.cells.AnyComma || h.rises() || !isPowerOfTwo(h.count)
	if isNamedHex {
		isLikeList = h.otherWidth && h.cells.AnyComma
	}
	if !isLikeList {
		return nil
	}
	err := h.first.Errorf("decimal numbers do not show what they list")
	if !h.otherWidth && isPowerOfTwo(h.count) {
		return advised(err, confirm)
	}
	return err
}

// couldBeDecimal reports whether each group could be a decimal number of a list.
func (h *hexReader) couldBeDecimal() bool {
	return !h.letters && !h.first.Prefixed && !h.padded && !h.long
}

// rises reports whether each decimal number is above the one before it, as in a support.
func (h *hexReader) rises() bool {
	return slices.IsSorted(h.asDecimal) && len(slices.Compact(slices.Clone(h.asDecimal))) == len(h.asDecimal)
}

// function returns the one whose hex the digits are.
func (h *hexReader) function() (*parsed, error) {
	words := hexWords
	if h.Form == HexMSB {
		words = "hex, with f(0) in the high bit of the first digit"
	}
	f, err := h.newTable()
	if err != nil {
		return nil, err
	}

	// Only a number has another length than its table, and then zeros before it make up the difference.
	width := max(1<<f.N()/digitBits, 1)
	if width != h.count {
		words += ", as a number with leading zeros"
	}
	for i := range h.count {
		value := h.nibbles[i/digitsPerWord] >> digitShift(i) & 0xf
		place := h.count - 1 - i
		if value == 0 {
			continue
		}
		if place >= width {
			return nil, tooManyBits(h.first.Position, f.N())
		}
		if h.Form == HexMSB {
			value = reverseDigit(value)
			place = width - 1 - place
		}
		f.Words()[place/digitsPerWord] |= value << digitShift(place)
	}

	// A function of one variable fills half of a digit, so only a given n can tell it from one of two.
	if h.N == 1 && f.N() == 2 && f.Words()[0] <= 0b11 {
		half := boolfn.New(1)
		copy(half.Words(), f.Words())
		f = half
	}
	return parsedFunction(f, words), nil
}

// newTable returns the zero function of the size that the digits have, or that --n gives a number with 0x.
func (h *hexReader) newTable() (*boolfn.Func, error) {
	isNumber := h.cells.Count == 1 && h.first.Prefixed
	if isNumber && h.N != 0 {
		return boolfn.New(max(h.N, 2)), nil
	}

	f, err := newTable(h.count, "hex digits", digitBits, h.last)
	switch {
	case err == nil:
		return f, nil
	case isNumber:
		return nil, advised(err, "if its leading zeros are left out, give --n")
	case h.isGuessed() && h.isDecimalNumber():
		return nil, advised(err, decimalAdvice+"; if it is a hex number, write 0x before it and give --n")
	}
	return nil, advised(err, "nothing is padded, so hex needs its leading zeros too")
}

// isDecimalNumber reports whether the text is one run of digits that could be a decimal number.
func (h *hexReader) isDecimalNumber() bool {
	return h.cells.Count == 1 && !h.letters && !h.first.Prefixed && !h.first.Joined && !h.padded
}

// warnOfOtherReadings warns of those that no other parser will give, since they are never guessed.
func (h *hexReader) warnOfOtherReadings(p *parsed) {
	groups := h.cells.Count
	// A line of one or two digits is a byte of a list rather than a function.
	const shortestLine = 4
	if h.N == 0 && h.eachRowFits() && h.width >= shortestLine {
		p.warn("%s", h.joinedWarning(p.n()))
	}
	if !h.isGuessed() {
		return
	}

	sameInDecimal := h.count == 1 && h.N != 0
	if h.isDecimalNumber() && h.count <= mostDoubtfulDecimals && !sameInDecimal && !h.hasExtension(".hex") {
		p.mayBeFigure = true
		p.warn("%s is read as hex, with n = %d (0x before it or --input hex confirms that); %s",
			h.firstDigits, p.n(), decimalAdvice)
	}
	if h.N != 0 {
		return
	}

	isList := groups > h.rows || h.cells.AnyComma || h.first.Prefixed || h.width < shortestLine
	if groups > 1 && isList && isPowerOfTwo(groups) {
		p.warn("the %d groups are joined into one hex table, with n = %d (--input hex confirms that); "+
			"if they are the values of an S-box, %s", groups, p.n(), sboxAdvice)
	}
	if groups > 1 && h.couldBeDecimal() && h.notBits {
		p.warn("the groups are joined into one table, but they could be decimal numbers: %s", supportAdvice)
	}
	if groups == 1 && packedWidth(h.firstDigits) != 0 {
		p.warn("it is read as one hex table, with n = %d (--input hex confirms that), but its digits list a "+
			"permutation; if it is an S-box, %s", p.n(), sboxAdvice)
	}
}

// digitShift returns where hex digit i lies within its word.
func digitShift(i int) uint { return uint(i) % digitsPerWord * digitBits }

// reverseDigit returns a hex digit's value with its four bits in the opposite order.
func reverseDigit(value uint64) uint64 { return bits.Reverse64(value) >> (64 - digitBits) }

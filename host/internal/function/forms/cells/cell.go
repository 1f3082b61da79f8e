package cells

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"polarsearch/host/internal/function/forms/scan"
	"polarsearch/host/internal/sys/lazy"
)

// LongestRun is the most digits of a cell. A longer run comes as several cells.
const LongestRun = 1 << 16

// A Cell is one whole number of a table or a list. Whether it is decimal, hex or bits is for its user to say.
type Cell struct {
	scan.Position

	// Digits are valid until the next cell is read. They have no sign, 0x, fraction or suffix.
	Digits []byte
	// Text is what stands in a cell of named columns that is no number. Such a cell has no Digits.
	Text string

	Traits
}

// Traits say how a cell is written, and where it stands.
type Traits struct {
	Negative, Prefixed bool
	// Letters is set if a digit is one, and Bits if all are 0 or 1.
	Letters, Bits bool
	// Spelled is set if the cell is written as no hex is: with a sign, a fraction, or as a truth value.
	Spelled bool
	// Joined is set if marks stand between its digits, as in 6c_a0 or 6c:a0.
	Joined bool

	// Continues is set if the cell goes on with the run of the one before.
	Continues bool
	// BeginsRow is set for the first cell of a list in brackets, or of a line outside of brackets.
	BeginsRow bool
	// BeginsLine is set for the first cell after a line break or a semicolon within a plain list.
	BeginsLine bool
	// InList is set if the cell stands in brackets, and not in quotes within those.
	InList bool
}

// reset makes the cell an empty one at the given place, which keeps its room for digits.
func (c *Cell) reset(at scan.Position) {
	c.Position = at
	c.Digits = c.Digits[:0]
	c.Text = ""
	c.Traits = Traits{}
}

// IsValue reports whether the cell is 0, 1 or −1.
func (c *Cell) IsValue() bool { return c.Bits && len(c.Digits) == 1 && !c.Prefixed && !c.Continues }

// Binary returns the bits of a cell such as 0b0110, which could also be hex. For any other it returns nil.
func (c *Cell) Binary() []byte {
	const prefix = len("0b")
	if c.Prefixed || c.Continues || len(c.Digits) <= prefix || !bytes.EqualFold(c.Digits[:prefix], []byte("0b")) {
		return nil
	}
	if _, onlyBits := Classify(c.Digits[prefix:]); !onlyBits {
		return nil
	}
	return c.Digits[prefix:]
}

// Padded reports whether the cell has a leading zero, which no decimal number has.
func (c *Cell) Padded() bool { return len(c.Digits) > 1 && c.Digits[0] == '0' }

// Number returns the cell's value in the given base, or in hex if it has 0x. It reports whether there is one.
func (c *Cell) Number(base uint64) (value uint64, ok bool) {
	if c.Prefixed {
		base = 16
	}
	const neverOverflows = 16
	mayOverflow := len(c.Digits) > neverOverflows
	for _, digit := range c.Digits {
		d := DigitValue(digit)
		if d >= base || (mayOverflow && value > (math.MaxUint64-d)/base) {
			return 0, false
		}
		value = value*base + d
	}
	return value, len(c.Digits) > 0 && !c.Negative && !c.Joined && !c.Continues
}

// String returns the start of the cell for a message, in quotes.
func (c *Cell) String() string {
	if c.start() == "" {
		return "an empty cell"
	}
	return strconv.Quote(c.start())
}

// start returns the first characters of the cell.
func (c *Cell) start() string {
	written := fmt.Sprintf("%.40s%.40s", c.Text, c.Digits)
	if c.Prefixed {
		written = "0x" + written
	}
	if c.Negative {
		written = "-" + written
	}
	return written
}

// AsDecimal rewrites a cell such as 1e0, which could also be hex, as the decimal number that it stands for.
func (c *Cell) AsDecimal() {
	if c.Letters && !c.Prefixed && len(c.Digits) < longestMark {
		c.setFloat(string(c.Digits))
	}
}

// setFloat makes the cell the given floating-point number, and reports whether that is a whole one.
func (c *Cell) setFloat(written string) bool {
	const largest = 1 << 53
	value, err := strconv.ParseFloat(written, 64)
	if err != nil || value != math.Trunc(value) || value >= largest {
		return false
	}
	c.Digits = strconv.AppendUint(c.Digits[:0], uint64(value), 10)
	c.Bits = value <= 1
	c.Letters = false
	c.Spelled = true
	return true
}

// HexDigits is the class of those, in either case.
var HexDigits = scan.ClassOf("0123456789abcdefABCDEF")

// DigitValue returns the value of one of the HexDigits.
func DigitValue(digit byte) uint64 {
	// A letter has bit 6, and its low bits count from 1.
	return uint64(digit&0xf + 9*(digit>>6))
}

// Classify reports whether any of the hex digits is a letter, and whether all are 0 or 1.
func Classify(digits []byte) (letters, bits bool) {
	var differences byte
	for _, digit := range digits {
		differences |= digit ^ '0'
	}
	return differences > 0xf, differences <= 1
}

var (
	// scalar matches one number as NumPy prints it within a list, and captures the number.
	scalar = lazy.Regexp(`^np\.(?:\w+\((-?[01])(?:\.0)?\)|(True|False)_)`)
	// fraction matches what follows the digits with which a floating-point number begins.
	fraction = lazy.Regexp(`^(\.\d*([eE][-+]?\d+)?|[-+]\d+)`)
	// suffix matches the letters with which C gives a constant its type.
	suffix = lazy.Regexp(`^(?i:ul{0,2}|ll?u?)\b`)
)

// longestMark bounds the text that the patterns of this package look at.
const longestMark = 48

// read reads the number that begins at the current character.
func (c *Cell) read(s *scan.Scanner) error {
	if !scan.IsDigit(s.C) && !c.Continues {
		if scan.IsLetter(s.C) && c.readWord(s) {
			return nil
		}
		c.readSign(s)
	}
	if !c.readLoneDigit(s) {
		if err := c.readDigits(s); err != nil {
			return err
		}
	}
	c.Negative = c.Negative && string(c.Digits) != "0"
	return nil
}

// readLoneDigit is a fast path for nearly all cells of a large list. It reports false for any other.
func (c *Cell) readLoneDigit(s *scan.Scanner) bool {
	digit := s.C
	if !scan.IsDigit(digit) || !s.TakeLoneDigit() {
		return false
	}
	c.Digits = append(c.Digits, byte(digit))
	c.Bits = digit <= '1'
	return true
}

// readDigits reads any number after its sign.
func (c *Cell) readDigits(s *scan.Scanner) error {
	if s.C == '0' && !c.Continues && (s.Peek() == 'x' || s.Peek() == 'X') {
		c.Prefixed = true
		s.Next()
		s.Next()
	}

	c.Digits = s.TakeRun(c.Digits, HexDigits, LongestRun)
	for len(c.Digits) > 0 && c.atJoiner(s) {
		c.Joined = true
		s.Next()
		c.Digits = s.TakeRun(c.Digits, HexDigits, LongestRun)
	}
	c.Letters, c.Bits = Classify(c.Digits)

	if len(c.Digits) == 0 {
		return noNumber(s)
	}
	if s.C != ' ' && s.C != ',' && s.C != '\n' && !HexDigits.Has(s.C) {
		return c.readEnding(s)
	}
	return nil
}

func noNumber(s *scan.Scanner) error {
	if s.C == '…' || (s.C == '.' && s.Peek() == '.') {
		return s.Errorf("these dots stand for values that were left out; print or save the whole table")
	}
	return s.Stray("a table has numbers, hex digits, or the values 0 and 1")
}

func (c *Cell) readSign(s *scan.Scanner) {
	isMinus := s.C == '-' || s.C == '−' || s.C == '–'
	if isMinus || s.C == '+' {
		c.Negative = isMinus
		c.Spelled = true
		s.Next()
	}
}

// atJoiner reports whether the current character only sets digits apart. C does so with an apostrophe.
// A colon with a space after it ends an input or an address, and so is no joiner.
func (c *Cell) atJoiner(s *scan.Scanner) bool {
	switch s.C {
	case '_':
		return true
	case ':':
		return HexDigits.Has(rune(s.Peek()))
	case '\'':
		return HexDigits.Has(rune(s.Peek())) && (c.Prefixed || c.Binary() != nil)
	}
	return false
}

// readEnding reads the fraction or the suffix of a number, if it has one.
func (c *Cell) readEnding(s *scan.Scanner) error {
	mantissa := bytes.TrimRight(c.Digits, "eE")
	hasExponent := len(mantissa) == len(c.Digits)-1 && (s.C == '+' || s.C == '-') && scan.IsDigit(rune(s.Peek()))
	if isFloat := (s.C == '.' && !c.Letters) || hasExponent; isFloat && !c.Prefixed {
		rest := fraction().FindString(s.Rest(longestMark))
		if written := string(c.Digits) + rest; !c.setFloat(written) {
			return c.Errorf("%.40s is no whole number", written)
		}
		s.Skip(rest)
	} else if scan.IsLetter(s.C) && (c.Prefixed || !c.Letters || c.Binary() != nil) {
		letters := suffix().FindString(s.Rest(longestMark))
		c.Spelled = c.Spelled || (letters != "" && !c.Prefixed)
		s.Skip(letters)
	}

	// Without this, 1-1 would be two cells, and 1x2 would begin as one.
	if (s.C == '-' && s.Peek() != '>') || s.C == '+' || scan.IsLetter(s.C) || scan.IsDigit(s.C) {
		return s.Stray("expected a digit, a comma or a space")
	}
	return nil
}

// truthValues are those of Python, Magma and spreadsheets.
var truthValues = []string{"True", "False", "true", "false", "TRUE", "FALSE"}

// readWord reads a truth value or one of NumPy's scalars, and reports whether there was one.
func (c *Cell) readWord(s *scan.Scanner) bool {
	var written, value string
	if s.C == 'n' && s.Peek() == 'p' {
		if match := scalar().FindStringSubmatch(s.Rest(longestMark)); match != nil {
			written = match[0]
			value = match[1] + match[2]
		}
	} else if at := slices.IndexFunc(truthValues, s.AtWord); at >= 0 {
		written = truthValues[at]
		value = written
	}
	if written == "" {
		return false
	}

	digit := byte('0')
	if strings.HasSuffix(value, "1") || strings.EqualFold(value, "true") {
		digit = '1'
	}
	c.Digits = append(c.Digits, digit)
	c.Bits = true
	c.Spelled = true
	c.Negative = value == "-1"
	s.Skip(written)
	return true
}

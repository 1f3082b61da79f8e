package forms

import (
	"errors"
	"math/bits"
	"path/filepath"
	"regexp"
	"strings"

	"polarsearch/core/boolfn"
)

const (
	maxBits   = 1 << boolfn.MaxN
	maxDigits = maxBits / 4
)

// digits collects a table that may yet turn out to be hex or bits.
type digits struct {
	*scanner
	count   int
	binary  []uint64 // one bit a digit, while all are 0 or 1
	nibbles []uint64 // four bits a digit, while there are few enough
	last    position
	lines   int // that have digits

	// What speaks for hex is an error if the digits must be bits, and the reverse.
	notBits, notHex error

	open          []rune // the brackets and quote that are open
	closed        bool   // the outermost bracket has been closed
	groups, width int    // the count of groups, and the length of the first
	singles       bool   // every group has had one digit
	prefixed      bool   // a group has had 0x
	large         bool   // a group has had a value above 1
	// item is 1 after an inner list or string has ended, and 2 once a comma has followed.
	item int
}

var (
	truth    = regexp.MustCompile(`^(True|False|true|false|TRUE|FALSE)\b`)
	universe = regexp.MustCompile(`^(GF\(2\)|Integers\(2?\)|[A-Za-z]\w*)[ \t]*\|`)
)

func hexValue(c rune) (uint64, bool) {
	if c >= '0' && c <= '9' {
		return uint64(c - '0'), true
	}
	c |= 'a' - 'A'
	return uint64(c - 'a' + 10), c >= 'a' && c <= 'f'
}

func readDigits(s *scanner, o Options) (*boolfn.Func, string, error) {
	d := &digits{scanner: s, singles: true}
	for s.skipSpace(); s.c != end; s.skipSpace() {
		if err := d.token(); err != nil {
			return nil, "", err
		}
	}
	if len(d.open) > 0 {
		return nil, "", s.errorf("the input ends with %q still open; is it cut short?", d.open[len(d.open)-1])
	}
	if d.count == 0 {
		return nil, "", s.errorf("there are no digits")
	}
	return d.function(o)
}

func (d *digits) quoted() bool { return len(d.open) > 0 && isQuote(d.open[len(d.open)-1]) }

// token reads one group of digits, or one mark.
func (d *digits) token() error {
	_, isDigit := hexValue(d.c)
	switch c := d.c; {
	case c == ',' || c == ';':
		d.item = min(2*d.item, 2)
	case d.closed || d.item == 2 && !strings.ContainsRune("])}", c):
		return d.stray("the table has ended, and a file holds one function")
	case (c|' ' == 't' || c|' ' == 'f') && truth.MatchString(d.rest(5)):
		return d.truthValue()
	case isDigit:
		return d.group()
	case isQuote(c) && d.quoted():
		// Strings side by side are one that was wrapped. One value in quotes is part of a list.
		if d.open = d.open[:len(d.open)-1]; !d.singles {
			d.item = 1
		}
	case (isQuote(c) || c == '[' || c == '(' || c == '{') && len(d.open) < 8:
		d.open = append(d.open, c)
		if d.next(); c == '[' {
			d.skipSpace()
			d.skip(universe.FindString(d.rest(40)))
		}
		return nil
	case len(d.open) > 0 && strings.Contains("[] () {}", string(d.open[len(d.open)-1])+string(c)):
		d.open = d.open[:len(d.open)-1]
		d.closed, d.item = len(d.open) == 0, 2
	case c == '-' || c == '.':
		return d.stray("write the values as 0 and 1, not as signs or decimals")
	default:
		return d.stray("a table has hex digits, or the values 0 and 1")
	}
	d.next()
	return nil
}

func (d *digits) truthValue() error {
	if d.notHex == nil {
		d.notHex = d.errorf("this is a truth value, not hex")
	}
	word := truth.FindString(d.rest(5))
	err := d.add(uint64(5 - len(word)))
	d.groups++
	d.skip(word)
	return err
}

func (d *digits) group() error {
	start, before, number := d.position, d.count, uint64(0)
	prefixed := d.c == '0' && strings.EqualFold(d.ahead(1), "x")
	if prefixed {
		if d.skip("0x"); d.notBits == nil {
			d.notBits = start.errorf("0x marks hex, not bits")
		}
	}
	for ; ; d.next() {
		if value, ok := hexValue(d.c); ok {
			number = min(16*number+value, 2)
			if err := d.add(value); err != nil {
				return err
			}
		} else if d.c != '_' && (d.c != ':' || strings.TrimSpace(d.ahead(1)) == "") {
			break
		}
	}
	length := d.count - before
	if d.groups++; d.groups == 1 {
		d.width = length
	}
	d.large = d.large || number > 1
	d.singles = d.singles && length == 1 && !prefixed
	switch {
	case length == 0:
		return d.stray("0x needs digits after it")
	case prefixed && d.prefixed && length != d.width:
		return start.errorf("this group has %d digits and the first has %d; write each with its leading zeros", length, d.width)
	case len(d.open) > 0 && !d.quoted() && d.groups > 1 && prefixed != d.prefixed:
		return start.errorf("only some items of this list have 0x")
	case len(d.open) > 0 && !d.quoted() && !prefixed:
		if length > 1 || d.notBits != nil {
			return start.errorf("a list holds the values 0 and 1, with commas or spaces between; for hex, use quotes or 0x")
		}
		if d.notHex == nil {
			d.notHex = start.errorf("this is a list of values, not hex")
		}
	}
	d.prefixed = d.prefixed || prefixed
	return nil
}

func (d *digits) add(value uint64) error {
	if value > 1 && d.notBits == nil {
		d.notBits = d.errorf("%q is neither 0 nor 1", d.c)
	}
	if d.count == maxBits || d.count >= maxDigits && d.notBits != nil {
		return d.errorf("there are over %d digits, and the limit is %d variables", d.count, boolfn.MaxN)
	}
	if d.notBits == nil {
		if d.count%64 == 0 {
			d.binary = append(d.binary, 0)
		}
		d.binary[d.count/64] |= value << (d.count % 64)
	}
	if d.count < maxDigits {
		if d.count%16 == 0 {
			d.nibbles = append(d.nibbles, 0)
		}
		d.nibbles[d.count/16] |= value << (d.count % 16 * 4)
	}
	if d.line != d.last.line {
		d.lines++
	}
	d.count, d.last = d.count+1, d.position
	return nil
}

// function settles the form, and builds the table.
func (d *digits) function(o Options) (*boolfn.Func, string, error) {
	named := strings.EqualFold(filepath.Ext(o.Name), ".hex")
	form, doubt := o.Form, ""
	switch {
	case form != "":
	case d.hasInputColumns():
		return nil, "", errors.New("each line gives an input and then its value; keep only the last column, or give --input bits to read all the digits")
	case d.prefixed && d.groups > 1 && !d.large:
		return nil, "", errors.New("every 0x group is 0 or 1; write such values without 0x, or give --input hex to join the groups")
	case d.notHex != nil:
		form = Bits
	case named || d.notBits != nil && (!d.singles || d.groups == 1):
		form = Hex
	case d.count == 1 && o.N > 0:
		f := boolfn.New(o.N)
		if d.binary[0] == 1 {
			f = f.Complement()
		}
		return f, "a constant ANF", nil
	case d.count == 1:
		return nil, "", d.last.errorf("one bit is no table; for a constant give --n, and for hex give --input hex")
	default:
		if form = Bits; !d.singles {
			doubt = " (all digits are 0 or 1; if they are hex, give --input hex)"
		}
	}
	if form == Bits {
		f, err := d.table(d.notBits, "bits", 0)
		if err == nil {
			copy(f.Words(), d.binary)
		}
		return f, "bits, f(0) first" + doubt, err
	}
	return d.hex(form == HexMSB, o.N)
}

// hasInputColumns reports whether there are 2^k lines, each of k bits that count upwards and one more.
func (d *digits) hasInputColumns() bool {
	k := bits.Len(uint(d.lines)) - 1
	if d.notBits != nil || k < 2 || d.lines != 1<<k || d.count != d.lines*(k+1) {
		return false
	}
	lowFirst, highFirst := true, true
	for i := 0; i < d.count && (lowFirst || highFirst); i++ {
		if x, column, bit := i/(k+1), i%(k+1), int(d.binary[i/64]>>(i%64)&1); column < k {
			lowFirst, highFirst = lowFirst && bit == x>>column&1, highFirst && bit == x>>(k-1-column)&1
		}
	}
	return lowFirst || highFirst
}

// table returns the zero function that the digits fill, at 2^shift bits each.
func (d *digits) table(objection error, unit string, shift int) (*boolfn.Func, error) {
	n := bits.Len(uint(d.count)) - 1 + shift
	if objection == nil && (d.count&(d.count-1) != 0 || n < 1 || n > boolfn.MaxN) {
		n = min(max(n, 1), boolfn.MaxN-1)
		objection = d.last.errorf("the table ends here with %d %s, but it takes a power of two: %d for n = %d, or %d for n = %d. Nothing is padded, so write leading zeros too",
			d.count, unit, 1<<(n-shift), n, 2<<(n-shift), n+1)
	}
	if objection != nil {
		return nil, objection
	}
	return boolfn.New(n), nil
}

func (d *digits) hex(msbFirst bool, n int) (*boolfn.Func, string, error) {
	f, err := d.table(d.notHex, "hex digits", 2)
	if err != nil {
		return nil, "", err
	}
	for i := range d.count {
		value, at := d.nibbles[i/16]>>(i%16*4)&15, d.count-1-i
		if msbFirst {
			value, at = uint64(bits.Reverse8(uint8(value))>>4), i
		}
		f.Words()[at/16] |= value << (at % 16 * 4)
	}
	if n == 1 && d.count == 1 && f.Words()[0] < 4 {
		half := boolfn.New(1)
		half.Words()[0] = f.Words()[0]
		f = half
	}
	if msbFirst {
		return f, "hex, with f(0) in the high bit of the first digit", nil
	}
	return f, "hex, in Sage's order", nil
}

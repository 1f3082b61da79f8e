package forms

import (
	"fmt"
	"slices"
	"strings"

	"polarsearch/host/internal/function/forms/scan"
)

// A sample describes the first cells of an input. It picks the reader, and words the advice for a list of numbers.
type sample struct {
	// failed is set if something other than a cell came, and whole if the sample has all cells of the input.
	failed, whole bool
	// decorated, anyComma and inList are what the cellReader found.
	decorated, anyComma, inList bool

	// count is the number of cells, and digits that of their digits.
	count, digits int
	// first holds the digits of the first cell.
	first []byte

	// Each of these is set if it holds for any cell.
	letters, prefixed, padded, otherWidth, long bool
	// notBits is the first cell with a digit above 1, and notValue the first that is not 0, 1 or −1.
	notBits, notValue *cell

	// hex and decimal hold each cell's value in that base, where it has one.
	hex, decimal []uint64

	// pairs is set if each row has two cells, and valuesSecond if the second is always 0, 1 or −1.
	pairs, valuesSecond bool
}

// sampleCells is enough for an S-box of 12 bits.
const sampleCells = 1 << 12

// takeSample looks at the cells that come next. It does not move s.
func takeSample(s *scan.Scanner) *sample {
	r := newCellReader(s.Fork())
	m := &sample{pairs: true, valuesSecond: true}
	for m.count <= sampleCells {
		found, err := r.next()
		if r.CutOff() && m.count > 0 {
			break
		}
		if err != nil || !found {
			m.failed = err != nil && !r.CutOff()
			m.whole = err == nil
			break
		}
		m.add(&r.cell)
	}

	m.decorated = r.decorated
	m.anyComma = r.anyComma
	m.inList = r.depth > 0
	m.pairs = m.pairs && (m.count%2 == 0 || !m.whole)
	return m
}

func (m *sample) add(c *cell) {
	if m.count == 0 {
		m.first = slices.Clone(c.digits)
	}
	isSecond := m.count%2 == 1
	m.pairs = m.pairs && c.beginsRow != isSecond
	m.valuesSecond = m.valuesSecond && (!isSecond || c.isValue())
	m.count++
	m.digits += len(c.digits)

	// No input of a function has more decimal digits.
	const longestNumber = 10
	m.long = m.long || len(c.digits) > longestNumber
	m.letters = m.letters || c.letters
	m.prefixed = m.prefixed || c.prefixed
	m.padded = m.padded || c.padded()
	m.otherWidth = m.otherWidth || len(c.digits) != len(m.first)
	if !c.isValue() && m.notValue == nil {
		m.notValue = &cell{Position: c.Position, digits: slices.Clone(c.digits)}
	}
	if !c.bits && m.notBits == nil {
		m.notBits = &cell{Position: c.Position, digits: slices.Clone(c.digits)}
	}

	if value, ok := c.number(16); ok {
		m.hex = append(m.hex, value)
	}
	if value, ok := c.number(10); ok {
		m.decimal = append(m.decimal, value)
	}
}

// onlyNumbers reports whether the input begins with cells, of which none could be a variable.
func (m *sample) onlyNumbers() bool { return !m.failed && (!m.letters || m.prefixed) }

// isDecimal reports whether the cells could be a list of decimal numbers, and could not be bits.
func (m *sample) isDecimal() bool {
	return m.count > 1 && m.notBits != nil && !m.letters && !m.prefixed && !m.padded && !m.long
}

// isIndexed reports whether each row seems to hold an input as a number, and then its value.
func (m *sample) isIndexed() bool {
	const fewestCells = 8
	isNumbers := m.isDecimal() || (m.prefixed && m.notBits != nil)
	return isNumbers && m.pairs && m.valuesSecond && m.count >= fewestCells
}

// isSBox reports whether the cells list a permutation of four or more values.
func (m *sample) isSBox() bool {
	const fewest = 4
	lists := func(values []uint64) bool { return len(values) == m.count && isPermutation(values) }
	return m.whole && m.count >= fewest && isPowerOfTwo(m.count) && (lists(m.decimal) || lists(m.hex))
}

// isPermutation reports whether the values are 0 to len(values) − 1, in any order.
func isPermutation(values []uint64) bool {
	seen := make([]bool, len(values))
	for _, value := range values {
		if value >= uint64(len(values)) || seen[value] {
			return false
		}
		seen[value] = true
	}
	return true
}

// rises reports whether each decimal number is above the one before it, as in a support.
func (m *sample) rises() bool {
	for i := 1; i < len(m.decimal); i++ {
		if m.decimal[i] <= m.decimal[i-1] {
			return false
		}
	}
	return len(m.decimal) == m.count
}

// couldBeHex reports whether decimal cells have the shape of hex in groups, such as "69 69".
func (m *sample) couldBeHex() bool {
	return len(m.first) > 1 && !m.otherWidth && !m.inList && !m.decorated
}

// decimalError refuses a list of decimal numbers, and names each reading that they could have.
func (m *sample) decimalError() error {
	cause := fmt.Sprintf("%q is neither 0 nor 1", m.notValue.digits)
	if len(m.notValue.digits) == 1 {
		cause = fmt.Sprintf("%q is neither 0 nor 1", m.notValue.digits[0])
	}
	if m.inList {
		cause = "a list holds the values 0 and 1"
	}

	var advice []string
	distinct := len(slices.Compact(slices.Sorted(slices.Values(m.decimal)))) == m.count
	if distinct {
		advice = append(advice, supportAdvice)
	}
	if m.pairs {
		advice = append(advice, termsAdvice)
	}
	if mayBeSBox := len(m.decimal) == m.count && (!m.whole || isPowerOfTwo(m.count)); mayBeSBox {
		advice = append(advice, "for an S-box, "+sboxAdvice)
	}
	if m.couldBeHex() && (!m.whole || isPowerOfTwo(m.digits)) {
		advice = append(advice, "for hex in groups, give --input hex")
	}
	if advice == nil {
		return m.notValue.Errorf("%s", cause)
	}
	return m.notValue.Errorf("%s, and decimal numbers do not show what they list: %s",
		cause, strings.Join(advice, "; "))
}

const (
	supportAdvice = "for the inputs at which f is 1, give --input support and --n; " +
		"for the i with f(α^i) = 1, give --input exponents and --n"
	termsAdvice = `for a line "i j" for each term α^j·x^i, give --input univariate and --n`
)

// packedWidth returns how many hex digits each value has, if the digits list a permutation of eight or more.
// Otherwise it returns zero.
func packedWidth(digits []byte) int {
	const fewest, widest = 8, 2
	for width := 1; width <= widest; width++ {
		count := len(digits) / width
		if count < fewest || count > 1<<(digitBits*width) || !isPowerOfTwo(len(digits)) {
			continue
		}

		var seen [1 << (digitBits * widest)]bool
		distinct := 0
		for group := range slices.Chunk(digits, width) {
			value, _ := (&cell{digits: group}).number(16)
			if value >= uint64(count) || seen[value] {
				break
			}
			seen[value] = true
			distinct++
		}
		if distinct == count {
			return width
		}
	}
	return 0
}

package boolfn

import (
	"fmt"
	"math/bits"
	"strings"
)

const (
	digits = "0123456789abcdef"

	// A digit holds four values of the function, so a word holds 16 digits.
	digitBits     = 4
	digitsPerWord = 64 / digitBits
)

// Hex returns the table in Sage's order: f(0) is the low bit of the last digit.
// A function of one variable fills half of its one digit.
func (f *Func) Hex() string {
	f.mustBeMade()
	text := make([]byte, (f.inputs+digitBits-1)/digitBits)
	for place := range text {
		shift := place % digitsPerWord * digitBits
		value := f.words[place/digitsPerWord] >> shift & 0xf
		text[len(text)-1-place] = digits[value]
	}
	return string(text)
}

// ParseHex reads what Hex writes, for two variables or more.
func ParseHex(text string) (*Func, error) {
	const maxDigits = 1 << MaxN / digitBits
	count := len(text)
	if bits.OnesCount(uint(count)) != 1 || count > maxDigits {
		return nil, fmt.Errorf("%d hex digits are no truth table: it takes a power of two, up to %d", count, maxDigits)
	}

	f := New(bits.TrailingZeros(uint(count * digitBits)))
	for i := range count {
		value := strings.IndexByte(digits, text[i])
		if value < 0 {
			return nil, fmt.Errorf("character %d, %q, is not a lower-case hex digit", i+1, text[i])
		}
		place := count - 1 - i
		shift := place % digitsPerWord * digitBits
		f.words[place/digitsPerWord] |= uint64(value) << shift
	}
	return f, nil
}

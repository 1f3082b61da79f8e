package boolfn

import (
	"fmt"
	"math/bits"
	"strings"
)

const digits = "0123456789abcdef"

// Hex returns the table in Sage's order: f(0) is the low bit of the last digit.
// A function of one variable fills half of its one digit.
func (f *Func) Hex() string {
	text := make([]byte, (1<<f.n+3)/4)
	for i := range text {
		text[len(text)-1-i] = digits[f.words[i/16]>>(i%16*4)&15]
	}
	return string(text)
}

// ParseHex reads what Hex writes, for two variables or more.
func ParseHex(text string) (*Func, error) {
	n := bits.Len(uint(len(text))) + 1
	if len(text) == 0 || len(text) != 1<<(n-2) || n > MaxN {
		return nil, fmt.Errorf("%d hex digits are no truth table: it takes a power of two, up to %d", len(text), 1<<(MaxN-2))
	}
	f := New(n)
	for i := range len(text) {
		digit := strings.IndexByte(digits, text[i])
		if digit < 0 {
			return nil, fmt.Errorf("character %d, %q, is not a lower-case hex digit", i+1, text[i])
		}
		at := len(text) - 1 - i
		f.words[at/16] |= uint64(digit) << (at % 16 * 4)
	}
	return f, nil
}

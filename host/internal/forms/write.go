package forms

import (
	"bufio"
	"fmt"
	"io"
	"math/bits"
	"slices"
	"strconv"

	"polarsearch/core/boolfn"
	"polarsearch/core/field"
	"polarsearch/host/internal/criteria"
)

// Write writes f in one of the Outputs other than Sage.
func Write(out io.Writer, f *boolfn.Func, form string) error {
	w := bufio.NewWriter(out)
	switch form {
	case Hex:
		w.WriteString(f.Hex())
	case HexMSB:
		digits := []byte(f.Hex())
		slices.Reverse(digits)
		for _, digit := range digits {
			value, _ := hexValue(rune(digit))
			w.WriteByte("084c2a6e195d3b7f"[value])
		}
	case Bits:
		for x := range uint32(1) << f.N() {
			w.WriteByte(byte('0' + f.At(x)))
		}
	case ANF:
		writeANF(w, f)
	case Support:
		writeSupport(w, f)
	case Univariate:
		writeUnivariate(w, f)
	default:
		return fmt.Errorf("%q is no form", form)
	}
	w.WriteByte('\n')
	return w.Flush()
}

// writeANF lists the monomials in Sage's order, which is lexicographic with x0 largest.
func writeANF(w *bufio.Writer, f *boolfn.Func) {
	anf, plus := f.ANF(), ""
	for i := 1<<f.N() - 1; i >= 0; i-- {
		u := bits.Reverse32(uint32(i)) >> (32 - f.N())
		if anf.At(u) == 0 {
			continue
		}
		if w.WriteString(plus); u == 0 {
			w.WriteByte('1')
		}
		for times := "x"; u != 0; u, times = u&(u-1), "*x" {
			w.WriteString(times)
			w.WriteString(strconv.Itoa(bits.TrailingZeros32(u)))
		}
		plus = " + "
	}
	if plus == "" {
		w.WriteByte('0')
	}
}

func writeSupport(w *bufio.Writer, f *boolfn.Func) {
	k, comma := field.New(f.N()), ""
	fmt.Fprintf(w, "# %s\n# f(0) = %d, and f(α^i) = 1 for these i:\n[", criteria.FieldName(f.N()), f.At(0))
	for i, x := range k.Powers(1, k.Exp(1), k.Order()) {
		if f.At(x) == 1 {
			w.WriteString(comma)
			w.WriteString(strconv.Itoa(i))
			comma = ", "
		}
	}
	w.WriteByte(']')
}

// Coefficients returns those of x^0 to x^(2^n−1) in the polynomial of f over GF(2^n).
func Coefficients(f *boolfn.Func) []uint32 {
	values := make([]uint32, 1<<f.N())
	for x := range f.Support() {
		values[x] = 1
	}
	field.New(f.N()).Interpolate(values)
	return values
}

func writeUnivariate(w *bufio.Writer, f *boolfn.Func) {
	k, coefficients := field.New(f.N()), Coefficients(f)
	logarithm := make([]uint32, len(coefficients))
	for i, x := range k.Powers(1, k.Exp(1), k.Order()) {
		logarithm[x] = uint32(i)
	}
	fmt.Fprintf(w, "# %s\n# f(x) is the sum of α^j·x^i over these lines \"i j\":", criteria.FieldName(f.N()))
	for i, c := range coefficients {
		if c != 0 {
			fmt.Fprintf(w, "\n%d %d", i, logarithm[c])
		}
	}
}

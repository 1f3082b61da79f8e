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
	"polarsearch/host/internal/function/criteria"
	"polarsearch/host/internal/function/forms/cells"
)

// Write writes f in one of the Outputs other than Sage.
func Write(out io.Writer, f *boolfn.Func, form string) error {
	w := bufio.NewWriter(out)
	switch form {
	case Hex:
		w.WriteString(f.Hex())
	case HexMSB:
		writeHexMSB(w, f)
	case Bits:
		writeBits(w, f)
	case ANF:
		writeANF(w, f)
	case Support:
		writeSupport(w, f)
	case Univariate:
		writeUnivariate(w, f)
	case PLA:
		writePLA(w, f)
	default:
		return fmt.Errorf("%q is no form", form)
	}
	w.WriteByte('\n')
	return w.Flush()
}

// writeHexMSB writes the bits of Sage's hex in the opposite order: both the digits, and the bits within each.
func writeHexMSB(w *bufio.Writer, f *boolfn.Func) {
	const hexDigits = "0123456789abcdef"
	for _, digit := range slices.Backward([]byte(f.Hex())) {
		w.WriteByte(hexDigits[reverseDigit(cells.DigitValue(digit))])
	}
}

func writeBits(w *bufio.Writer, f *boolfn.Func) {
	for x := range uint32(1) << f.N() {
		w.WriteByte(byte('0' + f.At(x)))
	}
}

// writeANF lists the monomials in Sage's order, which is lexicographic with x0 largest.
func writeANF(w *bufio.Writer, f *boolfn.Func) {
	anf := f.ANF()
	if anf.Weight() == 0 {
		w.WriteByte('0')
		return
	}

	separator := ""
	for rank := 1<<f.N() - 1; rank >= 0; rank-- {
		// x0 is the high bit of a monomial's rank, but the low bit of its number.
		monomial := bits.Reverse32(uint32(rank)) >> (32 - f.N())
		if anf.At(monomial) == 1 {
			w.WriteString(separator)
			writeMonomial(w, monomial)
			separator = " + "
		}
	}
}

// writeMonomial writes the product of the variables whose bits are set.
func writeMonomial(w *bufio.Writer, monomial uint32) {
	if monomial == 0 {
		w.WriteByte('1')
		return
	}
	prefix := "x"
	for ; monomial != 0; monomial &= monomial - 1 {
		w.WriteString(prefix)
		w.WriteString(strconv.Itoa(bits.TrailingZeros32(monomial)))
		prefix = "*x"
	}
}

func writeSupport(w *bufio.Writer, f *boolfn.Func) {
	fmt.Fprintf(w, "# %s\n", criteria.FieldName(f.N()))
	fmt.Fprintf(w, "# f(0) = %d, and f(α^i) = 1 for these i:\n", f.At(0))

	k := field.New(f.N())
	separator := ""
	w.WriteByte('[')
	for i, x := range k.Powers(1, k.Exp(1), k.Order()) {
		if f.At(x) == 1 {
			w.WriteString(separator)
			w.WriteString(strconv.Itoa(i))
			separator = ", "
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
	coefficients := Coefficients(f)

	k := field.New(f.N())
	logarithm := make([]uint32, len(coefficients))
	for i, x := range k.Powers(1, k.Exp(1), k.Order()) {
		logarithm[x] = uint32(i)
	}

	fmt.Fprintf(w, "# %s\n", criteria.FieldName(f.N()))
	w.WriteString(`# f(x) is the sum of α^j·x^i over these lines "i j":`)
	for i, c := range coefficients {
		if c != 0 {
			fmt.Fprintf(w, "\n%d %d", i, logarithm[c])
		}
	}
}

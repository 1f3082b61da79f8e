package forms

import (
	"fmt"
	"math/bits"

	"polarsearch/core/boolfn"
)

const (
	hexWords   = "hex, in Sage's order"
	bitsWords  = "bits, f(0) first"
	maybeHex   = " (all digits are 0 or 1; if they are hex, give --input hex)"
	sboxAdvice = "give --component B for one component, or --component all"

	// mostDoubtfulBits is the most digits 0 and 1 that earn a warning that they may be hex.
	// Hardly any function that people study has longer hex with no other digit.
	mostDoubtfulBits = 8
)

// settle decides the form of the digits that were read.
func (in *input) settle(d *digitReader) (Reading, error) {
	switch in.Form {
	case "":
	case Hex, HexMSB:
		return in.asHex(d)
	default:
		return in.asBits(d)
	}

	if d.anyPrefixed && d.groups > 1 && !d.anyLarge {
		return Reading{}, d.last.Errorf("every 0x group is 0 or 1; " +
			"write such values without 0x, or give --input hex to join the groups")
	}

	// Digits that each stand alone are values, so one above 1 is a mistake and no sign of hex.
	separateValues := d.allSingle && d.groups > 1
	looksLikeHex := d.notBits != nil && !separateValues

	switch {
	case d.notHex != nil || (d.notBits == nil && in.hasInputColumns(&d.grid)):
		return in.asBits(d)
	case looksLikeHex || in.hasExtension(".hex"):
		return in.asHex(d)
	case d.count == 1:
		return d.asConstant(in.N)
	}

	reading, err := in.asBits(d)
	if err != nil || d.allSingle {
		return reading, err
	}
	reading.Form += maybeHex
	if n := reading.Func.N(); d.count <= mostDoubtfulBits && in.N == 0 {
		reading.warn("the digits are all 0 or 1, and are read as bits, with n = %d (--input bits confirms that); "+
			"if they are hex, give --input hex, for n = %d", n, n+2)
	}
	return reading, nil
}

// asConstant reads a lone 0 or 1 as the ANF of a function of n variables.
func (d *digitReader) asConstant(n int) (Reading, error) {
	if n <= 0 {
		return Reading{}, d.last.Errorf("one bit is no table; for a constant give --n, and for hex give --input hex")
	}
	f := boolfn.New(n)
	if d.bit(0) == 1 {
		f = f.Complement()
	}
	return Reading{Func: f, Form: "a constant ANF"}, nil
}

// asBits reads each digit as one value.
func (in *input) asBits(d *digitReader) (Reading, error) {
	if d.notBits != nil {
		return Reading{}, d.notBits
	}
	return in.fromGrid(&d.grid, bitsWords)
}

// asHex reads each digit as four values.
func (in *input) asHex(d *digitReader) (Reading, error) {
	if d.notHex != nil {
		return Reading{}, d.notHex
	}
	f, err := d.hexTable(in.Form == HexMSB, in.N)
	if err != nil {
		return Reading{}, err
	}

	reading := Reading{Func: f, Form: hexWords}
	if in.Form == HexMSB {
		reading.Form = "hex, with f(0) in the high bit of the first digit"
	}
	if in.N != 0 {
		return reading, nil
	}

	// A line of one or two digits is a byte of a list rather than a function.
	const shortestLine = 4
	if d.eachRowFits() && d.width >= shortestLine {
		reading.Warnings = append(reading.Warnings, d.joinedWarning(f.N()))
	}
	isList := d.groups > 1 && (d.separated || d.anyComma || d.anyPrefixed || d.width < shortestLine)
	if in.Form == "" && isList && isPowerOfTwo(d.groups) {
		reading.warn("the %d groups are joined into one hex table, with n = %d (--input hex confirms that); "+
			"if they are the values of an S-box, %s", d.groups, f.N(), sboxAdvice)
	}
	return reading, nil
}

// hexTable returns the function whose hex the digits are. n is its number of variables, or zero if that was not given.
func (d *digitReader) hexTable(msbFirst bool, n int) (*boolfn.Func, error) {
	f, err := d.newTable("hex digits", digitBits)
	if err != nil {
		return nil, err
	}

	for i := range d.count {
		value := d.nibbles[i/digitsPerWord] >> digitShift(i) & 0xf
		place := d.count - 1 - i
		if msbFirst {
			value = reverseDigit(value)
			place = i
		}
		f.Words()[place/digitsPerWord] |= value << digitShift(place)
	}

	// A function of one variable fills half of a digit, so only a given n can tell it from one of two.
	if n == 1 && d.count == 1 && f.Words()[0] <= 0b11 {
		half := boolfn.New(1)
		copy(half.Words(), f.Words())
		f = half
	}

	return f, nil
}

// reverseDigit returns a hex digit's value with its four bits in the opposite order.
func reverseDigit(value uint64) uint64 { return bits.Reverse64(value) >> (64 - digitBits) }

// newTable returns the zero function that the digits fill, with so many values in each. Errors call them unit.
func (g *grid) newTable(unit string, valuesEach int) (*boolfn.Func, error) {
	values := uint(g.count * valuesEach)
	n := bits.Len(values) - 1
	if bits.OnesCount(values) == 1 && n >= 1 && n <= boolfn.MaxN {
		return boolfn.New(n), nil
	}

	// The error names the two nearest lengths that are allowed.
	n = min(max(n, 1), boolfn.MaxN-1)
	shorter := 1 << n / valuesEach
	advice := ""
	if valuesEach == digitBits {
		advice = ". Nothing is padded, so hex needs its leading zeros too"
	}
	return nil, g.last.Errorf("the table ends here with %d %s, but it takes a power of two: "+
		"%d for n = %d, or %d for n = %d%s", g.count, unit, shorter, n, 2*shorter, n+1, advice)
}

// packedWarning is the warning for a run of hex digits that lists a permutation.
func packedWarning(n int) string {
	return fmt.Sprintf("it is read as one hex table, with n = %d (--input hex confirms that), but its digits list a "+
		"permutation; if it is an S-box, %s", n, sboxAdvice)
}

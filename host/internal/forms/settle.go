package forms

import (
	"errors"
	"math/bits"

	"polarsearch/core/boolfn"
)

// function settles the form of the digits that were read. It returns their function, and the form in words.
func (d *digitReader) function(o Options) (*boolfn.Func, string, error) {
	switch o.Form {
	case "":
		return d.guess(o)
	case Bits:
		return d.asBits("")
	default:
		return d.asHex(o.Form == HexMSB, o.N)
	}
}

// guess is function for digits whose form was not given.
func (d *digitReader) guess(o Options) (*boolfn.Func, string, error) {
	if d.hasInputColumns() {
		return nil, "", errors.New("each line gives an input and then its value; " +
			"keep only the last column, or give --input bits to read all the digits")
	}
	if d.anyPrefixed && d.groups > 1 && !d.anyLarge {
		return nil, "", errors.New("every 0x group is 0 or 1; " +
			"write such values without 0x, or give --input hex to join the groups")
	}

	// Digits that each stand alone are values, so one above 1 is a mistake and no sign of hex.
	separateValues := d.allSingle && d.groups > 1
	looksLikeHex := d.notBits != nil && !separateValues

	switch {
	case d.notHex != nil:
		return d.asBits("")
	case looksLikeHex || o.hasExtension(".hex"):
		return d.asHex(false, o.N)
	case d.count == 1:
		return d.asConstant(o.N)
	case d.allSingle:
		return d.asBits("")
	default:
		return d.asBits(" (all digits are 0 or 1; if they are hex, give --input hex)")
	}
}

// bit returns digit i, while the digits can be bits.
func (d *digitReader) bit(i int) int { return int(d.binary[i/64] >> (i % 64) & 1) }

// hasInputColumns reports whether there are 2^k lines, each of k bits that count upwards and one more.
func (d *digitReader) hasInputColumns() bool {
	k := bits.Len(uint(d.lines)) - 1
	if d.notBits != nil || k < 2 {
		return false
	}
	if rightShape := d.lines == 1<<k && d.count == d.lines*(k+1); !rightShape {
		return false
	}

	// The input may be written with its low bit or its high bit first.
	lowFirst, highFirst := true, true
	for x := range d.lines {
		for column := range k {
			bit := d.bit(x*(k+1) + column)
			lowFirst = lowFirst && bit == x>>column&1
			highFirst = highFirst && bit == x>>(k-1-column)&1
		}
		if !lowFirst && !highFirst {
			return false
		}
	}
	return true
}

// asConstant reads a lone 0 or 1 as the ANF of a function of n variables.
func (d *digitReader) asConstant(n int) (*boolfn.Func, string, error) {
	if n <= 0 {
		return nil, "", d.last.errorf("one bit is no table; for a constant give --n, and for hex give --input hex")
	}
	f := boolfn.New(n)
	if d.bit(0) == 1 {
		f = f.Complement()
	}
	return f, "a constant ANF", nil
}

// asBits reads each digit as one value. The doubt is added to the words for the form.
func (d *digitReader) asBits(doubt string) (*boolfn.Func, string, error) {
	if d.notBits != nil {
		return nil, "", d.notBits
	}
	f, err := d.newTable("bits", 1)
	if err != nil {
		return nil, "", err
	}
	copy(f.Words(), d.binary)
	return f, "bits, f(0) first" + doubt, nil
}

// asHex reads each digit as four values. n is the number of variables, or zero if it was not given.
func (d *digitReader) asHex(msbFirst bool, n int) (*boolfn.Func, string, error) {
	if d.notHex != nil {
		return nil, "", d.notHex
	}
	f, err := d.newTable("hex digits", digitBits)
	if err != nil {
		return nil, "", err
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

	if msbFirst {
		return f, "hex, with f(0) in the high bit of the first digit", nil
	}
	return f, "hex, in Sage's order", nil
}

// reverseDigit returns a hex digit's value with its four bits in the opposite order.
func reverseDigit(value uint64) uint64 { return bits.Reverse64(value) >> (64 - digitBits) }

// newTable returns the zero function that the digits fill, with so many values in each. Errors call them unit.
func (d *digitReader) newTable(unit string, valuesEach int) (*boolfn.Func, error) {
	values := uint(d.count * valuesEach)
	n := bits.Len(values) - 1
	if bits.OnesCount(values) == 1 && n >= 1 && n <= boolfn.MaxN {
		return boolfn.New(n), nil
	}

	// The error names the two nearest lengths that are allowed.
	n = min(max(n, 1), boolfn.MaxN-1)
	shorter := 1 << n / valuesEach
	return nil, d.last.errorf("the table ends here with %d %s, but it takes a power of two: "+
		"%d for n = %d, or %d for n = %d. Nothing is padded, so write leading zeros too",
		d.count, unit, shorter, n, 2*shorter, n+1)
}

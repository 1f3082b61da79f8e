package forms

import (
	"math/big"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/function/forms/cells"
	"polarsearch/host/internal/function/forms/scan"
)

// This file reads a table that is written as one number, whose bit x is f(x).

const (
	// maxDecimalN is the largest n of a decimal number, since the time to read one grows with its square.
	maxDecimalN = 20

	decimalAdvice = "if it is a decimal number, give --input decimal and --n"
)

// readNumber reads the rest of the input as one number. Its digits are a copy.
func readNumber(in *input, mostDigits int, accepts func(*cells.Cell) error) (number cells.Cell, err error) {
	r := cells.NewReader(in.s)
	err = r.Each(func(c *cells.Cell) error {
		switch {
		case r.Count > 1:
			return c.Errorf("this is a second number, and a file holds one function")
		case len(number.Digits)+len(c.Digits) > mostDigits:
			return c.Errorf("this number has over %d digits, which is the limit", mostDigits)
		case c.Continues:
			number.Digits = append(number.Digits, c.Digits...)
			return nil
		}
		number = *c
		number.Digits = slices.Clone(c.Digits)
		return accepts(c)
	})
	if err == nil && (r.Count == 0 || r.Divider != nil) {
		err = in.s.Errorf("expected one number, and nothing else")
	}
	return number, err
}

func tooManyBits(number scan.Position, n int) error {
	return number.Errorf("this number has over %d bits, so it is no table of %d variables", 1<<n, n)
}

// parseDecimal reads a number such as the rule of a cellular automaton.
func parseDecimal(in *input) (*parsed, error) {
	switch {
	case in.N == 0:
		return nil, in.s.Errorf("a number does not show how many variables there are; give --n")
	case in.N > maxDecimalN:
		return nil, in.s.Errorf("a decimal number has up to %d variables; give a larger table in hex", maxDecimalN)
	}

	// A decimal digit holds more than three bits.
	const leadingZeros = 64
	number, err := readNumber(in, 1<<maxDecimalN/3+leadingZeros, func(c *cells.Cell) error {
		if c.Negative || (c.Letters && !c.Prefixed) {
			return c.Errorf("%s is no decimal number from 0 on", c)
		}
		if c.Padded() && !c.Prefixed {
			return c.Errorf("%s has a leading zero, which makes it octal in C; write it without", c)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}

	base := 10
	words := "a decimal number, whose low bit is f(0)"
	if number.Prefixed {
		base = 16
		words = "a hex number, whose low bit is f(0)"
	}
	// The digits have been checked, so this cannot fail.
	value, _ := new(big.Int).SetString(string(number.Digits), base)
	if value.BitLen() > 1<<in.N {
		return nil, tooManyBits(number.Position, in.N)
	}

	f := boolfn.New(in.N)
	for x := range value.BitLen() {
		f.Words()[x/64] |= uint64(value.Bit(x)) << (x % 64)
	}
	return parsedFunction(f, words), nil
}

// parseBinaryNumber reads a number such as 0b0110.
func parseBinaryNumber(in *input) (*parsed, error) {
	number, err := readNumber(in, len("0b")+maxValues, func(c *cells.Cell) error {
		if c.Binary() == nil {
			return errUnlike
		}
		return nil
	})
	digits := number.Binary()
	if digits == nil {
		return nil, errUnlike
	}
	if err != nil {
		return nil, err
	}

	f, err := newTable(len(digits), "bits", 1, in.s.Position)
	if in.N != 0 {
		f = boolfn.New(in.N)
	} else if err != nil {
		return nil, advised(err, "if its leading zeros are left out, give --n")
	}
	for i, digit := range digits {
		x := len(digits) - 1 - i
		if digit == '0' {
			continue
		}
		if x >= 1<<f.N() {
			return nil, tooManyBits(number.Position, f.N())
		}
		f.Flip(uint32(x))
	}

	p := parsedFunction(f, "a binary number, whose last bit is f(0)")
	p.unlikely = in.hasExtension(".hex")
	return p, nil
}

package forms

import (
	"errors"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/function/forms/cells"
	"polarsearch/host/internal/function/forms/expr"
)

const supportAdvice = "for the inputs at which f is 1, give --input support and --n; " +
	"for the i with f(α^i) = 1, give --input exponents and --n"

var errSupportFromOne = errors.New("--from-one is for an ANF; a support counts from 0")

// parseSupport reads the inputs at which the function is 1.
func parseSupport(in *input) (*parsed, error) {
	if in.FromOne {
		return nil, errSupportFromOne
	}
	if in.N == 0 {
		return nil, in.s.Errorf("a support does not show its number of variables; give --n")
	}
	inputs, err := readSet(in, in.N, 1<<in.N, "input")
	if err != nil {
		return nil, err
	}
	f := boolfn.New(in.N)
	copy(f.Words(), inputs)
	return parsedFunction(f, "a support: the inputs at which f is 1"), nil
}

// parseExponents reads the i with f(α^i) = 1.
func parseExponents(in *input) (*parsed, error) {
	if in.FromOne {
		return nil, errSupportFromOne
	}
	k, err := in.primitiveField()
	if err != nil {
		return nil, err
	}
	exponents, listErr := readSet(in, k.N(), k.Order(), "exponent")
	// A second header is the cause of whatever is wrong with the list below it.
	atZero, err := in.ownValueAtZero()
	if err != nil {
		return nil, err
	}
	if listErr != nil {
		return nil, listErr
	}

	f := boolfn.New(k.N())
	words := f.Words()
	words[0] = uint64(atZero)
	for i, x := range k.Powers(1, k.Exp(1), min(k.Order(), 64*len(exponents))) {
		words[x/64] |= exponents.at(i) << (x % 64)
	}
	form := "a support in exponents of α, in " + fieldWords(k)
	if in.ownForm == "" {
		form += ", with f(0) = 0"
	}
	return in.parsedOver(k, f, form), nil
}

// readSet reads distinct numbers below the limit, which is at most 2^n. Errors call each a noun.
func readSet(in *input, n, limit int, noun string) (set bitSet, err error) {
	r := cells.NewReader(in.s)
	err = r.Each(func(c *cells.Cell) error {
		if r.Lists > 1 && r.Lists < r.Count {
			return c.Errorf("this is a second list, and a file holds one function")
		}

		// As a decimal number, a string of n bits would be out of range, so it has no second reading.
		base := uint64(10)
		if isBitString := c.Bits && len(c.Digits) == n && noun == "input"; isBitString {
			base = 2
		} else if c.Padded() && !c.Prefixed {
			return c.Errorf("%s has a leading zero; write decimal numbers without one, and hex with 0x", c)
		}

		x, ok := c.Number(base)
		if !ok || x >= uint64(limit) {
			return c.Errorf("this is no %s: for n = %d they are 0 to %d, in decimal or with 0x", noun, n, limit-1)
		}
		if set.has(int(x)) {
			return c.Errorf("%s %d is in the support already", noun, x)
		}
		set.put(int(x), 1)
		return nil
	})
	return set, err
}

// parseElements reads a support such as {0, 1, a^3}.
func parseElements(in *input) (*parsed, error) {
	start := in.s.Position
	k, err := in.fieldOfExpression()
	if err != nil {
		return nil, err
	}
	f, err := expr.ReadElements(in.s, k)
	if errors.Is(err, errUnlike) {
		return nil, err
	}
	if err := checkPrimitive(k); err != nil {
		return nil, err
	}
	if err != nil {
		return nil, err
	}

	if f.Weight() == 1 && in.Form != Support {
		return nil, start.Errorf("this is one element of a field, and has no x; " +
			"if it is the whole support, give --input support")
	}
	return in.parsedOver(k, f, "a support of elements of "+fieldWords(k)), nil
}

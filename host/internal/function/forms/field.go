package forms

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/core/field"
	"polarsearch/host/internal/sys/lazy"
)

// This file finds the field over which a function is given.

var (
	// fieldHeader matches the comment that Write puts above a support and a polynomial.
	fieldHeader      = lazy.Regexp(`GF\(2\^(\d+)\) modulo ([^,;"]*)`)
	polynomialInText = lazy.Regexp(`(\pL(\^\{?\d+\}?)? *\+ *)+1\b`)

	// modulusTerm matches one term of a polynomial over GF(2), and captures its letter and its exponent.
	modulusTerm = lazy.Regexp(`^(\pL)(?:(?:\^|\*\*)[{(]?(\d\d?)[})]?)?$`)
)

// ParseModulus returns the field of a polynomial such as "x^4 + x + 1", or of its bits such as "0x13".
func ParseModulus(written string) (*field.Field, error) {
	written = strings.Join(strings.Fields(written), "")
	if strings.HasPrefix(written, "0x") || strings.HasPrefix(written, "0b") {
		modulus, err := strconv.ParseUint(written, 0, 32)
		if err != nil {
			return nil, fmt.Errorf("these are not the bits of a polynomial of degree 1 to %d", field.MaxN)
		}
		return field.NewModulo(uint32(modulus))
	}

	var modulus uint32
	letter := ""
	for term := range strings.SplitSeq(written, "+") {
		degree := 0
		if term != "1" {
			match := modulusTerm().FindStringSubmatch(term)
			if match == nil || (letter != "" && match[1] != letter) {
				return nil, errors.New("write the polynomial as in x^4 + x + 1, or its bits as in 0x13")
			}
			letter = match[1]
			degree = 1
			if match[2] != "" {
				// The pattern has matched one or two digits, so this cannot fail.
				degree, _ = strconv.Atoi(match[2])
			}
		}
		if degree > field.MaxN {
			return nil, fmt.Errorf("the polynomial has degree %d, and the limit is %d", degree, field.MaxN)
		}
		if modulus>>degree&1 == 1 {
			return nil, fmt.Errorf("the polynomial has the term %s twice", term)
		}
		modulus |= 1 << degree
	}
	return field.NewModulo(modulus)
}

var errNoField = errors.New("a function over GF(2^n) does not show its n; " +
	"give --n, or the field's polynomial with --modulus")

// field returns the field that --modulus, the input's header or --n gives. They must agree.
func (in *input) field() (*field.Field, error) {
	var k *field.Field
	if in.Modulus != "" {
		var err error
		if k, err = ParseModulus(in.Modulus); err != nil {
			return nil, fmt.Errorf("--modulus: %w", err)
		}
	}

	for _, comment := range in.s.Comments {
		match := fieldHeader().FindStringSubmatch(comment.Text)
		if match == nil {
			continue
		}
		stated, err := ParseModulus(match[2])
		if err != nil {
			return nil, comment.Errorf("%v", err)
		}
		if strconv.Itoa(stated.N()) != match[1] {
			return nil, comment.Errorf("%s does not give GF(2^%s)", stated.Modulus(), match[1])
		}
		if k != nil && k.Modulus() != stated.Modulus() {
			return nil, comment.Errorf("this says that the field is modulo %s, but %s was given",
				stated.Modulus(), k.Modulus())
		}
		k = stated
	}

	switch {
	case k == nil && in.N == 0:
		return nil, in.s.Errorf("%w", errNoField)
	case k == nil:
		k = field.New(in.N)
	case in.N != 0 && in.N != k.N():
		return nil, fmt.Errorf("the field modulo %s has n = %d, but --n says %d", k.Modulus(), k.N(), in.N)
	}
	return k, nil
}

// parsedOver returns a reading over the field k. It warns if the heading or a comment has another polynomial for it.
func (in *input) parsedOver(k *field.Field, f *boolfn.Func, words string) *parsed {
	p := parsedFunction(f, words)
	p.usesField = true

	remarks := in.Says()
	for _, comment := range in.s.Comments {
		remarks += "\n" + comment.Text
	}
	for _, written := range polynomialInText().FindAllString(remarks, -1) {
		other, err := ParseModulus(written)
		if err == nil && other.N() == k.N() && other.Modulus() != k.Modulus() {
			p.warn("the field is taken modulo %s, but the text has %s; if that is the field's polynomial, "+
				"give it with --modulus", k.Modulus(), other.Modulus())
		}
	}
	return p
}

// primitiveField is field for a form that gives elements by their exponents.
func (in *input) primitiveField() (*field.Field, error) {
	k, err := in.field()
	if err != nil {
		return nil, err
	}
	return k, checkPrimitive(k)
}

func checkPrimitive(k *field.Field) error {
	if !k.Generates(k.Exp(1)) {
		return fmt.Errorf("the root of %s is not primitive, so its exponents do not name all elements; "+
			"give the minimal polynomial of the primitive element that is meant", k.Modulus())
	}
	return nil
}

func fieldWords(k *field.Field) string {
	return fmt.Sprintf("GF(2^%d) modulo %s", k.N(), k.Modulus())
}

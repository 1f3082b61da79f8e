package forms

import (
	"errors"

	"polarsearch/core/field"
	"polarsearch/host/internal/function/forms/expr"
)

// fieldOfExpression is field for a form that may be guessed. Where there is none, it reads on to see whether the
// text needs one.
func (in *input) fieldOfExpression() (*field.Field, error) {
	start := in.s.Position
	k, err := in.field()
	if err == nil {
		return k, nil
	}

	overField, hasY := expr.Survey(in.s)
	switch {
	case !overField && in.Form != Univariate && in.Form != Trace:
		return nil, errUnlike
	case hasY && errors.Is(err, errNoField):
		return nil, start.Errorf("a function of x and y does not show their fields; " +
			"for x in GF(2^A) and y in GF(2^B), give --fields A,B")
	}
	return nil, err
}

// readPolynomial reads an expression over the field. The reading has all but the function.
func (in *input) readPolynomial() (*field.Field, []expr.Term, *parsed, error) {
	k, err := in.fieldOfExpression()
	if err != nil {
		return nil, nil, nil, err
	}
	polynomial, err := expr.ReadPolynomial(in.s, k, in.isGuessed())
	if err != nil {
		return nil, nil, nil, err
	}

	p := in.parsedOver(k, nil, "a polynomial over "+fieldWords(k))
	in.warnOfTerms(p, []expr.Variable{expr.Letter("x")}, false)
	if polynomial.Root != "" {
		p.Form += ", whose root is " + polynomial.Root
		p.warnIfNotPrimitive(k, polynomial.Root)
	}
	return k, polynomial.Terms, p, nil
}

func (p *parsed) warnIfNotPrimitive(k *field.Field, root string) {
	if !k.Generates(k.Exp(1)) {
		p.warn("%s is read as the root of %s, which is not primitive; if it is a primitive element, "+
			"give its minimal polynomial with --modulus", root, k.Modulus())
	}
}

// parsePolynomial reads a Boolean function such as Tr(a^3*x^7 + x^11).
func parsePolynomial(in *input) (*parsed, error) {
	start := in.s.Position
	k, terms, p, err := in.readPolynomial()
	if err != nil {
		return nil, err
	}
	p.outputs[0], err = expr.Tabulate(k, terms)
	if errors.Is(err, expr.ErrNotBoolean) {
		return nil, start.Errorf("%w in %s; for its trace write Tr(…)", err, fieldWords(k))
	}
	if err != nil {
		return nil, start.Errorf("%w", err)
	}
	return p, nil
}

// parseSBoxPolynomial reads an S-box such as x^254.
func parseSBoxPolynomial(in *input) (*parsed, error) {
	start := in.s.Position
	k, terms, p, err := in.readPolynomial()
	if err != nil {
		return nil, err
	}
	if k.N() > maxSBoxN {
		return nil, start.Errorf("an S-box has up to %d input bits, and not %d", maxSBoxN, k.N())
	}
	elements, err := expr.Values(k, terms)
	if err != nil {
		return nil, start.Errorf("%w", err)
	}

	values := make([]uint64, len(elements))
	for x, element := range elements {
		values[x] = uint64(element)
	}
	box, err := in.parsedSBox(values, k.N(), "that is "+p.Form)
	if err != nil {
		return nil, err
	}
	p.outputs = box.outputs
	p.Form = box.Form
	return p, nil
}

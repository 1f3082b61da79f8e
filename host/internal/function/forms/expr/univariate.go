package expr

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/field"
	"polarsearch/host/internal/function/forms/scan"
)

// A Polynomial is one in x, over a field.
type Polynomial struct {
	Terms []Term
	// Root is the expression's name for the root of the field's polynomial, or "" if it has no use for it.
	Root string
}

// ReadPolynomial reads the rest of the input as a polynomial in x over k.
// If its form is guessed, it needs a trace, or x and something else that no Boolean expression has.
func ReadPolynomial(s *scan.Scanner, k *field.Field, guessed bool) (Polynomial, error) {
	values := &univariate{ring: ring{Field: k}}
	p := newFieldParser(s, values)
	total, err := p.whole()
	if err != nil {
		return Polynomial{}, err
	}
	if isPolynomial := p.anyTrace || (p.anyX && p.showsField()); guessed && !isPolynomial {
		return Polynomial{}, ErrUnlike
	}

	polynomial := Polynomial{Root: values.root}
	for _, exponent := range slices.Sorted(maps.Keys(total)) {
		polynomial.Terms = append(polynomial.Terms, Term{Exponent: exponent, Coefficient: total[exponent]})
	}
	return polynomial, nil
}

// ReadElements reads the rest of the input as a list of elements of k, such as {0, 1, a^3}.
// It returns the function that is 1 on them. Some element must have a power of the root, or the root in Greek,
// since an a alone could be a hex digit.
func ReadElements(s *scan.Scanner, k *field.Field) (*boolfn.Func, error) {
	values := &univariate{ring: ring{Field: k}, onlyConstants: true}
	p := newFieldParser(s, values)
	if err := p.begin(); err != nil {
		return nil, err
	}

	var f *boolfn.Func
	var err error
	read := func() (*boolfn.Func, error) { return readElements(p, values) }
	if p.kind == open {
		f, err = bracketed(&p.lexer, read)
	} else {
		f, err = read()
	}
	if values.root == "" || !p.showsField() {
		return nil, ErrUnlike
	}
	if err != nil {
		return nil, err
	}
	return f, p.finish()
}

func readElements(p *fieldParser[sparse], values *univariate) (*boolfn.Func, error) {
	// Most texts are no such list, so the table waits for the first element.
	var f *boolfn.Func
	for {
		start := p.Position
		// The limit on work is for each element, since a support may have any number of them.
		values.work = 0
		element, err := p.sum()
		if err != nil {
			return nil, err
		}
		if f == nil {
			f = boolfn.New(values.N())
		}
		if f.At(element[0]) == 1 {
			return nil, start.Errorf("this element is in the support already")
		}
		f.Flip(element[0])

		if !p.atMark(',') {
			return f, nil
		}
		if err := p.advance(); err != nil {
			return nil, err
		}
	}
}

// univariate is the algebra of polynomials in x, which multiplies out as it goes.
type univariate struct {
	ring
	// onlyConstants is set if there is no x.
	onlyConstants bool
	// root is the name that the expression has for the root of the field's polynomial, once it has used one.
	root string
}

func (u *univariate) degree() int { return u.N() }

func (u *univariate) named(x Variable) (sparse, error) {
	written := x.String()
	switch {
	case written == "x" && u.onlyConstants:
		return nil, errors.New("an element of a support cannot depend on x")
	case written == "x":
		return sparse{1: 1}, nil
	case written == "y":
		return nil, errors.New("y has no value; for x in GF(2^A) and y in GF(2^B), give --fields A,B")
	case !isRoot(x) || (!x.IsLetter() && x.index != u.N()):
		return nil, fmt.Errorf("%s has no value: over GF(2^%d) the variable is x, and constants are made of a, "+
			"the root of the field's polynomial", written, u.N())
	case u.root != "" && u.root != written:
		return nil, fmt.Errorf("%s has no value, since %s is the root of the field's polynomial", written, u.root)
	}
	u.root = written
	return sparse{0: u.Exp(1)}, nil
}

func (u *univariate) constant(digits string) (sparse, error) {
	element, err := elementOf(u.Field, digits)
	constant := sparse{}
	constant.add(0, element)
	return constant, err
}

func (u *univariate) add(total, term sparse) (sparse, error) { return total, u.addTo(total, term) }

func (u *univariate) trace(argument sparse, from, to int) (sparse, error) {
	return u.traceOf(argument, cmp.Or(from, u.N()), to)
}

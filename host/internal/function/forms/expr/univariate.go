package expr

import (
	"maps"
	"math/big"
	"slices"
	"strconv"

	"polarsearch/core/boolfn"
	"polarsearch/core/field"
	"polarsearch/host/internal/function/forms/scan"
)

// A fieldParser reads this grammar, and multiplies out as it goes:
//
//	sum     = [ "-" ] product { plus product }
//	product = factor { [ times ] factor }
//	factor  = atom [ "^" exponent ]
//	atom    = x | root | 0 | 1 | hex number | "(" sum ")" | trace [ "_" k ] [ "^" m ] "(" sum ")"
type fieldParser struct {
	lexer
	ring

	// root is the name that the expression has for the root of the field's polynomial, once it has used one.
	root string
}

func newFieldParser(s *scan.Scanner, k *field.Field) *fieldParser {
	return &fieldParser{lexer: lexer{in: s, hexNumbers: true}, ring: ring{Field: k}}
}

func isX(t token) bool { return t.stem == "x" && t.index == noIndex }

// isRoot reports whether t is a name that papers, Magma or Sage give to the root. Sage's is z with the degree.
func isRoot(t token) bool {
	return t.stem == "z" || (t.index == noIndex && slices.Contains([]string{"a", "α", "g", "w", "ω"}, t.stem))
}

// ReadPolynomial reads the rest of the input as a polynomial in x over k.
// It also returns the expression's name for the root of the field's polynomial, or "" if it has no use for it.
func ReadPolynomial(s *scan.Scanner, k *field.Field) (terms []Term, root string, err error) {
	p := newFieldParser(s, k)
	if err := p.begin(); err != nil {
		return nil, "", err
	}
	total, err := p.sum()
	if err != nil {
		return nil, "", err
	}
	if err := p.finish(); err != nil {
		return nil, "", err
	}

	for _, exponent := range slices.Sorted(maps.Keys(total)) {
		terms = append(terms, Term{Exponent: exponent, Coefficient: total[exponent]})
	}
	return terms, p.root, nil
}

// ReadElements reads the rest of the input as a list of elements of k, such as {0, 1, a^3}.
// It returns the function that is 1 on them.
func ReadElements(s *scan.Scanner, k *field.Field) (*boolfn.Func, error) {
	p := newFieldParser(s, k)
	if err := p.begin(); err != nil {
		return nil, err
	}
	read := p.elements
	if p.kind == open {
		read = func() (*boolfn.Func, error) { return bracketed(&p.lexer, p.elements) }
	}
	f, err := read()
	if err != nil {
		return nil, err
	}
	return f, p.finish()
}

func (p *fieldParser) elements() (*boolfn.Func, error) {
	f := boolfn.New(p.N())
	for {
		start := p.Position
		// The limit on work is for each element, since a support may have any number of them.
		p.work = 0
		element, err := p.sum()
		if err != nil {
			return nil, err
		}
		x := element[0]
		delete(element, 0)
		if len(element) > 0 {
			return nil, start.Errorf("an element of a support cannot depend on x")
		}
		if f.At(x) == 1 {
			return nil, start.Errorf("this element is in the support already")
		}
		f.Flip(x)

		if !p.atMark(',') {
			return f, nil
		}
		if err := p.advance(); err != nil {
			return nil, err
		}
	}
}

func (p *fieldParser) sum() (sparse, error) {
	if p.atMinus() {
		if err := p.advance(); err != nil {
			return nil, err
		}
	}

	total := sparse{}
	for {
		start := p.Position
		product, err := p.product()
		if err != nil {
			return nil, err
		}
		if err := p.addTo(total, product); err != nil {
			return nil, start.Errorf("%v", err)
		}
		if p.kind != plus {
			return total, nil
		}
		if err := p.advance(); err != nil {
			return nil, err
		}
	}
}

func (p *fieldParser) product() (sparse, error) {
	total, err := p.factor()
	if err != nil {
		return nil, err
	}
	for {
		more, err := p.anotherFactor()
		if err != nil {
			return nil, err
		}
		if !more {
			return total, nil
		}

		start := p.Position
		factor, err := p.factor()
		if err != nil {
			return nil, err
		}
		total, err = p.multiply(total, factor)
		if err != nil {
			return nil, start.Errorf("%v", err)
		}
	}
}

func (p *fieldParser) atPower() bool { return p.kind == caret || p.kind == raise }

func (p *fieldParser) factor() (sparse, error) {
	base, err := p.atom()
	if err != nil {
		return nil, err
	}
	if !p.atPower() {
		return base, nil
	}

	operator := p.Position
	exponent, err := p.script()
	if err != nil {
		return nil, err
	}
	if p.atPower() {
		return nil, p.Errorf("a power of a power has two readings; write x^(2^3) or (x^2)^3")
	}
	power, err := p.power(base, exponent)
	if err != nil {
		return nil, operator.Errorf("%v", err)
	}
	return power, nil
}

// script passes over a ^ or a _, and reads the number after it.
func (p *fieldParser) script() (*big.Int, error) {
	if err := p.advance(); err != nil {
		return nil, err
	}
	return p.exponent(p.N())
}

func (p *fieldParser) atom() (sparse, error) {
	switch p.kind {
	case name:
		return p.named()
	case number:
		return p.constant()
	case open:
		return bracketed(&p.lexer, p.sum)
	case trace:
		return p.traced()
	}
	return nil, p.stray("expected x, a power of a, 1 or Tr(…)")
}

func (p *fieldParser) named() (sparse, error) {
	if isX(p.token) {
		return sparse{1: 1}, p.advance()
	}

	written := variable{stem: p.stem, index: p.index}.String()
	if !isRoot(p.token) || (p.index != noIndex && p.index != p.N()) {
		return nil, p.Errorf("%s has no value: over GF(2^%d) the variable is x, and constants are made of a, "+
			"the root of the field's polynomial", written, p.N())
	}
	if p.root != "" && p.root != written {
		return nil, p.Errorf("%s has no value, since %s is the root of the field's polynomial", written, p.root)
	}
	p.root = written
	return sparse{0: p.Exp(1)}, p.advance()
}

func (p *fieldParser) constant() (sparse, error) {
	digits := string(p.digits)
	value, err := strconv.ParseUint(digits, 0, p.N())
	isHex := len(digits) > 1 && digits[1] == 'x'
	if err != nil || (len(digits) > 1 || value > 1) && !isHex {
		return nil, p.Errorf("%s is no element of GF(2^%d); write 0, 1, a power of a, or its bits in hex with 0x",
			digits, p.N())
	}
	constant := sparse{}
	constant.add(0, uint32(value))
	return constant, p.advance()
}

// traced reads a trace. Tr_k^m goes from GF(2^m) to GF(2^k), and Tr_m or Tr^m from GF(2^m) to GF(2).
func (p *fieldParser) traced() (sparse, error) {
	start := p.Position
	if err := p.advance(); err != nil {
		return nil, err
	}

	// Of two degrees the smaller can only be that of the subfield, so it matters not which is written above.
	var degrees []int
	for len(degrees) < 2 && (p.atMark('_') || p.atPower()) {
		degree, err := p.script()
		if err != nil {
			return nil, err
		}
		if degree.Sign() <= 0 || degree.Cmp(big.NewInt(int64(p.N()))) > 0 {
			return nil, start.Errorf("GF(2^%s) is no subfield of GF(2^%d)", degree, p.N())
		}
		degrees = append(degrees, int(degree.Int64()))
	}
	from := p.N()
	to := 1
	if len(degrees) == 2 {
		from = slices.Max(degrees)
		to = slices.Min(degrees)
	} else if len(degrees) == 1 && degrees[0] > 1 {
		from = degrees[0]
	}

	if p.kind != open {
		return nil, p.stray("a trace is written Tr(…) or Tr_1^m(…)")
	}
	argument, err := bracketed(&p.lexer, p.sum)
	if err != nil {
		return nil, err
	}
	value, err := p.traceOf(argument, from, to)
	if err != nil {
		return nil, start.Errorf("%v", err)
	}
	return value, nil
}

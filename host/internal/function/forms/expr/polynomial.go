package expr

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"polarsearch/core/field"
	"polarsearch/host/internal/function/forms/scan"
)

// An algebra gives the parts of a polynomial their values, of type T. The parser puts the place to its errors.
type algebra[T any] interface {
	// degree is the value of the letter n in an exponent.
	degree() int
	named(x Variable) (T, error)
	// constant takes 0, 1, or a hex number with its 0x.
	constant(digits string) (T, error)
	// add may change the total that it is given.
	add(total, term T) (T, error)
	multiply(a, b T) (T, error)
	power(base T, exponent *big.Int) (T, error)
	// trace goes from GF(2^from) to GF(2^to). A from of zero stands for the argument's whole field.
	trace(argument T, from, to int) (T, error)
}

// A fieldParser reads this grammar:
//
//	sum     = [ "-" ] product { plus product }
//	product = factor { [ times ] factor } [ "/" factor ]
//	factor  = atom [ "^" exponent ]
//	atom    = variable | root | 0 | 1 | hex number | "(" sum ")" | trace [ "_" k ] [ "^" m ] "(" sum ")"
type fieldParser[T any] struct {
	lexer
	values algebra[T]

	// Each of these is set once there was one.
	anyX, anyPower, anyTrace bool
}

func newFieldParser[T any](s *scan.Scanner, values algebra[T]) *fieldParser[T] {
	return &fieldParser[T]{lexer: lexer{in: s, hexNumbers: true}, values: values}
}

func isX(t token) bool { return t.stem == "x" && t.index == noIndex }

// isRoot reports whether x is a name that papers, Magma or Sage give to the root. Sage's is z with the degree.
func isRoot(x Variable) bool {
	return x.Stem == "z" || (x.IsLetter() && slices.Contains([]string{"a", "α", "g", "w", "ω"}, x.Stem))
}

// whole reads all of the input as one polynomial.
func (p *fieldParser[T]) whole() (value T, err error) {
	if err := p.begin(); err != nil {
		return value, err
	}
	value, err = p.sum()
	if err != nil {
		return value, err
	}
	return value, p.finish()
}

// showsField reports whether the text so far has something that a Boolean expression would not have.
func (p *fieldParser[T]) showsField() bool { return p.anyTrace || p.anyPower || p.greek }

// placed returns a value and its error, with the given place put to that.
func placed[T any](at scan.Position, value T, err error) (T, error) {
	if err != nil {
		return value, at.Errorf("%w", err)
	}
	return value, nil
}

func (p *fieldParser[T]) sum() (total T, err error) {
	if p.atMinus() {
		if err := p.advance(); err != nil {
			return total, err
		}
	}
	total, err = p.product()
	for err == nil && p.kind == plus {
		total, err = p.join(total, p.after(p.product), p.values.add)
	}
	return total, err
}

// after returns a reader that passes over an operator, and then runs read.
func (p *fieldParser[T]) after(read func() (T, error)) func() (T, error) {
	return func() (value T, err error) {
		if err := p.advance(); err != nil {
			return value, err
		}
		return read()
	}
}

// join reads a right operand, and returns the operation's value on left and that.
func (p *fieldParser[T]) join(left T, read func() (T, error), operation func(a, b T) (T, error)) (T, error) {
	start := p.Position
	right, err := read()
	if err != nil {
		return right, err
	}
	value, err := operation(left, right)
	return placed(start, value, err)
}

func (p *fieldParser[T]) product() (T, error) {
	total, err := p.factor()
	for err == nil {
		if p.atMark('/') {
			return p.quotient(total)
		}
		var more bool
		more, err = p.anotherFactor()
		if err != nil || !more {
			break
		}
		total, err = p.join(total, p.factor, p.values.multiply)
	}
	return total, err
}

// quotient reads a slash and the divisor, which ends a product.
func (p *fieldParser[T]) quotient(dividend T) (T, error) {
	value, err := p.join(dividend, p.after(p.factor), func(a, b T) (T, error) {
		inverse, err := p.values.power(b, big.NewInt(-1))
		if err != nil {
			return inverse, err
		}
		return p.values.multiply(a, inverse)
	})
	if err != nil {
		return value, err
	}

	next := p.Position
	if more, _ := p.anotherFactor(); more || p.atMark('/') {
		return value, next.Errorf("a factor after a divisor has two readings; write brackets")
	}
	return value, nil
}

func (p *fieldParser[T]) atPower() bool { return p.kind == caret || p.kind == raise }

func (p *fieldParser[T]) factor() (T, error) {
	ofName := p.kind != number
	base, err := p.atom()
	if err != nil || !p.atPower() {
		return base, err
	}
	p.anyPower = p.anyPower || ofName

	operator := p.Position
	exponent, err := p.script()
	if err != nil {
		return base, err
	}
	if p.atPower() {
		return base, p.Errorf("a power of a power has two readings; write x^(2^3) or (x^2)^3")
	}
	power, err := p.values.power(base, exponent)
	return placed(operator, power, err)
}

// script passes over a ^ or a _, and reads the number after it.
func (p *fieldParser[T]) script() (*big.Int, error) {
	if err := p.advance(); err != nil {
		return nil, err
	}
	return p.exponent(p.values.degree())
}

func (p *fieldParser[T]) atom() (value T, err error) {
	switch p.kind {
	case open:
		return bracketed(&p.lexer, p.sum)
	case trace:
		return p.traced()
	case name:
		p.anyX = p.anyX || isX(p.token)
		value, err = p.values.named(variableOf(&p.token))
	case number:
		value, err = p.values.constant(string(p.digits))
	default:
		return value, p.stray("expected x, a power of a, 1 or Tr(…)")
	}
	if err != nil {
		return value, p.Errorf("%w", err)
	}
	return value, p.advance()
}

// elementOf returns the element of k that the digits of a constant give.
func elementOf(k *field.Field, digits string) (uint32, error) {
	value, err := strconv.ParseUint(digits, 0, k.N())
	isHex := len(digits) > 1 && digits[1] == 'x'
	if err != nil || (len(digits) > 1 || value > 1) && !isHex {
		return 0, fmt.Errorf("%s is no element of GF(2^%d); write 0, 1, a power of a, or its bits in hex with 0x",
			digits, k.N())
	}
	return uint32(value), nil
}

// traced reads a trace. Tr_k^m goes from GF(2^m) to GF(2^k), and Tr_m or Tr^m from GF(2^m) to GF(2).
func (p *fieldParser[T]) traced() (value T, err error) {
	start := p.Position
	p.anyTrace = true
	if err := p.advance(); err != nil {
		return value, err
	}

	// Of two degrees the smaller can only be that of the subfield, so it matters not which is written above.
	var degrees []int
	for len(degrees) < 2 && (p.atMark('_') || p.atPower()) {
		degree, err := p.script()
		if err != nil {
			return value, err
		}
		if degree.Sign() <= 0 || degree.Cmp(big.NewInt(field.MaxN)) > 0 {
			return value, start.Errorf("GF(2^%s) is no subfield of GF(2^%d)", degree, p.values.degree())
		}
		degrees = append(degrees, int(degree.Int64()))
	}
	from := 0
	to := 1
	if len(degrees) == 2 {
		from = slices.Max(degrees)
		to = slices.Min(degrees)
	} else if len(degrees) == 1 && degrees[0] > 1 {
		from = degrees[0]
	}

	if p.kind != open {
		return value, p.stray("a trace is written Tr(…) or Tr_1^m(…)")
	}
	argument, err := bracketed(&p.lexer, p.sum)
	if err != nil {
		return value, err
	}
	value, err = p.values.trace(argument, from, to)
	return placed(start, value, err)
}

// Survey passes over the tokens that a polynomial over some field could have. It is for a text whose field
// is not known, and reports whether they show that it is over one, and whether they have the variable y.
func Survey(s *scan.Scanner) (overField, hasY bool) {
	l := &lexer{in: s, hexNumbers: true}
	afterLetter := false
	tokens := 0
	for err := l.begin(); err == nil && l.kind != end && l.kind != other; err = l.advance() {
		tokens++
		isName := l.kind == name
		isIndexed := isName && l.index != noIndex && l.stem != "z"
		if isIndexed || (!overField && tokens > mostUnshown) {
			break
		}
		isPower := l.kind == raise || (l.kind == caret && (scan.IsDigit(s.C) || strings.ContainsRune("-({", s.C)))
		overField = overField || l.kind == trace || l.greek || (afterLetter && isPower)
		hasY = hasY || (isName && l.stem == "y")
		afterLetter = isName
	}
	return overField, hasY
}

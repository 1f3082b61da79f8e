package expr

import (
	"strings"

	"polarsearch/host/internal/function/forms/scan"
	"polarsearch/host/internal/sys/lazy"
)

// This file is the part of the Boolean grammar from a product down.

// product reads one product, and adds it to total.
func (p *booleanParser) product(total *accumulator) (wide bool, err error) {
	start := p.Position

	// The product is the monomial times the sums. Nearly all terms of a large input have no sum.
	var monomial uint32
	var sums []polynomial
	var value operand
	// joint is the operator before the current factor.
	var joint operators
	for more := true; more; {
		if p.kind == name && !wide && !p.slow {
			leading, err := p.leadingVariables()
			if err != nil {
				return false, err
			}
			monomial |= leading
		}
		if err := p.factor(&value); err != nil {
			return false, err
		}
		monomial |= value.variable
		if value.variable == 0 {
			sums = append(sums, value.terms)
			if err := p.spend(len(value.terms)); err != nil {
				return false, start.Errorf("%w", err)
			}
		}

		if joint == bitAnd {
			wide = wide && value.wide
		} else {
			wide = wide || value.wide
		}
		p.testsTruth(start, wide && p.level.has(logicalAnd))

		joint, more, err = p.joint()
		if err != nil {
			return false, err
		}
	}

	if sums == nil {
		total.add(monomial)
	} else if err := p.addProduct(total, monomial, sums); err != nil {
		return false, start.Errorf("%w", err)
	}
	if len(total.terms) > MaxTerms {
		return false, start.Errorf("%w", errHuge)
	}
	return wide, nil
}

// leadingVariables is a fast path for a product such as x0*x1*x2, which is nearly all of a large ANF. For as long as
// such a factor follows the current name, it moves on to that. It returns the product of the names that it has left.
func (p *booleanParser) leadingVariables() (monomial uint32, err error) {
	for p.run == "" && !p.greek && p.anyOperator {
		sign, index, at, ok := p.in.TakeFactor()
		if !ok {
			break
		}
		bit, err := p.bit(&p.token)
		if err != nil {
			return 0, err
		}
		monomial |= bit

		switch sign {
		case '*':
			p.noteTimes(star, '*')
		case '&':
			p.noteTimes(bitAnd, '&')
		default:
			p.algebraic = true
		}
		p.becomeX(index)
		p.Position = at
	}
	return monomial, nil
}

// joint passes over the sign between two factors, and returns it. It reports whether a factor follows.
func (p *booleanParser) joint() (sign operators, more bool, err error) {
	if p.kind == times {
		sign = operatorOf(&p.token)
		p.noteTimes(sign, p.first)
		return sign, true, p.advance()
	}

	more, err = p.anotherFactor()
	p.algebraic = p.algebraic || more
	if more && p.Guessed && !p.anyOperator && p.names > mostUnshown {
		return 0, false, ErrUnlike
	}
	if more && p.spaced {
		p.noteSpacedFactor(&p.token)
	}
	return 0, more, err
}

// factor reads one factor into value.
func (p *booleanParser) factor(value *operand) (err error) {
	mayBeOverField := false
	if p.kind == name {
		mayBeOverField = p.Guessed && p.index == noIndex && (isX(p.token) || isRoot(variableOf(&p.token)))
		value.wide = false
		value.variable, err = p.variable()
	} else {
		*value, err = p.compound()
	}

	for err == nil && (p.kind == prime || p.atPower()) {
		switch {
		case p.kind == prime:
			err = p.primed(value)
		case mayBeOverField:
			err = p.Errorf("a power of this letter belongs to a polynomial over a field, in x and the root a; " +
				"if the expression is a Boolean one, give --input anf")
		default:
			err = p.power()
		}
	}
	return err
}

// variable reads a name, and returns its monomial.
func (p *booleanParser) variable() (uint32, error) {
	if p.greek {
		return 0, p.stray("a Greek letter is an element of a field, and no Boolean variable")
	}
	bit, err := p.bit(&p.token)
	if err != nil {
		return 0, err
	}
	return bit, p.advance()
}

// compound reads a factor that is no plain variable, up to its primes and powers.
func (p *booleanParser) compound() (operand, error) {
	switch {
	case p.kind == number:
		return p.constant()
	case p.kind == open:
		return bracketed(&p.lexer, func() (operand, error) { return operandOf(p.conditional) })
	case p.kind == not || p.kind == bar || p.kind == looseNot:
		return p.negation()
	case p.kind == call || p.atOperatorCall():
		return p.call()
	}
	return operand{}, p.stray("expected a variable such as x0, or 1")
}

// hexBit matches what follows the 0 of a constant such as C's 0x01, and captures its value.
var hexBit = lazy.Regexp(`^[xX]0*([01])[uU]?\b`)

func (p *booleanParser) constant() (operand, error) {
	isPrefix := string(p.digits) == "0" && scan.IsLetter(p.in.C)
	p.beginsAsNumber = p.beginsAsNumber || (isPrefix && p.names == 0)
	if isPrefix && (p.in.C == 'x' || p.in.C == 'X') {
		p.readHexPrefix()
	}
	switch string(p.digits) {
	case "0":
		return operand{}, p.advance()
	case "1":
		return operand{terms: polynomial{one}}, p.advance()
	}
	return operand{}, p.stray("the only numbers of an ANF are 0 and 1")
}

// readHexPrefix is for a 0 right before an x. Beside C's operators that is a constant, and else a coefficient.
func (p *booleanParser) readHexPrefix() {
	match := hexBit().FindStringSubmatch(p.in.Rest(longestWord))
	if match != nil && p.level.has(bitwise) {
		p.digits = append(p.digits[:0], match[1]...)
		p.in.Skip(match[0])
		return
	}
	p.doubt(p.Position, prefixDoubt)
}

func (p *booleanParser) negation() (operand, error) {
	operator := p.token
	p.note(&operator)
	p.negated = p.negated || p.kind == bar || strings.ContainsRune("!~", p.first)
	if err := p.descend(); err != nil {
		return operand{}, err
	}
	var value operand
	if err := p.factor(&value); err != nil {
		return operand{}, err
	}
	p.depth--

	p.testsTruth(operator.Position, value.wide && (operator.first == '!' || operator.isLogical()))
	return operand{terms: negate(value.polynomial()), wide: operator.first == '~'}, nil
}

// primed passes over a prime, which negates the value.
func (p *booleanParser) primed(value *operand) error {
	p.negated = true
	terms := value.polynomial()
	if err := p.spend(len(terms)); err != nil {
		return p.Errorf("%w", err)
	}
	*value = operand{terms: negate(terms)}
	return p.advance()
}

// atPower reports whether the current token begins an exponent. A caret does so only before what cannot be an operand.
func (p *booleanParser) atPower() bool {
	if p.kind != caret {
		return p.kind == raise
	}
	c := p.in.C
	return c == '{' || (scan.IsDigit(c) && (c > '1' || scan.IsDigit(rune(p.in.Peek()))))
}

// power passes over an exponent, which changes no Boolean value since it must be positive.
func (p *booleanParser) power() error {
	p.anyOperator = true
	if err := p.advance(); err != nil {
		return err
	}
	start := p.Position
	exponent, err := p.exponent(0)
	if err != nil {
		return err
	}
	if exponent.Sign() <= 0 {
		return start.Errorf("an exponent in an ANF is positive, and not %s", exponent)
	}
	return nil
}

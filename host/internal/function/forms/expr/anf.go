package expr

import (
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/function/forms/scan"
)

// A Result is a function, with its form in words and the warnings about other readings.
type Result struct {
	Func     *boolfn.Func
	Form     string
	Warnings []string
}

// An anfParser reads this grammar, and multiplies out as it goes:
//
//	either  = sum { or sum }
//	sum     = product { plus product }
//	product = factor { [ times ] factor }
//	factor  = not factor | atom { prime | power }
//	atom    = variable | 0 | 1 | "(" either ")"
type anfParser struct {
	lexer
	variables
	expander

	// caretBit is the place of a ^0 or ^1, or zero. That is XOR in C, and a power in algebra.
	caretBit scan.Position
	// algebraic is set once there was a sum or a product that C would not write so.
	algebraic bool
	// plainPlus is set once there was a +, and barred once there was a negation as circuit designers write it.
	plainPlus, barred bool
}

// ReadANF reads the rest of the input as a Boolean expression.
func ReadANF(s *scan.Scanner, v Variables) (Result, error) {
	p := &anfParser{lexer: lexer{in: s}, variables: variables{Variables: v}}
	if err := p.begin(); err != nil {
		return Result{}, err
	}
	total := accumulator{dense: true}
	if err := p.either(&total); err != nil {
		return Result{}, err
	}
	if err := p.finish(); err != nil {
		return Result{}, err
	}
	if p.caretBit.Line != 0 && p.algebraic {
		return Result{}, p.caretBit.Errorf("this ^ may be a power or XOR; write + for XOR, and leave out a power")
	}

	result, err := p.function(total.words, p.Position)
	if err != nil {
		return Result{}, err
	}
	if p.plainPlus && p.barred {
		result.Warnings = append(result.Warnings, "+ is read as XOR, but beside bars or primes it often means OR; "+
			"write ⊕ for XOR, or | for OR")
	}
	if p.smallX && p.capitalX {
		result.Warnings = append(result.Warnings, "X and x are read as the same letter; "+
			"if they name different variables, write y for one of them")
	}
	return result, nil
}

// either reads sums for as long as an OR follows, and leaves their value in total.
func (p *anfParser) either(total *accumulator) error {
	hasPlus, err := p.sum(total)
	if err != nil {
		return err
	}

	for p.kind == or {
		operator := p.Position
		if err := p.advance(); err != nil {
			return err
		}
		var right accumulator
		rightHasPlus, err := p.sum(&right)
		if err != nil {
			return err
		}
		// C fixes the order of ^ and |, but books differ on that of ⊕ and ∨.
		if hasPlus || rightHasPlus {
			return operator.Errorf("XOR and OR stand side by side; write brackets to show which comes first")
		}
		if err := p.addOr(total, right.polynomial()); err != nil {
			return operator.Errorf("%v", err)
		}
	}
	return nil
}

// sum adds products to total for as long as an XOR follows. It reports whether one of those was other than C's.
func (p *anfParser) sum(total *accumulator) (hasPlus bool, err error) {
	// Tools that set terms in columns leave a blank for each that is missing, as in " + x0 +    + x1x2 +  ;".
	mayBeBlank := p.kind == plus
	for {
		blank := mayBeBlank && (p.kind == plus || p.atMark(';'))
		if !blank {
			if err := p.product(total); err != nil {
				return false, err
			}
		}
		if p.kind != plus && p.kind != caret {
			return hasPlus, nil
		}

		if p.kind == plus {
			hasPlus = true
			p.plainPlus = p.plainPlus || p.first == '+'
			p.algebraic = true
		}
		operator := p.Position
		spaced := p.in.C == ' '
		tightCaret := p.kind == caret && !spaced
		mayBeBlank = p.kind == plus && spaced
		if err := p.advance(); err != nil {
			return false, err
		}
		if tightCaret && p.kind == number {
			p.caretBit = operator
		}
	}
}

// product reads one product, and adds it to total.
func (p *anfParser) product(total *accumulator) error {
	start := p.Position

	// The product is the monomial times the sums. Nearly all terms of a large input have no sum.
	var monomial uint32
	var sums []polynomial
	for more := true; more; {
		variable, sum, err := p.factor()
		if err != nil {
			return err
		}
		monomial |= variable
		if variable == 0 {
			sums = append(sums, sum)
			if err := p.spend(len(sum)); err != nil {
				return start.Errorf("%v", err)
			}
		}

		isAnd := p.first == '&'
		more, err = p.anotherFactor()
		if err != nil {
			return err
		}
		p.algebraic = p.algebraic || (more && !isAnd)
	}

	if err := p.addProduct(total, monomial, sums); err != nil {
		return start.Errorf("%v", err)
	}
	return nil
}

// factor reads one factor. It returns the bit of a plain variable, or else 0 and a polynomial.
func (p *anfParser) factor() (variable uint32, value polynomial, err error) {
	switch p.kind {
	case name:
		variable, err = p.bit(&p.token)
		if err != nil {
			return 0, nil, err
		}
		err = p.advance()
	case number:
		value, err = p.constant()
	case open:
		value, err = bracketed(&p.lexer, p.inner)
	case not, bar:
		value, err = p.negation()
	default:
		err = p.stray("expected a variable such as x0, or 1")
	}
	if err != nil {
		return 0, nil, err
	}

	for p.kind == prime || p.atPower() {
		if p.kind == prime {
			p.barred = true
			if err := p.spend(len(value)); err != nil {
				return 0, nil, p.Errorf("%v", err)
			}
			value = negate(variable, value)
			variable = 0
			err = p.advance()
		} else {
			err = p.power()
		}
		if err != nil {
			return 0, nil, err
		}
	}
	return variable, value, nil
}

func (p *anfParser) constant() (polynomial, error) {
	switch string(p.digits) {
	case "0":
		return nil, p.advance()
	case "1":
		return polynomial{0}, p.advance()
	}
	return nil, p.stray("the only numbers of an ANF are 0 and 1")
}

// inner reads what stands between brackets.
func (p *anfParser) inner() (polynomial, error) {
	var total accumulator
	if err := p.either(&total); err != nil {
		return nil, err
	}
	return total.polynomial(), nil
}

func (p *anfParser) negation() (polynomial, error) {
	p.barred = p.barred || p.kind == bar
	if err := p.descend(); err != nil {
		return nil, err
	}
	variable, value, err := p.factor()
	if err != nil {
		return nil, err
	}
	p.depth--
	return negate(variable, value), nil
}

// negate returns the complement of what factor returned.
func negate(variable uint32, value polynomial) polynomial {
	switch {
	case variable != 0:
		return polynomial{0, variable}
	case len(value) > 0 && value[0] == 0:
		return value[1:]
	}
	return slices.Concat(polynomial{0}, value)
}

// atPower reports whether the current token begins an exponent. A caret does so only before what cannot be an operand.
func (p *anfParser) atPower() bool {
	if p.kind != caret {
		return p.kind == raise
	}
	c := p.in.C
	return c == '{' || (scan.IsDigit(c) && (c > '1' || scan.IsDigit(rune(p.in.Peek()))))
}

// power passes over an exponent, which changes no Boolean value since it must be positive.
func (p *anfParser) power() error {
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

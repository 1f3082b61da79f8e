package expr

import (
	"strings"

	"polarsearch/host/internal/forms/scan"
	"polarsearch/host/internal/lazy"
)

// A booleanParser reads this grammar, and multiplies out as it goes:
//
//	conditional = disjunction [ "?" conditional ":" conditional | "if" disjunction "else" conditional ]
//	disjunction = conjunction { looseOr conjunction }
//	conjunction = comparison { looseAnd comparison }
//	comparison  = looseNot comparison | either { equality either }
//	either      = sum { or sum }
//	sum         = product { plus product }
//	product     = factor { [ times ] factor }
//	factor      = not factor | atom { prime | power }
//	atom        = variable | 0 | 1 | "(" conditional ")" | call "(" conditional { "," conditional } ")"
//
// The loose operators occur only in the order of C and Python. Otherwise && is a times, and || an or.
//
// The rules down to sum leave their value in a total that is empty before. Each reports whether that value is
// wide: whether C and Python could give it a number other than 0 and 1, as they do to ~x0 and to x0 + x1.
type booleanParser struct {
	lexer
	variables
	notation
	expander

	// slow is set in tests, to leave out the fast path.
	slow bool
}

func newBooleanParser(s *scan.Scanner, o Options) *booleanParser {
	return &booleanParser{lexer: lexer{in: s}, variables: variables{Options: o}}
}

// A rule is one of the grammar.
type rule func(total *accumulator) (wide bool, err error)

// An operand is a plain variable, or else a polynomial. Nearly all factors of a large input are the first.
type operand struct {
	variable uint32
	terms    polynomial
	wide     bool
}

func (o operand) polynomial() polynomial {
	if o.variable != 0 {
		return polynomial{o.variable}
	}
	return o.terms
}

// operandOf returns what a rule reads.
func operandOf(read rule) (operand, error) {
	var total accumulator
	wide, err := read(&total)
	return operand{terms: total.polynomial(), wide: wide}, err
}

// rightOperand passes over an operator, and returns what the rule reads after it.
func (p *booleanParser) rightOperand(read rule) (operand, error) {
	p.note(&p.token)
	if err := p.advance(); err != nil {
		return operand{}, err
	}
	return operandOf(read)
}

// nestedOperand is rightOperand for a rule that may come back to the same operator.
func (p *booleanParser) nestedOperand(read rule) (operand, error) {
	p.anyOperator = true
	if err := p.descend(); err != nil {
		return operand{}, err
	}
	value, err := operandOf(read)
	p.depth--
	return value, err
}

// testsTruth notes that the operator at the given place takes any number but 0 for true.
func (p *booleanParser) testsTruth(operator scan.Position, wide bool) {
	if wide {
		p.doubt(operator, wideDoubt)
	}
}

// atPlusSign reports whether the current token is a plus that is no word, and so cannot begin a call.
func (p *booleanParser) atPlusSign() bool { return p.kind == plus && !strings.EqualFold(p.word, "xor") }

func (p *booleanParser) conditional(total *accumulator) (wide bool, err error) {
	wide, err = p.disjunction(total)
	isPython := p.atMark('i')
	if err != nil || (!isPython && !p.atMark('?')) {
		return wide, err
	}
	operator := p.Position
	if err := p.spend(total.size()); err != nil {
		return false, operator.Errorf("%w", err)
	}
	first := operand{terms: total.take(), wide: wide}

	second, err := p.nestedOperand(p.conditional)
	if err != nil {
		return false, err
	}
	if isPython && !p.atMark('e') {
		return false, p.stray("expected the else of the conditional")
	}
	if !isPython && !p.atMark(':') {
		return false, p.stray("expected the : of the conditional")
	}
	ifFalse, err := p.nestedOperand(p.conditional)
	if err != nil {
		return false, err
	}

	condition, ifTrue := first, second
	if isPython {
		condition, ifTrue = second, first
	}
	p.testsTruth(operator, condition.wide)
	chosen, err := p.choose(condition.terms, ifTrue.terms, ifFalse.terms)
	if err != nil {
		return false, operator.Errorf("%w", err)
	}
	total.addAll(chosen)
	return ifTrue.wide || ifFalse.wide, nil
}

func (p *booleanParser) disjunction(total *accumulator) (wide bool, err error) {
	return p.logical(total, looseOr, p.conjunction, p.addOr)
}

func (p *booleanParser) conjunction(total *accumulator) (wide bool, err error) {
	return p.logical(total, looseAnd, p.comparison, p.multiplyInto)
}

// logical reads operands for as long as the given loose operator follows, and joins each to the total.
func (p *booleanParser) logical(total *accumulator, k kind, read rule, join joiner) (wide bool, err error) {
	wide, err = read(total)
	for err == nil && p.kind == k {
		operator := p.Position
		right, err := p.rightOperand(read)
		if err != nil {
			return false, err
		}
		p.testsTruth(operator, wide || right.wide)
		if err := join(total, right.terms); err != nil {
			return false, operator.Errorf("%w", err)
		}
	}
	return wide, err
}

func (p *booleanParser) comparison(total *accumulator) (wide bool, err error) {
	start := p.Position
	if p.kind == looseNot {
		value, err := p.nestedOperand(p.comparison)
		p.testsTruth(start, value.wide)
		total.addAll(negate(value.terms))
		return false, err
	}

	outer := p.level
	p.level = 0
	wide, err = p.either(total)
	if err != nil {
		return false, err
	}
	for p.kind == equality {
		if err := p.compare(total, wide); err != nil {
			return false, err
		}
		wide = false
	}
	p.judgeLevel(start)
	p.level = outer
	return wide, nil
}

// compare reads == or != and its right side, and compares the total with that.
func (p *booleanParser) compare(total *accumulator, leftIsWide bool) error {
	operator := p.Position
	if p.level.has(comparison) {
		p.doubt(operator, chainDoubt)
	}
	if p.word == "==" {
		total.add(one)
	}
	p.compares = true

	right, err := p.rightOperand(p.either)
	p.testsTruth(operator, leftIsWide || right.wide)
	total.addAll(right.terms)
	return err
}

func (p *booleanParser) either(total *accumulator) (wide bool, err error) {
	wide, err = p.sum(total)
	for err == nil && p.kind == or {
		operator := p.Position
		right, err := p.rightOperand(p.sum)
		if err != nil {
			return false, err
		}
		// C fixes the order of ^ and |, but books differ on that of ⊕ and ∨.
		if p.level.has(arithmeticPlus | otherPlus) {
			return false, operator.Errorf("XOR and OR stand side by side; write brackets to show which comes first")
		}
		wide = wide || right.wide
		p.testsTruth(operator, wide && p.level.has(logicalOr))
		if err := p.addOr(total, right.terms); err != nil {
			return false, operator.Errorf("%w", err)
		}
	}
	return wide, err
}

func (p *booleanParser) sum(total *accumulator) (wide bool, err error) {
	// Tools that set terms in columns leave a blank for each that is missing, as in " + x0 +    + x1x2 +  ;".
	mayBeBlank := p.kind == plus
	for {
		blank := mayBeBlank && (p.atPlusSign() || p.atMark(';'))
		if !blank {
			termIsWide, err := p.product(total)
			if err != nil {
				return false, err
			}
			wide = wide || termIsWide
		}
		if p.kind != plus && p.kind != caret {
			return wide, nil
		}

		p.note(&p.token)
		wide = wide || p.first == '+' || p.first == '-'
		p.plainPlus = p.plainPlus || p.first == '+'
		p.algebraic = p.algebraic || p.kind == plus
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
	if isPrefix := string(p.digits) == "0" && (p.in.C == 'x' || p.in.C == 'X'); isPrefix {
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
	p.beginsAsHex = p.beginsAsHex || p.names == 0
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

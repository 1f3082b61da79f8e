package expr

import (
	"strings"

	"polarsearch/host/internal/function/forms/scan"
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

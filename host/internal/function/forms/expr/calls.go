package expr

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"polarsearch/host/internal/function/forms/scan"
	"polarsearch/host/internal/sys/lazy"
)

// mostArguments is the most that a call may have.
const mostArguments = 1 << 12

// A function is one that an expression may call.
type function struct {
	// apply returns its value. The token is its name, with the subscripts.
	apply func(e *expander, name token, arguments []polynomial) (polynomial, error)
	// arity is its number of arguments, or zero if it takes any number from two.
	arity int
	// negated is set if the value is the complement of what apply returns.
	negated bool
	// subscripts is set if it takes any.
	subscripts bool
	// likeProduct is set if the name could be that of factors before a bracket, so that only a comma shows the call.
	likeProduct bool
}

// functions holds each by its name in lower case.
var functions = map[string]function{
	"xor":       {apply: (*expander).xorOf},
	"xnor":      {apply: (*expander).xorOf, arity: 2, negated: true},
	"and":       {apply: (*expander).andOf},
	"nand":      {apply: (*expander).andOf, negated: true},
	"or":        {apply: (*expander).orOf},
	"nor":       {apply: (*expander).orOf, negated: true},
	"ite":       {apply: (*expander).choiceOf, arity: 3},
	"ch":        {apply: (*expander).choiceOf, arity: 3, likeProduct: true},
	"maj":       {apply: (*expander).majorityOf, subscripts: true},
	"majority":  {apply: (*expander).majorityOf, subscripts: true},
	"t":         {apply: (*expander).thresholdOf, subscripts: true, likeProduct: true},
	"th":        {apply: (*expander).thresholdOf, subscripts: true, likeProduct: true},
	"threshold": {apply: (*expander).thresholdOf, subscripts: true},
}

// atOperatorCall reports whether the current token is a word such as xor before a bracket.
// Where an operand is due, that is a call.
func (p *booleanParser) atOperatorCall() bool {
	if p.word == "" || !scan.IsLetter(rune(p.word[0])) {
		return false
	}
	_, isFunction := functions[p.stem]
	p.in.SkipBlanks()
	return isFunction && (p.in.C == '(' || p.in.C == '[')
}

// call reads the name of a function and its arguments.
func (p *booleanParser) call() (operand, error) {
	name := p.token
	called := functions[name.stem]
	p.anyOperator = true
	if err := p.advance(); err != nil {
		return operand{}, err
	}
	if p.kind != open {
		return operand{}, name.Errorf("%[1]s is written as a call, as in %[1]s(x0, x1)", name.word)
	}
	arguments, err := bracketed(&p.lexer, p.arguments)
	if err != nil {
		return operand{}, err
	}

	switch {
	case called.arity != 0 && len(arguments) != called.arity:
		return operand{}, name.Errorf("%s takes %d arguments, and has %d", name.word, called.arity, len(arguments))
	case len(arguments) < 2:
		return operand{}, name.Errorf("%s takes two or more arguments, with commas between", name.word)
	case name.index != noIndex && !called.subscripts:
		return operand{}, name.Errorf("%s has a subscript, and takes none", name.word)
	}
	value, err := called.apply(&p.expander, name, arguments)
	if err != nil {
		return operand{}, name.Errorf("%w", err)
	}
	if called.negated {
		value = negate(value)
	}
	return operand{terms: value}, nil
}

// ellipsis matches the dots in "x1, …, x7", and the comma after them.
var ellipsis = lazy.Regexp(`^\s*(\.\.\.|…|\\[lc]?dots)\s*,`)

// arguments reads those of a call.
func (p *booleanParser) arguments() ([]polynomial, error) {
	var arguments []polynomial
	// plain holds the last arguments, as far back as each is a plain variable.
	var plain []token
	for afterDots := false; ; {
		first := p.token
		namesBefore := p.names
		value, err := operandOf(p.conditional)
		if err != nil {
			return nil, err
		}
		isPlain := first.kind == name && p.names == namesBefore+1 && value.terms.isVariable()

		if afterDots {
			between, err := p.between(plain, first, isPlain)
			if err != nil {
				return nil, err
			}
			arguments = append(arguments, between...)
		}
		arguments = append(arguments, value.terms)
		if err := p.spend(len(value.terms)); err != nil {
			return nil, first.Errorf("%w", err)
		}
		if len(arguments) > mostArguments {
			return nil, first.Errorf("the call has over %d arguments, which is the limit", mostArguments)
		}
		if !isPlain || afterDots {
			plain = nil
		}
		if isPlain {
			plain = append(plain, first)
		}

		if !p.atMark(',') {
			return arguments, nil
		}
		dots := ellipsis().FindString(p.in.Rest(longestWord))
		p.in.Skip(dots)
		afterDots = dots != ""
		if err := p.advance(); err != nil {
			return nil, err
		}
	}
}

// between returns the variables for which dots stand, given the plain ones before them and the argument after them.
func (p *booleanParser) between(before []token, last token, lastIsPlain bool) ([]polynomial, error) {
	refusal := last.Errorf("dots stand between two variables of one stem, and count upwards by 1, as in x1, …, x7")
	if len(before) == 0 || !lastIsPlain {
		return nil, refusal
	}
	next := before[len(before)-1]
	if next.stem != last.stem || next.index == noIndex || next.index >= last.index {
		return nil, refusal
	}
	if len(before) > 1 {
		earlier := before[len(before)-2]
		if hasOtherStep := earlier.stem == next.stem && earlier.index != next.index-1; hasOtherStep {
			return nil, refusal
		}
	}

	var variables []polynomial
	for next.index++; next.index < last.index; next.index++ {
		bit, err := p.bit(&next)
		if err != nil {
			return nil, err
		}
		variables = append(variables, polynomial{bit})
	}
	return variables, nil
}

func (e *expander) xorOf(_ token, arguments []polynomial) (polynomial, error) {
	return cancel(slices.Concat(arguments...)), nil
}

func (e *expander) andOf(_ token, arguments []polynomial) (polynomial, error) {
	var total accumulator
	err := e.addProduct(&total, one, arguments)
	return total.polynomial(), err
}

func (e *expander) orOf(_ token, arguments []polynomial) (polynomial, error) {
	return e.atLeast(1, arguments)
}

func (e *expander) choiceOf(_ token, arguments []polynomial) (polynomial, error) {
	return e.choose(arguments[0], arguments[1], arguments[2])
}

func (e *expander) majorityOf(name token, arguments []polynomial) (polynomial, error) {
	count := len(arguments)
	if name.size != noIndex || (name.index != noIndex && name.index != count) {
		return nil, fmt.Errorf("%s has %d arguments, and its subscript must be their number", name.word, count)
	}
	if count%2 == 0 {
		return nil, fmt.Errorf("authors differ on a tie among %d arguments; write T_%d(…) if it gives 1, "+
			"and T_%d(…) if it gives 0", count, count/2, count/2+1)
	}
	return e.atLeast(count/2+1, arguments)
}

func (e *expander) thresholdOf(name token, arguments []polynomial) (polynomial, error) {
	count := len(arguments)
	switch {
	case name.index == noIndex:
		return nil, errors.New("a threshold function is written T_d(…), and is 1 if at least d arguments are")
	case name.size != noIndex && name.size != count:
		return nil, fmt.Errorf("%s has %d arguments, and its second subscript must be their number", name.word, count)
	case name.index < 1 || name.index > count:
		return nil, fmt.Errorf("%s has %d arguments, so its threshold is from 1 to %[2]d", name.word, count)
	}
	return e.atLeast(name.index, arguments)
}

// atLeast returns the function that is 1 where at least d of the arguments are, for d ≥ 1.
func (e *expander) atLeast(d int, arguments []polynomial) (polynomial, error) {
	var variables uint32
	for _, argument := range arguments {
		if argument.isVariable() {
			variables |= argument[0]
		}
	}
	if allAreDistinctVariables := bits.OnesCount32(variables) == len(arguments); allAreDistinctVariables {
		return e.atLeastOfVariables(d, variables)
	}
	return e.atLeastByCounting(d, arguments)
}

// atLeastByCounting is atLeast for any arguments.
func (e *expander) atLeastByCounting(d int, arguments []polynomial) (polynomial, error) {
	// reached[j] is 1 where at least j of the arguments so far are.
	reached := make([]polynomial, d+1)
	reached[0] = polynomial{one}
	for i, argument := range arguments {
		// A count that the remaining arguments cannot raise to d is of no more use.
		lowest := max(d-(len(arguments)-1-i), 1)
		for j := min(i+1, d); j >= lowest; j-- {
			var err error
			reached[j], err = e.choose(argument, reached[j-1], reached[j])
			if err != nil {
				return nil, err
			}
		}
	}
	return reached[d], nil
}

// atLeastOfVariables is atLeast for the variables whose bits are set. It knows the number of terms beforehand.
//
// The function is symmetric, and its ANF has all monomials of degree j just if C(j − 1, d − 1) is odd.
// By Lucas's theorem, that is so if j − 1 has all the bits of d − 1.
func (e *expander) atLeastOfVariables(d int, variables uint32) (polynomial, error) {
	count := bits.OnesCount32(variables)
	var degrees []int
	terms := 0
	for j, monomials := 1, count; j <= count; j++ {
		if (j-1)&(d-1) == d-1 {
			degrees = append(degrees, j)
			terms += monomials
		}
		monomials = int(int64(monomials) * int64(count-j) / int64(j+1))
	}
	if err := e.spend(terms); err != nil {
		return nil, err
	}

	value := make(polynomial, 0, terms)
	for _, degree := range degrees {
		value = appendMultiples(value, one, variables, degree)
	}
	slices.Sort(value)
	return value, nil
}

// appendMultiples appends each product of the monomial with so many of the variables whose bits are set.
func appendMultiples(terms polynomial, monomial, variables uint32, factors int) polynomial {
	if factors == 0 {
		return append(terms, monomial)
	}
	for bits.OnesCount32(variables) >= factors {
		lowest := variables & -variables
		variables ^= lowest
		terms = appendMultiples(terms, monomial|lowest, variables, factors-1)
	}
	return terms
}

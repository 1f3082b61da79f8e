package expr

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/function/forms/scan"
)

// Options hold what is known of a Boolean expression beforehand.
type Options struct {
	// N is the number of variables, or zero to tell by the expression.
	N int
	// FromOne is set if indices count from 1.
	FromOne bool
	// Compact is set if the variables are just the names that occur.
	Compact bool
	// Letters are those that the left side lists, as in f(a, b, c).
	Letters []string
	// Guessed is set if the text may be of any form. What is more like another form is then refused.
	Guessed bool
	// Expected is set if the file's name speaks for an expression, so that it needs no operator.
	Expected bool
}

// A Result is what one or more Boolean expressions say.
type Result struct {
	// Funcs holds the function of each expression.
	Funcs []*boolfn.Func
	// Variables are those of the functions, from x0 on, and Words says so.
	Variables []Variable
	Words     string
	Warnings  []string

	// IsConstant is set if no variable occurs, and BeginsWithOperator if a term is missing at the start.
	IsConstant, BeginsWithOperator bool
}

// ReadANF reads the rest of the input as a Boolean expression.
func ReadANF(s *scan.Scanner, o Options) (Result, error) {
	return inBothOrders(s, o, (*booleanParser).readOne)
}

// IsBoolean reports whether the rest of the input, as far as the fork sees it, is an expression with variables.
func IsBoolean(fork *scan.Scanner) bool {
	p := newBooleanParser(fork, Options{Guessed: true})
	_, err := p.whole()
	if err != nil && !fork.CutOff() {
		return false
	}
	_, err = p.arrange(p.Position)
	// One name and some signed numbers are more likely a column of signs.
	return err == nil && p.showsItsForm() && (p.names > 1 || p.firstName.stem == "x")
}

// inBothOrders runs read, and runs it again in the order of C and Python if that could give another function.
func inBothOrders(s *scan.Scanner, o Options, read func(*booleanParser) (Result, error)) (Result, error) {
	again := s.Fork()
	p := newBooleanParser(s, o)
	result, err := read(p)
	beginsAsTable := p.names == 0 && !p.anyOperator && p.kind == number
	if err != nil && o.Guessed && (beginsAsTable || (p.names > 0 && !p.showsItsForm())) {
		return Result{}, ErrUnlike
	}
	// Only a program has a comparison, so with one the order of programs holds throughout.
	needsLoose := p.compares && p.anyLogical && !again.Partial()
	if err != nil || (p.orderMatters.Line == 0 && !needsLoose) {
		return result, err
	}

	loose := newBooleanParser(again, o)
	loose.loose = true
	other := Result{}
	if !again.Partial() {
		// If this fails, there is no other function to compare with, and so there is a warning.
		other, _ = read(loose)
	}

	switch {
	case p.compares && other.Funcs != nil:
		return other, nil
	case p.compares:
		return Result{}, cmp.Or(p.orderMatters, p.Position).Errorf("the order of &&, || and the comparisons " +
			"is not clear here; write brackets")
	case slices.EqualFunc(other.Funcs, result.Funcs, (*boolfn.Func).Equal):
		result.Warnings = other.Warnings
		return result, nil
	}
	result.Warnings = append(result.Warnings, orderWarning(p.orderMatters, other.Funcs))
	return result, nil
}

// orderWarning is for an expression in which C and Python read other functions. Those are nil if they are not known.
func orderWarning(at scan.Position, other []*boolfn.Func) string {
	const largestShown = 8
	reading := "may read another function"
	if len(other) == 1 && other[0].N() <= largestShown {
		reading = "read " + other[0].Hex()
	}
	return at.Errorf("the order is NOT, AND, XOR, OR however they are written, but C and Python bind &&, `and` "+
		"and `not` more loosely, and %s; write brackets to show what is meant", reading).Error()
}

// whole reads all of the input as one expression.
func (p *booleanParser) whole() (*accumulator, error) {
	if err := p.begin(); err != nil {
		return nil, err
	}
	p.beginsWithOperator = p.atPlusSign()
	total := &accumulator{unbounded: true}
	if _, err := p.conditional(total); err != nil {
		return nil, err
	}
	return total, p.finish()
}

func (p *booleanParser) readOne() (Result, error) {
	total, err := p.whole()
	if err != nil {
		return Result{}, err
	}
	return p.result([]*accumulator{total}, boolfn.MaxN)
}

// showsItsForm reports whether the expression is more like one than like hex, signs or a word.
func (p *booleanParser) showsItsForm() bool {
	first := p.firstName
	switch {
	case p.names == 0:
		return !p.beginsWithOperator && !p.anyMinus
	case p.anyOperator:
		return true
	case p.hasLargeIndex() || p.beginsAsNumber:
		return false
	case p.Expected:
		return true
	}
	isHexDigit := strings.Contains("abcdefABCDEF", first.stem)
	return first.stem == "x" || (first.index != noIndex && len(first.stem) == 1 && !isHexDigit)
}

// result returns the functions of the given sums, which may have up to mostN variables.
func (p *booleanParser) result(totals []*accumulator, mostN int) (Result, error) {
	if p.Guessed && !p.showsItsForm() {
		return Result{}, ErrUnlike
	}
	if p.caretBit.Line != 0 && p.algebraic {
		return Result{}, p.caretBit.Errorf("this ^ may be a power or XOR; write + for XOR, and leave out a power")
	}
	a, err := p.arrange(p.Position)
	if err != nil {
		return Result{}, err
	}
	if a.n > mostN {
		return Result{}, p.Errorf("there are %d variables, and the limit is %d", a.n, mostN)
	}

	result := Result{
		Variables:          a.order,
		Words:              a.words,
		IsConstant:         p.names == 0,
		BeginsWithOperator: p.beginsWithOperator,
	}
	for _, total := range totals {
		result.Funcs = append(result.Funcs, a.function(total))
	}
	if a.lacksFirst {
		result.Warnings = append(result.Warnings, fromOneWarning(result.Funcs, a.order[0].Stem))
	}
	result.Warnings = slices.Concat(result.Warnings, a.warnings, p.warnings())
	return result, nil
}

// fromOneWarning gives both readings of functions whose variable of index 0 does not occur.
func fromOneWarning(funcs []*boolfn.Func, stem string) string {
	// A variable that does not occur doubles the nonlinearity. A large spectrum is too slow for a warning.
	const largest = 22
	f := funcs[0]
	here := ""
	there := "half the nonlinearity"
	if len(funcs) == 1 && f.N() <= largest {
		nonlinearity := f.Nonlinearity()
		here = fmt.Sprintf(" and nonlinearity %d", nonlinearity)
		there = fmt.Sprintf("nonlinearity %d", nonlinearity/2)
	}
	return fmt.Sprintf("%[1]s0 does not occur, but is counted, which gives n = %[2]d%[3]s (--n %[2]d confirms that); "+
		"if the variables count from %[1]s1, give --from-one, for n = %[4]d and %[5]s",
		stem, f.N(), here, f.N()-1, there)
}

package forms

import (
	"fmt"
	"math/bits"
	"strings"

	"polarsearch/core/boolfn"
)

// A polynomialReader reads a sum of products of variables.
//
// A monomial is held as a number, whose bit i stands for the variable x(first+i).
type polynomialReader struct {
	*scanner

	// The variables that may occur are x(first) to x(first+limit−1).
	first, limit int

	// used has a bit for each variable that has occurred.
	used uint32

	// Bit u%64 of terms[u/64] is the coefficient of the monomial u. The number
	// of variables may be unknown until the end, so the slice grows as needed.
	terms []uint64
}

func readANF(s *scanner, o Options) (*boolfn.Func, string, error) {
	p := &polynomialReader{scanner: s, first: o.firstVariable(), limit: boolfn.MaxN}
	if o.N > 0 {
		p.limit = o.N
	}
	if err := p.whole(); err != nil {
		return nil, "", err
	}

	n := o.N
	doubt := ""
	if n == 0 {
		if p.used == 0 {
			return nil, "", s.errorf("a constant does not show its number of variables; give --n")
		}
		n = bits.Len32(p.used)
		doubt = " (--n gives more variables)"
		if lacksX0 := p.first == 0 && p.used&1 == 0; lacksX0 {
			doubt = " (x0 does not occur; if they count from x1, give --from-one)"
		}
	}

	anf := boolfn.New(n)
	copy(anf.Words(), p.terms)
	form := fmt.Sprintf("an ANF in x%d to x%d%s", p.first, p.first+n-1, doubt)
	return anf.ANF(), form, nil
}

// whole reads the rest of the input: one sum, which may be in quotes and may end in a semicolon.
func (p *polynomialReader) whole() error {
	quoted := isQuote(p.c)
	if quoted {
		p.next()
	}
	if err := p.sum(); err != nil {
		return err
	}
	if quoted {
		if !isQuote(p.c) {
			return p.stray("expected + or the closing quote")
		}
		p.next()
	}

	for p.c == ';' || p.c == ' ' || p.c == '\n' {
		p.next()
	}
	if p.c != end {
		return p.stray("an ANF is a sum of products such as x0*x1 + x2 + 1, without brackets or powers")
	}
	return nil
}

// sum reads products for as long as a plus follows.
func (p *polynomialReader) sum() error {
	for {
		if err := p.product(); err != nil {
			return err
		}
		if p.c != '+' && p.c != '⊕' {
			return nil
		}
		p.next()
	}
}

// product reads one monomial and adds it to the terms.
func (p *polynomialReader) product() error {
	var monomial uint32
	coefficient := uint64(1)

	p.skipSpace()
	for {
		switch {
		case p.c == '0' || p.c == '1':
			coefficient &= uint64(p.c - '0')
			p.next()
		case p.atVariable():
			bit, err := p.variable()
			if err != nil {
				return err
			}
			monomial |= 1 << bit
		default:
			return p.stray("expected a variable such as x0, or 1")
		}

		more, err := p.times()
		if err != nil {
			return err
		}
		if !more {
			p.add(monomial, coefficient)
			return nil
		}
	}
}

func (p *polynomialReader) atVariable() bool { return p.c == 'x' || p.c == 'X' }

// times passes over what stands after a factor, and reports whether another factor follows.
func (p *polynomialReader) times() (bool, error) {
	newLine := p.skipSpace()
	if strings.ContainsRune("*·⋅&", p.c) {
		p.next()
		p.skipSpace()
		return true, nil
	}

	// Variables side by side are a product. On separate lines they could as well be a list of terms.
	if p.atVariable() && newLine {
		return false, p.errorf("a new line begins without + or *; write the one that is meant")
	}
	return p.atVariable(), nil
}

// add adds one term to the polynomial. Its variables count as used even if its coefficient is 0.
func (p *polynomialReader) add(monomial uint32, coefficient uint64) {
	p.used |= monomial
	word := int(monomial / 64)
	if missing := word + 1 - len(p.terms); missing > 0 {
		p.terms = append(p.terms, make([]uint64, missing)...)
	}
	p.terms[word] ^= coefficient << (monomial % 64)
}

// variable reads x3, x_3, x_{3} or x[3], and returns its bit. A bare x is the first
// variable, as Sage prints it when there is only one.
func (p *polynomialReader) variable() (int, error) {
	start := p.position
	p.next()

	underscore := p.c == '_'
	if underscore {
		p.next()
	}
	bracketed := p.c == '{' || p.c == '['
	var closing rune
	if bracketed {
		closing = closingOf(p.c)
		p.next()
	}

	index, hasIndex := p.index()
	if bare := !hasIndex && !underscore && !bracketed; bare {
		return 0, nil
	}
	if unclosed := bracketed && p.c != closing; unclosed || !hasIndex {
		return 0, p.stray("a variable is written x3, x_3, x_{3} or x[3]")
	}
	if bracketed {
		p.next()
	}

	last := p.first + p.limit - 1
	if index < p.first || index > last {
		hint := ""
		if p.first == 0 && index == last+1 {
			hint = "; if they count from x1, give --from-one"
		}
		return 0, start.errorf("x%d is out of range: the variables are x%d to x%d%s", index, p.first, last, hint)
	}
	return index - p.first, nil
}

// index reads a decimal number, and reports whether there was one.
func (p *polynomialReader) index() (index int, found bool) {
	// Any larger number is as far out of range, and stopping here keeps it from overflowing.
	const largest = 1_000_000
	for p.c >= '0' && p.c <= '9' {
		index = min(10*index+int(p.c-'0'), largest)
		found = true
		p.next()
	}
	return index, found
}

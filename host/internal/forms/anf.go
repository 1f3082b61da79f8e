package forms

import (
	"fmt"
	"math/bits"
	"strings"

	"polarsearch/core/boolfn"
)

// A polynomialReader reads a sum of products of variables.
type polynomialReader struct {
	*scanner
	first, limit int      // the variables are x(first) to x(first+limit−1)
	used         uint32   // those that occur
	terms        []uint64 // a bit for each monomial; it grows with the variables
}

func readANF(s *scanner, o Options) (*boolfn.Func, string, error) {
	p := &polynomialReader{scanner: s, limit: boolfn.MaxN, terms: []uint64{0}}
	if o.N > 0 {
		p.limit = o.N
	}
	if o.FromOne {
		p.first = 1
	}
	if err := p.sum(); err != nil {
		return nil, "", err
	}
	n, note := o.N, ""
	if n == 0 {
		if n, note = bits.Len32(p.used), " (--n gives more variables)"; n == 0 {
			return nil, "", s.errorf("a constant does not show its number of variables; give --n")
		}
		if p.used&1 == 0 && !o.FromOne {
			note = " (x0 does not occur; if they count from x1, give --from-one)"
		}
	}
	anf := boolfn.New(n)
	copy(anf.Words(), p.terms)
	return anf.ANF(), fmt.Sprintf("an ANF in x%d to x%d%s", p.first, p.first+n-1, note), nil
}

func (p *polynomialReader) sum() error {
	quoted := isQuote(p.c)
	if quoted {
		p.next()
	}
	for {
		if err := p.product(); err != nil {
			return err
		}
		if p.c != '+' && p.c != '⊕' {
			break
		}
		p.next()
	}
	if quoted && !isQuote(p.c) {
		return p.stray("expected + or the closing quote")
	}
	for ; quoted || p.c == ';' || p.c == ' ' || p.c == '\n'; quoted = false {
		p.next()
	}
	if p.c != end {
		return p.stray("an ANF is a sum of products such as x0*x1 + x2 + 1, without brackets or powers")
	}
	return nil
}

// product reads one monomial and adds it to the terms.
func (p *polynomialReader) product() error {
	var monomial uint32
	coefficient := uint64(1)
	for p.skipSpace(); ; {
		switch p.c {
		case '0', '1':
			coefficient &= uint64(p.c - '0')
			p.next()
		case 'x', 'X':
			i, err := p.variable()
			if err != nil {
				return err
			}
			monomial |= 1 << i
		default:
			return p.stray("expected a variable such as x0, or 1")
		}
		newLine := p.skipSpace()
		if strings.ContainsRune("*·⋅&", p.c) {
			p.next()
			p.skipSpace()
		} else if p.c != 'x' && p.c != 'X' {
			break
		} else if newLine {
			return p.errorf("a new line begins without + or *; write the one that is meant")
		}
	}
	p.used |= monomial
	if need := int(monomial/64) + 1; need > len(p.terms) {
		p.terms = append(p.terms, make([]uint64, need-len(p.terms))...)
	}
	p.terms[monomial/64] ^= coefficient << (monomial % 64)
	return nil
}

// variable reads x3, x_3, x_{3} or x[3], and returns its bit. A bare x is the first
// variable, as Sage prints it when there is only one.
func (p *polynomialReader) variable() (int, error) {
	start := p.position
	p.next()
	bare := p.c != '_'
	if !bare {
		p.next()
	}
	var closing rune
	if p.c == '{' || p.c == '[' {
		closing = p.c + 2 // } or ]
		p.next()
	}
	index, length := 0, 0
	for ; p.c >= '0' && p.c <= '9'; p.next() {
		index, length = min(10*index+int(p.c-'0'), 1_000_000), length+1
	}
	switch {
	case length == 0 && bare && closing == 0:
		return 0, nil
	case length == 0 || closing != 0 && p.c != closing:
		return 0, p.stray("a variable is written x3, x_3, x_{3} or x[3]")
	case closing != 0:
		p.next()
	}
	if index < p.first || index >= p.first+p.limit {
		hint := ""
		if index == p.limit && p.first == 0 {
			hint = "; if they count from x1, give --from-one"
		}
		return 0, start.errorf("x%d is out of range: the variables are x%d to x%d%s", index, p.first, p.first+p.limit-1, hint)
	}
	return index - p.first, nil
}

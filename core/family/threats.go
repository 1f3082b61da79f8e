package family

import (
	"context"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
	"polarsearch/core/internal/gf2"
)

// threats is a basis of the g with deg g ≤ e and deg(b·g) ≤ n − 2 − e, for a bent
// function b and the e that makes this space largest.
//
// If one such g vanishes on all the inputs at which f differs from b, then f·g = b·g,
// and f is not FAA-good. So those inputs must be independent on the space: the
// values of the basis at them must have full rank.
type threats struct {
	dimension int
	terms     []term
}

// A term is a monomial of one function of the basis.
type term struct{ monomial, function uint32 }

// findThreats tries each e below m/2. The dimension falls after that.
func findThreats(ctx context.Context, b *boolfn.Func) (*threats, error) {
	t := &threats{}
	for e := 1; e <= max((b.N()/2-1)/2, 1); e++ {
		basis, err := immunity.Multipliers(ctx, b, e, b.N()-2-e, immunity.Options{Workers: 1})
		if err != nil {
			return nil, err
		}
		if len(basis) <= t.dimension {
			continue
		}
		*t = threats{dimension: len(basis)}
		for i, monomials := range basis {
			for _, u := range monomials {
				t.terms = append(t.terms, term{u, uint32(i)})
			}
		}
	}
	return t, nil
}

// values sets bit i of v to the value of function i at x.
func (t *threats) values(v []uint64, x uint32) {
	clear(v)
	for _, term := range t.terms {
		var holds uint64
		if term.monomial&^x == 0 {
			holds = 1
		}
		v[term.function/64] ^= holds << (term.function % 64)
	}
}

// vanishing is the system for the threats that vanish on some inputs.
type vanishing struct {
	*threats
	batch, rest []uint32
}

func (s *vanishing) Unknowns() int { return s.dimension }

func (s *vanishing) Next(int) (int, bool) {
	count := min(len(s.rest), gf2.Side)
	s.batch, s.rest = s.rest[:count], s.rest[count:]
	return s.dimension, count > 0
}

func (s *vanishing) Fill(first, reach int, row func(int) *gf2.Row) {
	for _, term := range s.terms {
		if int(term.function) < first || int(term.function) >= reach {
			continue
		}
		r := row(int(term.function))
		for i, x := range s.batch {
			if term.monomial&^x == 0 {
				r[i/64] ^= 1 << (i % 64)
			}
		}
	}
}

// deficiency returns the dimension of the threats that vanish on a member's changed inputs.
func (f *Frame) deficiency(c Choice) int {
	s := &vanishing{threats: f.threats()}
	for g, points := range c {
		for _, p := range points {
			s.rest = append(s.rest, f.inputs(g, p)...)
		}
	}
	kernel, _ := gf2.Solve(context.Background(), s, gf2.Options{}) // only a context or a limit can make it fail
	return kernel.Dimension()
}

func (f *Frame) independent(c Choice) bool { return f.deficiency(c) == 0 }

// Package guard keeps a search away from members that cannot be FAA-good.
//
// A function f is not FAA-good if some nonzero g of degree at most e has deg(f·g) ≤ n − 2 − e.
// A bent base b has many such g. They form a vector space, and we call them its obstructions.
//
// A member f is b with a few inputs changed. If an obstruction g is 0 at every changed input,
// then f·g = b·g, so g shows that f is not FAA-good either. Call such a g a survivor. A good
// member must leave no survivor but 0.
//
// The survivors are a subspace, and each changed input x adds one linear equation for it,
// g(x) = 0. So its dimension is that of the whole space less the rank of those equations.
// We call that dimension the shortfall. It is 0 just when the changed inputs have full rank,
// which takes at least as many of them as the space has dimensions.
//
// A shortfall of 0 is necessary and not sufficient, as f can have a g that b does not have.
// So the host still checks FAA in full.
//
// [Space.Shortfall] works the shortfall out afresh. A [Guard] follows it from move to move.
//
// A strategy never names a guard. Its frame gives the space, as room.Frame.Obstructions. The
// requirement in require/faa.go makes a Guard of that, and family.Evaluator asks it about each move.
package guard

import (
	"context"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
	"polarsearch/core/internal/gf2"
)

// A Space is a space of obstructions, given by a basis. It is safe for concurrent use.
type Space struct {
	dimension int
	// terms holds the algebraic normal forms of all the functions of the basis.
	terms []term
}

// A term is one monomial of one function of the basis.
type term struct {
	// monomial has bit i set if the variable xᵢ is a factor.
	monomial uint32
	function uint32
}

// holdsAt reports whether the monomial is 1 at x, which is when x has all of its bits.
func (t term) holdsAt(x uint32) bool { return t.monomial&^x == 0 }

// Find returns the space of the g with deg g ≤ e and deg(base·g) ≤ n − 2 − e.
func Find(ctx context.Context, base *boolfn.Func, e int, o immunity.Options) (*Space, error) {
	basis, err := immunity.Multipliers(ctx, base, e, base.N()-2-e, o)
	if err != nil {
		return nil, err
	}

	s := &Space{dimension: len(basis)}
	for i, monomials := range basis {
		for _, monomial := range monomials {
			s.terms = append(s.terms, term{monomial: monomial, function: uint32(i)})
		}
	}
	return s, nil
}

// Dimension returns that of the space. A good member changes at least as many inputs.
func (s *Space) Dimension() int { return s.dimension }

// evaluate sets bit i of values to the value of function i of the basis at x.
func (s *Space) evaluate(values vector, x uint32) {
	clear(values)
	for _, t := range s.terms {
		// The compiler makes this free of branches, which could not be predicted.
		var bit uint64
		if t.holdsAt(x) {
			bit = 1
		}
		values[t.function/64] ^= bit << (t.function % 64)
	}
}

// Shortfall returns the dimension of the obstructions that are 0 at all the changed inputs.
func (s *Space) Shortfall(changed []uint32) int {
	// Only a cancelled context or a limit on memory can make the solver fail, and there is neither.
	survivors, _ := gf2.Solve(context.Background(), &vanishing{space: s, rest: changed}, gf2.Options{})
	return survivors.Dimension()
}

// vanishing is the linear system whose solutions are the survivors, as a gf2.System. It has an
// unknown for each function of the basis, and an equation for each input, which it hands out in batches.
type vanishing struct {
	space       *Space
	batch, rest []uint32
}

func (v *vanishing) Unknowns() int { return v.space.dimension }

func (v *vanishing) Next(int) (int, bool) {
	count := min(len(v.rest), gf2.Side)
	v.batch = v.rest[:count]
	v.rest = v.rest[count:]
	return v.space.dimension, count > 0
}

func (v *vanishing) Fill(first, reach int, row func(int) *gf2.Row) {
	for _, t := range v.space.terms {
		unknown := int(t.function)
		if unknown < first || unknown >= reach {
			continue
		}

		values := row(unknown)
		for i, x := range v.batch {
			if t.holdsAt(x) {
				values[i/64] ^= 1 << (i % 64)
			}
		}
	}
}

// Package guard keeps a search away from members that cannot be FAA-good, or cannot have optimal immunity.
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
// A base has one such space for each e, and its annihilators obstruct in the same way. A [Kind] names one of them.
// [Space.Shortfall] works the shortfall out afresh. A [Guard] follows it from move to move, and a [Set]
// does so for several spaces. [Space.With] widens a space by what refused members have shown.
//
// A strategy never names a guard. Its frame gives the spaces, package require makes
// guards of them, and family.Evaluator asks those about each move.
package guard

import (
	"context"
	"math/bits"
	"sync"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
	"polarsearch/core/internal/kernel/gf2"
)

// A Space is a space of obstructions, given by a basis. It is safe for concurrent use.
type Space struct {
	n, dimension int

	// The basis is held by its algebraic normal forms. monomials lists those that occur, each
	// with bit i set if the variable xᵢ is a factor, and rows says which functions have each.
	monomials []uint32
	rows      []row

	// offsets is empty unless the space has learned from witnesses; witness.go explains it.
	offsets map[uint32]vector

	// table, unless it is nil, holds the values of the basis at each input in turn.
	tableOnce sync.Once
	table     vector

	// factors has an entry for each batch of 64 monomials, whose word i marks those with the factor xᵢ.
	// It is nil until evaluate needs it.
	factorsOnce sync.Once
	factors     [][present + 1]uint64
}

// A row marks the functions that have one monomial. It leaves out the zero words
// before and after them, since in a large basis most monomials belong to one function.
type row struct {
	firstWord int
	words     vector
}

func (r *row) mark(function int) {
	if len(r.words) == 0 {
		r.firstWord = function / 64
	}
	word := function/64 - r.firstWord
	for len(r.words) <= word {
		r.words = append(r.words, 0)
	}
	r.words[word] |= 1 << (function % 64)
}

// A builder adds functions to the basis of a new space.
type builder struct {
	space *Space
	// place holds one more than the index of each monomial's row, or zero if it has none.
	place []int32
}

func newBuilder(n int) *builder {
	return &builder{space: &Space{n: n}, place: make([]int32, 1<<n)}
}

// rowOf returns the row of a monomial, which it makes if need be.
func (b *builder) rowOf(monomial uint32) *row {
	s := b.space
	if b.place[monomial] == 0 {
		s.monomials = append(s.monomials, monomial)
		s.rows = append(s.rows, row{})
		b.place[monomial] = int32(len(s.rows))
	}
	return &s.rows[b.place[monomial]-1]
}

// add appends the sum of some monomials to the basis.
func (b *builder) add(monomials []uint32) {
	for _, monomial := range monomials {
		b.rowOf(monomial).mark(b.space.dimension)
	}
	b.space.dimension++
}

// Find returns the space of the g with deg g ≤ e and deg(base·g) ≤ n − 2 − e. It is quicker than
// [Kind.Find] where the basis is sparse, as that of a spread is, but it may take more memory than o allows.
func Find(ctx context.Context, base *boolfn.Func, e int, o immunity.Options) (*Space, error) {
	basis, err := immunity.Multipliers(ctx, base, e, base.N()-2-e, o)
	if err != nil {
		return nil, err
	}

	b := newBuilder(base.N())
	for _, monomials := range basis {
		b.add(monomials)
	}
	return b.space, nil
}

// Dimension returns that of the space. A good member changes at least as many inputs.
func (s *Space) Dimension() int { return s.dimension }

// words returns the length of the space's vectors.
func (s *Space) words() int { return (s.dimension + 63) / 64 }

// evaluate sets bit i of values to the value of function i of the basis at x.
func (s *Space) evaluate(values vector, x uint32) {
	clear(values)
	s.factorsOnce.Do(s.markFactors)
	zeros := ^x & (1<<s.n - 1)

	for batch := range s.factors {
		// A monomial is 1 at x unless one of its factors is 0 there.
		factors := &s.factors[batch]
		ones := factors[present]
		for left := zeros; left != 0; left &= left - 1 {
			ones &^= factors[bits.TrailingZeros32(left)%32]
		}

		for ; ones != 0; ones &= ones - 1 {
			r := &s.rows[64*batch+bits.TrailingZeros64(ones)]
			values[r.firstWord:].add(r.words)
		}
	}
}

// present is the entry of a batch's factors that marks all its monomials. No function has that many variables.
const present = 31

func (s *Space) markFactors() {
	s.factors = make([][present + 1]uint64, (len(s.monomials)+63)/64)
	for i, monomial := range s.monomials {
		for left := monomial | 1<<present; left != 0; left &= left - 1 {
			s.factors[i/64][bits.TrailingZeros32(left)] |= 1 << (i % 64)
		}
	}
}

// maxTableWords bounds a space's table of values, to 16 MiB.
const maxTableWords = 1 << 21

// tabulate returns the values of the basis at all the inputs, or nil if they take too much memory.
func (s *Space) tabulate() vector {
	s.tableOnce.Do(func() {
		words := s.words()
		if words<<s.n > maxTableWords {
			return
		}

		s.table = make(vector, words<<s.n)
		for i, monomial := range s.monomials {
			r := &s.rows[i]
			copy(s.table[int(monomial)*words+r.firstWord:], r.words)
		}

		// This is the Möbius transform, on all the functions at once.
		for half := words; half < len(s.table); half *= 2 {
			for start := 0; start < len(s.table); start += 2 * half {
				s.table[start+half:].add(s.table[start:][:half])
			}
		}
	})
	return s.table
}

// Shortfall returns the dimension of the obstructions that are 0 at all the changed inputs.
func (s *Space) Shortfall(changed []uint32) int {
	system := &vanishing{equations: equationsOf(s), rest: s.conditions(changed)}

	// Only a cancelled context or a limit on memory can make the solver fail, and there is neither.
	survivors, _ := gf2.Solve(context.Background(), system, gf2.Options{})
	return survivors.Dimension()
}

// vanishing is the linear system whose solutions are the survivors, as a gf2.System. It has an unknown
// for each function of the basis, and an equation for each condition, which it hands out in batches.
// The solver runs it on one goroutine.
type vanishing struct {
	equations
	batch, rest []condition
}

func (v *vanishing) Unknowns() int { return v.space.dimension }

func (v *vanishing) Next(int) (int, bool) {
	count := min(len(v.rest), gf2.Side)
	v.batch = v.rest[:count]
	v.rest = v.rest[count:]
	return v.space.dimension, count > 0
}

func (v *vanishing) Fill(first, reach int, row func(int) *gf2.Row) {
	for i, c := range v.batch {
		for w, word := range v.of(c) {
			for ; word != 0; word &= word - 1 {
				unknown := 64*w + bits.TrailingZeros64(word)
				if first <= unknown && unknown < reach {
					row(unknown)[i/64] |= 1 << (i % 64)
				}
			}
		}
	}
}

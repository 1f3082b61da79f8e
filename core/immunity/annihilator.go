package immunity

import (
	"context"
	"fmt"
	"iter"
	"math/bits"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/cube"
	"polarsearch/core/internal/gf2"
)

// annihilators is the system for the g of degree at most d with f·g = 0.
//
// Such a g is fixed by its values on the ball of weight at most d:
//
//	g(x) = Σ g(y)·C(|x|−|y|−1, d−|y|)   over the y ⊆ x in the ball.
//
// It is zero where the ball meets the support of f, so the unknowns are its values
// on the rest of the ball, and each point of the support outside gives an equation.
// As y ⊆ x implies y ≤ x, rising order is the order that gf2.Solve wants.
type annihilators struct {
	f *boolfn.Func
	d int

	// points holds the y of each unknown, in rising order.
	points []uint32
	// batch holds the x of each current equation.
	batch []uint32
	// next is the first point that no batch has passed.
	next uint32
}

// newAnnihilators returns a system that has a nonzero solution if any annihilator
// exists. When the last words of the table hold more unknowns than equations, it
// is theirs alone: a solution there is an annihilator that is zero before them.
func newAnnihilators(f *boolfn.Func, d int) *annihilators {
	table := f.Words()
	valid := cube.Valid(f.N())

	start := len(table)
	surplus := 0
	for start > 0 && surplus <= 0 {
		start--
		ball := cube.Ball(start, d) & valid
		unknowns := bits.OnesCount64(ball &^ table[start])
		equations := bits.OnesCount64(table[start] &^ ball)
		surplus += unknowns - equations
	}
	return annihilatorsFrom(f, d, start)
}

// annihilatorsFrom returns the system for the annihilators that are zero before a word of the table.
func annihilatorsFrom(f *boolfn.Func, d, start int) *annihilators {
	table := f.Words()
	valid := cube.Valid(f.N())

	s := &annihilators{f: f, d: d}
	for i := start; i < len(table); i++ {
		unknowns := cube.Ball(i, d) & valid &^ table[i]
		for ; unknowns != 0; unknowns &= unknowns - 1 {
			s.points = append(s.points, cube.Lowest(i, unknowns))
		}
	}
	return s
}

// Unknowns implements gf2.System.
func (s *annihilators) Unknowns() int { return len(s.points) }

// Next implements gf2.System.
func (s *annihilators) Next(first int) (reach int, ok bool) {
	// An equation below the first unknown that still counts involves only zeros.
	s.next = max(s.next, s.points[first])
	firstWord := int(s.next / 64)

	table := s.f.Words()
	s.batch = s.batch[:0]
	for i := firstWord; i < len(table) && len(s.batch) < gf2.Side; i++ {
		equations := table[i] &^ cube.Ball(i, s.d)
		if i == firstWord {
			equations &= ^uint64(0) << (s.next % 64)
		}
		for ; equations != 0 && len(s.batch) < gf2.Side; equations &= equations - 1 {
			s.batch = append(s.batch, cube.Lowest(i, equations))
		}
	}
	if len(s.batch) == 0 {
		return 0, false
	}

	s.next = s.batch[len(s.batch)-1] + 1
	reach, _ = slices.BinarySearch(s.points, s.next)
	return reach, true
}

// Fill implements gf2.System. The unknown at y occurs in the equation of x if the binomial
// is odd and y ⊆ x. Each condition is a mask over the batch, so a row is a product of masks.
func (s *annihilators) Fill(first, reach int, row func(int) *gf2.Row) {
	// withVariable[v] marks the equations whose x has variable v, and ofWeight[k] those with |x| = k.
	var withVariable, ofWeight [boolfn.MaxN + 1]gf2.Row
	var usedVariables uint32
	for i, x := range s.batch {
		usedVariables |= x
		ofWeight[bits.OnesCount32(x)].Or(i, 1)
		for ; x != 0; x &= x - 1 {
			withVariable[bits.TrailingZeros32(x)][i/64] |= 1 << (i % 64)
		}
	}

	// odd[k] marks the equations whose binomial is odd for |y| = k.
	var odd [boolfn.MaxN + 1]gf2.Row
	for yWeight := 0; yWeight <= s.d; yWeight++ {
		for xWeight := s.d + 1; xWeight <= s.f.N(); xWeight++ {
			if binomialIsOdd(xWeight-yWeight-1, s.d-yWeight) {
				odd[yWeight].Add(&ofWeight[xWeight])
			}
		}
	}

	for u := first; u < reach; u++ {
		y := s.points[u]
		if y&^usedVariables != 0 {
			continue
		}

		// The row's eight words are separate variables, so that they stay in registers.
		r := &odd[bits.OnesCount32(y)]
		r0, r1, r2, r3, r4, r5, r6, r7 := r[0], r[1], r[2], r[3], r[4], r[5], r[6], r[7]
		for ; y != 0; y &= y - 1 {
			mask := &withVariable[bits.TrailingZeros32(y)]
			r0 &= mask[0]
			r1 &= mask[1]
			r2 &= mask[2]
			r3 &= mask[3]
			r4 &= mask[4]
			r5 &= mask[5]
			r6 &= mask[6]
			r7 &= mask[7]
		}

		// Asking for a row makes its block, and the solver skips the blocks that were never made.
		if r0|r1|r2|r3|r4|r5|r6|r7 != 0 {
			*row(u) = gf2.Row{r0, r1, r2, r3, r4, r5, r6, r7}
		}
	}
}

// binomialIsOdd reports whether C(a, b) is odd. By Lucas's theorem, that is when b ⊆ a.
func binomialIsOdd(a, b int) bool { return b&^a == 0 }

// function implements checkable.
func (s *annihilators) function(unknowns iter.Seq[int]) *boolfn.Func {
	// The solution gives g on the ball only. The coefficients of degree at most d depend
	// on the ball alone, so those of the solution are g's, and g has no others.
	g := combine(s.f.N(), unknowns, s.points)
	table := g.Words()
	cube.Mobius(table, g.N())
	for i := range table {
		table[i] &= cube.Ball(i, s.d)
	}
	cube.Mobius(table, g.N())
	return g
}

// broken implements checkable. An equation is named by its x.
func (s *annihilators) broken(g *boolfn.Func) *boolfn.Func { return s.f.Mul(g) }

// take implements checkable.
func (s *annihilators) take(equations []uint32) (rest []uint32) {
	count := min(len(equations), gf2.Side)
	s.batch = append(s.batch[:0], equations[:count]...)
	return equations[count:]
}

func annihilatorStep(d int) string { return fmt.Sprintf("annihilators of degree %d", d) }

// annihilator returns a nonzero g of degree at most d with f·g = 0, or nil if there is none.
func annihilator(ctx context.Context, f *boolfn.Func, d int, o Options) (*boolfn.Func, error) {
	g, err := o.answer(f, pair{e: d, d: zeroDegree}, annihilatorStep(d), func(s saver) (*boolfn.Func, error) {
		search := witnessSearch{
			system:  newAnnihilators(f, d),
			n:       f.N(),
			cost:    annihilatorCost(f.N(), d, density(f)),
			step:    annihilatorStep(d),
			saver:   s,
			Options: o,
		}
		return search.run(ctx)
	})
	if err != nil || g == nil {
		return nil, err
	}

	if _, err := checkWitness(f, g, d, zeroDegree); err != nil {
		return nil, err
	}
	return g, nil
}

package immunity

import (
	"context"
	"fmt"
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
	f      *boolfn.Func
	d      int
	points []uint32 // the unknowns
	next   uint32   // the first point that no batch has passed
	batch  []uint32
}

// newAnnihilators returns a system that has a nonzero solution if any annihilator
// exists. When the last words of the table hold more unknowns than equations, it
// is theirs alone: a solution there is an annihilator that is zero before them.
func newAnnihilators(f *boolfn.Func, d int) *annihilators {
	table, valid := f.Words(), cube.Valid(f.N())
	start := len(table)
	for surplus := 0; start > 0 && surplus <= 0; {
		start--
		ball := cube.Ball(start, d) & valid
		surplus += bits.OnesCount64(ball&^table[start]) - bits.OnesCount64(table[start]&^ball)
	}
	s := &annihilators{f: f, d: d}
	for i := start; i < len(table); i++ {
		for w := cube.Ball(i, d) & valid &^ table[i]; w != 0; w &= w - 1 {
			s.points = append(s.points, uint32(64*i+bits.TrailingZeros64(w)))
		}
	}
	return s
}

func (s *annihilators) Unknowns() int { return len(s.points) }

func (s *annihilators) Next(first int) (int, bool) {
	table := s.f.Words()
	s.next, s.batch = max(s.next, s.points[first]), s.batch[:0]
	for i := int(s.next / 64); i < len(table) && len(s.batch) < gf2.Side; i++ {
		w := table[i] &^ cube.Ball(i, s.d)
		if i == int(s.next/64) {
			w &= ^uint64(0) << (s.next % 64)
		}
		for ; w != 0 && len(s.batch) < gf2.Side; w &= w - 1 {
			s.batch = append(s.batch, uint32(64*i+bits.TrailingZeros64(w)))
		}
	}
	if len(s.batch) == 0 {
		return 0, false
	}
	s.next = s.batch[len(s.batch)-1] + 1
	reach, _ := slices.BinarySearch(s.points, s.next)
	return reach, true
}

func (s *annihilators) Fill(first, reach int, row func(int) *gf2.Row) {
	// Mark the equations that contain each variable, and those in which the
	// binomial is odd for each |y|. By Lucas, C(a, b) is odd if b ⊆ a.
	var contain, weigh, odd [boolfn.MaxN + 1]gf2.Row
	var union uint32
	for i, x := range s.batch {
		union |= x
		weigh[bits.OnesCount32(x)].Or(i, 1)
		for ; x != 0; x &= x - 1 {
			contain[bits.TrailingZeros32(x)][i/64] |= 1 << (i % 64)
		}
	}
	for y := 0; y <= s.d; y++ {
		for x := s.d + 1; x <= s.f.N(); x++ {
			if (s.d-y)&^(x-y-1) == 0 {
				odd[y].Add(&weigh[x])
			}
		}
	}
	for u := first; u < reach; u++ {
		y := s.points[u]
		if y&^union != 0 {
			continue
		}
		r := &odd[bits.OnesCount32(y)]
		r0, r1, r2, r3, r4, r5, r6, r7 := r[0], r[1], r[2], r[3], r[4], r[5], r[6], r[7]
		for ; y != 0; y &= y - 1 {
			c := &contain[bits.TrailingZeros32(y)]
			r0, r1, r2, r3, r4, r5, r6, r7 = r0&c[0], r1&c[1], r2&c[2], r3&c[3], r4&c[4], r5&c[5], r6&c[6], r7&c[7]
		}
		if r0|r1|r2|r3|r4|r5|r6|r7 != 0 {
			*row(u) = gf2.Row{r0, r1, r2, r3, r4, r5, r6, r7}
		}
	}
}

func density(f *boolfn.Func) float64 { return float64(f.Weight()) / float64(int(1)<<f.N()) }

// annihilator returns a nonzero g of degree at most d with f·g = 0, or nil if there is none.
func annihilator(ctx context.Context, f *boolfn.Func, d int, o Options) (*boolfn.Func, error) {
	s := newAnnihilators(f, d)
	k, err := o.solve(ctx, s, annihilatorCost(f.N(), d, density(f)), fmt.Sprintf("annihilators of degree %d", d))
	if err != nil || k.Dimension() == 0 {
		return nil, err
	}
	// The coefficients of degree at most d depend on the ball alone.
	anf := combine(f.N(), k, 0, s.points).ANF()
	for i := range anf.Words() {
		anf.Words()[i] &= cube.Ball(i, d)
	}
	g := anf.ANF()
	if _, err := checkWitness(f, g, d, -1); err != nil {
		return nil, err
	}
	return g, nil
}

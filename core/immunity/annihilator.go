package immunity

import (
	"context"
	"fmt"
	"iter"
	"math/bits"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/kernel/cube"
	"polarsearch/core/internal/kernel/gf2"
	"polarsearch/core/internal/kernel/sliced"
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
	// start is the first word of the table that may hold unknowns.
	start int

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

	s := &annihilators{f: f, d: d, start: start}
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
	// Both come from transposing words that hold x in the low half, and a bit for its weight in the high half.
	const rowWords = gf2.Side / 64
	var tile sliced.Tile
	var usedVariables uint32
	for i, x := range s.batch {
		usedVariables |= x
		tile[i%64*rowWords+i/64] = uint64(x) | 1<<32<<bits.OnesCount32(x)
	}
	tile.Transpose()

	var marks [64]gf2.Row
	for i := range marks {
		marks[i] = gf2.Row(tile[i*rowWords:])
	}
	withVariable, ofWeight := marks[:32], marks[32:]

	// odd[k] marks the equations whose binomial is odd for |y| = k.
	var odd [boolfn.MaxN + 1]gf2.Row
	for yWeight := 0; yWeight <= s.d; yWeight++ {
		for xWeight := s.d + 1; xWeight <= s.f.N(); xWeight++ {
			if binomialIsOdd(xWeight-yWeight-1, s.d-yWeight) {
				odd[yWeight].Add(&ofWeight[xWeight])
			}
		}
	}

	// The low bits of y are its place in a word of the table. low[p] marks the equations whose x has those of p.
	var low [64]gf2.Row
	low[0] = gf2.Ones
	for p := uint(1); p < 64; p++ {
		low[p] = low[p&(p-1)]
		low[p].Mask(&withVariable[bits.TrailingZeros(p)])
	}

	for u := first; u < reach; {
		// The unknowns u..end−1 lie in one word of the table, so they share their high bits.
		highBits := s.points[u] &^ 63
		end := u + 1
		for end < reach && s.points[end]&^63 == highBits {
			end++
		}
		if highBits&^usedVariables != 0 {
			u = end
			continue
		}

		high := gf2.Ones
		for rest := highBits; rest != 0; rest &= rest - 1 {
			high.Mask(&withVariable[bits.TrailingZeros32(rest)])
		}
		for ; u < end; u++ {
			// The row's eight words are separate variables, so that they stay in registers.
			y := s.points[u]
			a, b := &odd[bits.OnesCount32(y)], &low[y%64]
			r0 := a[0] & b[0] & high[0]
			r1 := a[1] & b[1] & high[1]
			r2 := a[2] & b[2] & high[2]
			r3 := a[3] & b[3] & high[3]
			r4 := a[4] & b[4] & high[4]
			r5 := a[5] & b[5] & high[5]
			r6 := a[6] & b[6] & high[6]
			r7 := a[7] & b[7] & high[7]

			// Asking for a row makes its block, and the solver skips the blocks that were never made.
			if r0|r1|r2|r3|r4|r5|r6|r7 != 0 {
				r := row(u)
				r[0], r[1], r[2], r[3], r[4], r[5], r[6], r[7] = r0, r1, r2, r3, r4, r5, r6, r7
			}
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

// sandwich implements checkable. As in function, the mask drops the coefficients of a degree above d.
func (s *annihilators) sandwich() sandwich {
	light := ball(s.f.N(), s.d)
	unknowns := s.f.Complement().Mul(light)
	equations := light.Complement().Mul(s.f)

	// An equation before the first unknown involves only zeros.
	clear(unknowns.Words()[:s.start])
	clear(equations.Words()[:s.start])
	return sandwich{unknowns: unknowns, kept: light, equations: equations}
}

func annihilatorStep(d int) string { return fmt.Sprintf("annihilators of degree %d", d) }

// annihilator returns a nonzero g of degree at most d with f·g = 0, or nil if there is none.
func annihilator(ctx context.Context, f *boolfn.Func, d int, o Options) (*boolfn.Func, error) {
	g, err := o.witness(ctx, f, pair{e: d, d: zeroDegree}, annihilatorStep(d))
	if err != nil || g == nil {
		return nil, err
	}

	if _, err := checkWitness(f, g, d, zeroDegree); err != nil {
		return nil, err
	}
	return g, nil
}

package immunity

import (
	"context"
	"fmt"
	"math/bits"
	"slices"
	"sync"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/cube"
	"polarsearch/core/internal/gf2"
)

// products is the system for the g of degree at most e with deg(f·g) ≤ d.
//
// The unknowns are the coefficients of g. Each monomial x^v of degree above d gives
// an equation, in which x^u has the coefficient Σ f(x) over u ⊆ x ⊆ v. That is zero
// unless u ⊆ v, so the equations come word by word of the table, in rising order.
type products struct {
	f         *boolfn.Func
	e, d      int
	monomials []uint32 // the unknowns
	start     []int32  // the first unknown in each word
	word      int      // the word that the next batch begins in
	taken     int      // how many of its equations are done
	batch     []piece
}

// A piece is the equations from..to−1 of one word, heaviest first.
type piece struct{ word, from, to int }

// coefficientTables[k] map each byte of a table on k ≤ 6 variables to its share
// of the ANF coefficients, which they list heaviest monomial first.
var coefficientTables = sync.OnceValue(func() (tables *[7][8][256]uint64) {
	tables = new([7][8][256]uint64)
	for k := range tables {
		order := make([]uint, 1<<k)
		for v := range order {
			order[v] = uint(v)
		}
		slices.SortStableFunc(order, func(a, b uint) int { return bits.OnesCount(b) - bits.OnesCount(a) })
		for x := range uint(1 << k) {
			var image uint64
			for place, v := range order {
				if x&v == x {
					image |= 1 << place
				}
			}
			t := &tables[k][x/8]
			for b := range 1 << (x % 8) {
				t[1<<(x%8)+b] = t[b] ^ image
			}
		}
	}
	return tables
})

// newProducts leaves the constant term out of g unless constant is set.
func newProducts(f *boolfn.Func, e, d int, constant bool) *products {
	s := &products{f: f, e: e, d: d, start: make([]int32, len(f.Words())+1)}
	for i := range f.Words() {
		for w := cube.Ball(i, e) & cube.Valid(f.N()); w != 0; w &= w - 1 {
			if u := uint32(64*i + bits.TrailingZeros64(w)); u != 0 || constant {
				s.monomials = append(s.monomials, u)
			}
		}
		s.start[i+1] = int32(len(s.monomials))
	}
	return s
}

func (s *products) Unknowns() int { return len(s.monomials) }

func (s *products) Next(first int) (int, bool) {
	if word := int(s.monomials[first] / 64); word > s.word {
		s.word, s.taken = word, 0
	}
	s.batch = s.batch[:0]
	for room := gf2.Side; room > 0 && s.word < len(s.f.Words()); {
		count := bits.OnesCount64(cube.Valid(s.f.N()) &^ cube.Ball(s.word, s.d))
		if take := min(room, count-s.taken); take > 0 {
			s.batch = append(s.batch, piece{s.word, s.taken, s.taken + take})
			room, s.taken = room-take, s.taken+take
		}
		if s.taken == count {
			s.word, s.taken = s.word+1, 0
		}
	}
	if len(s.batch) == 0 {
		return 0, false
	}
	return int(s.start[s.batch[len(s.batch)-1].word+1]), true
}

func (s *products) Fill(first, reach int, row func(int) *gf2.Row) {
	t, table, at := &coefficientTables()[min(s.f.N(), 6)], s.f.Words(), 0
	var sums []uint64
	for _, p := range s.batch {
		// Sum over the variables above the low six, on the subcube below p.word.
		sums = append(sums[:0], table[0])
		for i := -p.word & p.word; i != 0; i = (i - p.word) & p.word {
			sums = append(sums, table[i])
		}
		sumSupersets(sums, s.e)
		mask, i := uint64(1)<<(p.to-p.from)-1, 0
		for _, sum := range sums {
			for u := max(int(s.start[i]), first); u < min(int(s.start[i+1]), reach); u++ {
				x := sum & cube.Supersets[s.monomials[u]%64]
				x = t[0][byte(x)] ^ t[1][byte(x>>8)] ^ t[2][byte(x>>16)] ^ t[3][byte(x>>24)] ^
					t[4][byte(x>>32)] ^ t[5][byte(x>>40)] ^ t[6][byte(x>>48)] ^ t[7][x>>56]
				if x = x >> p.from & mask; x != 0 {
					row(u).Or(at, x)
				}
			}
			i = (i - p.word) & p.word
		}
		at += p.to - p.from
	}
}

// sumSupersets replaces each word u of weight at most e by the sum of the words
// x ⊇ u. The others are left with no meaning.
func sumSupersets(words []uint64, e int) {
	for half := len(words) / 2; half > 0 && e >= 0; half /= 2 {
		low, high := words[:half], words[half:][:half]
		for i, x := range high {
			low[i] ^= x
		}
		sumSupersets(high, e-1)
	}
}

// solveProducts returns the system's kernel, and the monomial of each unknown.
func solveProducts(ctx context.Context, f *boolfn.Func, e, d int, constant bool, o Options) (*gf2.Kernel, []uint32, error) {
	c := productCost(f.N(), e, d)
	if err := o.fit(c); err != nil {
		return nil, nil, err
	}
	s := newProducts(f, e, d, constant)
	k, err := o.solve(ctx, s, c, fmt.Sprintf("FAA at e = %d, d = %d", e, d))
	return k, s.monomials, err
}

// multiplier returns a witness for (e, d) and the degree of its product with f, or nil.
func multiplier(ctx context.Context, f *boolfn.Func, e, d int, constant bool, o Options) (*boolfn.Func, int, error) {
	if d < 0 {
		g, err := annihilator(ctx, f, e, o)
		return g, -1, err
	}
	k, monomials, err := solveProducts(ctx, f, e, d, constant, o)
	if err != nil || k.Dimension() == 0 {
		return nil, 0, err
	}
	g := combine(f.N(), k, 0, monomials).ANF()
	degree, err := checkWitness(f, g, e, d)
	if err != nil {
		return nil, 0, err
	}
	return g, degree, nil
}

// Multiplier returns a nonzero g of degree at most e with deg(f·g) ≤ d, or nil if there is none.
func Multiplier(ctx context.Context, f *boolfn.Func, e, d int, o Options) (*boolfn.Func, error) {
	g, _, err := multiplier(ctx, f, e, d, true, o)
	return g, err
}

// Multipliers returns a basis of the g of degree at most e with deg(f·g) ≤ d.
// Each is given by its monomials: u stands for the product of the xᵢ with bit i in u.
func Multipliers(ctx context.Context, f *boolfn.Func, e, d int, o Options) ([][]uint32, error) {
	k, monomials, err := solveProducts(ctx, f, e, d, true, o)
	if err != nil {
		return nil, err
	}
	basis := make([][]uint32, k.Dimension())
	for i := range basis {
		for u := range k.Support(i) {
			basis[i] = append(basis[i], monomials[u])
		}
	}
	return basis, nil
}

package immunity

import (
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
// Within a word they come heaviest first, so those above d are always the first few.
type products struct {
	f *boolfn.Func
	pair

	// monomials holds the u of each unknown, in rising order.
	monomials []uint32
	// The unknowns in word i of the table are those from start[i] up to start[i+1].
	start []int32

	// batch holds the current equations.
	batch []piece
	// The next batch begins in this word, of whose equations so many are taken.
	word, taken int
}

// A piece is the equations from..to−1 of one word.
type piece struct{ word, from, to int }

func newProducts(f *boolfn.Func, wanted pair) *products {
	s := &products{f: f, pair: wanted, start: make([]int32, len(f.Words())+1)}
	valid := cube.Valid(f.N())
	for i := range f.Words() {
		unknowns := cube.Ball(i, s.e) & valid
		if i == 0 && s.noConstant {
			unknowns &^= 1
		}
		for ; unknowns != 0; unknowns &= unknowns - 1 {
			s.monomials = append(s.monomials, cube.Lowest(i, unknowns))
		}
		s.start[i+1] = int32(len(s.monomials))
	}
	return s
}

// Unknowns implements gf2.System.
func (s *products) Unknowns() int { return len(s.monomials) }

// Next implements gf2.System.
func (s *products) Next(first int) (reach int, ok bool) {
	// An equation below the first unknown that still counts involves only zeros.
	if word := int(s.monomials[first] / 64); word > s.word {
		s.moveTo(word)
	}

	s.batch = s.batch[:0]
	valid := cube.Valid(s.f.N())
	room := gf2.Side
	for room > 0 && s.word < len(s.f.Words()) {
		equations := bits.OnesCount64(valid &^ cube.Ball(s.word, s.d))
		if take := min(room, equations-s.taken); take > 0 {
			s.batch = append(s.batch, piece{word: s.word, from: s.taken, to: s.taken + take})
			s.taken += take
			room -= take
		}
		if s.taken == equations {
			s.moveTo(s.word + 1)
		}
	}
	if len(s.batch) == 0 {
		return 0, false
	}

	lastWord := s.batch[len(s.batch)-1].word
	return int(s.start[lastWord+1]), true
}

// moveTo makes the first equation of a word the next to be taken.
func (s *products) moveTo(word int) {
	s.word = word
	s.taken = 0
}

// Fill implements gf2.System. It takes the sum over u ⊆ x ⊆ v in two steps: first over
// the variables that number the words, and then over the six within a word.
func (s *products) Fill(first, reach int, row func(int) *gf2.Row) {
	toANF := &anfTables()[min(s.f.N(), cube.WordVariables)]
	table := s.f.Words()

	var sums []uint64
	filled := 0
	for _, p := range s.batch {
		// Each word i ⊆ p.word gets the sum of the table's words between it and p.word.
		sums = append(sums[:0], table[0])
		for i := nextSubset(0, p.word); i != 0; i = nextSubset(i, p.word) {
			sums = append(sums, table[i])
		}
		sumSupersets(sums, s.e)

		inPiece := uint64(1)<<(p.to-p.from) - 1
		i := 0
		for _, sum := range sums {
			from := max(int(s.start[i]), first)
			to := min(int(s.start[i+1]), reach)
			for u := from; u < to; u++ {
				// The mask keeps the x ⊇ u, and the ANF sums those x ⊆ v for all v of the word at once.
				x := sum & cube.Supersets[s.monomials[u]%64]
				low := toANF[0][byte(x)] ^ toANF[1][byte(x>>8)] ^ toANF[2][byte(x>>16)] ^ toANF[3][byte(x>>24)]
				high := toANF[4][byte(x>>32)] ^ toANF[5][byte(x>>40)] ^ toANF[6][byte(x>>48)] ^ toANF[7][x>>56]

				coefficients := (low ^ high) >> p.from & inPiece
				if coefficients != 0 {
					row(u).Or(filled, coefficients)
				}
			}
			i = nextSubset(i, p.word)
		}
		filled += p.to - p.from
	}
}

// nextSubset returns the least subset of set that is above subset, or 0 after the last.
// Subtracting set adds 1 and fills the bits outside it, so the carry jumps over them.
func nextSubset(subset, set int) int { return (subset - set) & set }

// sumSupersets replaces each word u of weight at most e by the sum of the words
// x ⊇ u. The others are left with no meaning.
func sumSupersets(words []uint64, e int) {
	if e < 0 {
		return
	}
	for half := len(words) / 2; half > 0; half /= 2 {
		low, high := words[:half], words[half:][:half]
		for i, x := range high {
			low[i] ^= x
		}
		// The upper half has spent one of its e variables. The loop goes on with the lower.
		sumSupersets(high, e-1)
	}
}

// An anfTable maps a one-word truth table to its ANF coefficients, heaviest monomial first.
// The map is linear, so entry [i][b] is the share of the value b in byte i.
type anfTable [8][256]uint64

// anfTables returns the anfTable for each number of variables that fits a word.
var anfTables = sync.OnceValue(func() *[cube.WordVariables + 1]anfTable {
	tables := new([cube.WordVariables + 1]anfTable)
	for variables := range tables {
		tables[variables].fill(variables)
	}
	return tables
})

func (t *anfTable) fill(variables int) {
	monomials := make([]uint, 1<<variables)
	for v := range monomials {
		monomials[v] = uint(v)
	}
	heavierFirst := func(a, b uint) int { return bits.OnesCount(b) - bits.OnesCount(a) }
	slices.SortStableFunc(monomials, heavierFirst)

	for x := range uint(len(monomials)) {
		// The value at x enters the coefficient of each monomial v ⊇ x.
		var image uint64
		for place, v := range monomials {
			if x&v == x {
				image |= 1 << place
			}
		}

		// The bytes with this bit are those without it, plus the bit's image.
		shares := &t[x/8]
		bit := 1 << (x % 8)
		for lower := range bit {
			shares[bit+lower] = shares[lower] ^ image
		}
	}
}

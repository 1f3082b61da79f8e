package immunity

import (
	"iter"
	"math"
	"math/bits"
	"slices"
	"sync"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/kernel/cube"
	"polarsearch/core/internal/kernel/gf2"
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
	// anf returns the words of the ANF of f. Most systems never need it.
	anf func() []uint64

	// batch holds the current equations.
	batch []piece
	// The next batch begins in this word, of whose equations so many are taken.
	word, taken int
}

// A piece is the equations from..to−1 of one word.
type piece struct{ word, from, to int }

func newProducts(f *boolfn.Func, wanted pair) *products {
	s := &products{f: f, pair: wanted, start: make([]int32, len(f.Words())+1)}
	s.anf = sync.OnceValue(func() []uint64 { return f.ANF().Words() })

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
	room := gf2.Side
	for room > 0 && s.word < len(s.f.Words()) {
		equations := s.equationsIn(s.word)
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

// equationsIn returns the number of equations in a word.
func (s *products) equationsIn(word int) int {
	return bits.OnesCount64(cube.Valid(s.f.N()) &^ cube.Ball(word, s.d))
}

// function implements checkable.
func (s *products) function(unknowns iter.Seq[int]) *boolfn.Func {
	g := combine(s.f.N(), unknowns, s.monomials)
	cube.Mobius(g.Words(), g.N())
	return g
}

// broken implements checkable. The equations of a word cost little more to write
// than one of them, so they go together, and are named by the word's first point.
func (s *products) broken(g *boolfn.Func) *boolfn.Func {
	marks := s.f.Mul(g)
	table := marks.Words()
	cube.Mobius(table, marks.N())
	for i, monomials := range table {
		tooHeavy := monomials &^ cube.Ball(i, s.d)
		table[i] = min(tooHeavy, 1)
	}
	return marks
}

// sandwich implements checkable. The first transform gives the values of g, and the second the ANF of f·g.
func (s *products) sandwich() sandwich {
	unknowns := ball(s.f.N(), s.e)
	if s.noConstant {
		unknowns.Words()[0] &^= 1
	}
	return sandwich{unknowns: unknowns, kept: s.f, equations: ball(s.f.N(), s.d).Complement()}
}

// take implements checkable.
func (s *products) take(equations []uint32) (rest []uint32) {
	s.batch = s.batch[:0]
	room := gf2.Side
	for i, point := range equations {
		word := int(point / 64)
		count := s.equationsIn(word)
		if count > room {
			return equations[i:]
		}
		s.batch = append(s.batch, piece{word: word, to: count})
		room -= count
	}
	return nil
}

// Fill implements gf2.System. It takes the sum over u ⊆ x ⊆ v in two steps: first over
// the variables that number the words, and then over the six within a word.
func (s *products) Fill(first, reach int, row func(int) *gf2.Row) {
	toANF := &anfTables()[min(s.f.N(), cube.WordVariables)]

	var room []uint64
	filled := 0
	for _, p := range s.batch {
		inPiece := uint64(1)<<(p.to-p.from) - 1
		write := func(i int, sum uint64) {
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
		}

		weight := bits.OnesCount(uint(p.word))
		if workFromANF(weight, s.e) < workFromTable(weight) {
			s.sumsFromANF(p.word, write)
		} else {
			room = s.sumsFromTable(p.word, room, write)
		}
		filled += p.to - p.from
	}
}

// sumsFromTable calls write for each word i ⊆ word that has unknowns, with the sum of the table's
// words between the two. It returns its working room, for the next call.
func (s *products) sumsFromTable(word int, room []uint64, write func(i int, sum uint64)) []uint64 {
	table := s.f.Words()
	sums := append(room[:0], table[0])
	for i := nextSubset(0, word); i != 0; i = nextSubset(i, word) {
		sums = append(sums, table[i])
	}
	sumSupersets(sums, s.e)

	i := 0
	for _, sum := range sums {
		if s.start[i] < s.start[i+1] {
			write(i, sum)
		}
		i = nextSubset(i, word)
	}
	return sums
}

// sumsFromANF gives the same sums, and is far quicker for a small e. The ANF of the
// sum for i is the sum of the ANF's words between word − i and word, and those are few.
func (s *products) sumsFromANF(word int, write func(i int, sum uint64)) {
	anf := s.anf()

	// Each i is reached once, by adding its bits in rising order.
	var visit func(i, higher, bitsLeft int)
	visit = func(i, higher, bitsLeft int) {
		sum := [1]uint64{anf[word]}
		for part := nextSubset(0, i); part != 0; part = nextSubset(part, i) {
			sum[0] ^= anf[word&^part]
		}
		cube.Mobius(sum[:], min(s.f.N(), cube.WordVariables))
		write(i, sum[0])

		for bitsLeft > 0 && higher != 0 {
			lowest := higher & -higher
			higher &^= lowest
			visit(i|lowest, higher, bitsLeft-1)
		}
	}
	visit(0, word, s.e)
}

// workFromTable is the number of words that sumsFromTable touches, for a word whose number has the given
// weight. It gathers the words below, and passes over them about half as many times as they have variables.
func workFromTable(weight int) float64 {
	passes := 1 + weight/2
	return math.Ldexp(float64(passes), weight)
}

// workFromANF is the same for sumsFromANF, whose scattered words cost several times as much as those of a pass.
func workFromANF(weight, e int) float64 {
	const scattering = 8
	return math.Ldexp(float64(scattering*cube.BallSize(weight, e)), e)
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

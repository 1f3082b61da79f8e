package guard

import (
	"maps"
	"math"
	"math/bits"
	"slices"
)

// A member can fail for a reason that its base does not show. Its witness g is then no obstruction of
// the base, and it would be unsound to treat it as one: a member on whose changes g vanishes may be good.
//
// What g does show is a pair (g, h), with h = f·g for the refused f, whose degrees are too low. Any
// function with the same product fails too, and the sum of two such pairs of one Kind is again such a
// pair. So the pairs span a space, together with the pairs (g, b·g) of the base's own obstructions.
//
// A member fails if some nonzero pair of that space has member·g + h = 0 at every input x. At x, that sum is
//
//	offset(x)            if the member leaves x alone,
//	offset(x) + g(x)     if it changes x,
//
// where the offset b·g + h is 1 just at those changed inputs of the refused f at which g is 1. Both are
// linear in the pair. So each changed input gives one equation as before, and so does each of the few
// others that have an offset. The survivors are the pairs that meet them all.

// A Witness is a g that showed a member to fail.
type Witness struct {
	// Monomials is the algebraic normal form of g.
	Monomials []uint32
	// Offset lists the member's changed inputs at which g is 1.
	Offset []uint32
}

// With returns the space that a base's own space spans with some witnesses of its Kind.
//
// They must be independent, or else no member has a shortfall of 0. Independent witnesses
// of one member are independent of the rest too, if that member has a shortfall of 0 without them.
func (s *Space) With(witnesses []Witness) *Space {
	if len(witnesses) == 0 {
		return s
	}

	b := newBuilder(s.n)
	b.space.dimension = s.dimension
	for i, monomial := range s.monomials {
		*b.rowOf(monomial) = row{firstWord: s.rows[i].firstWord, words: slices.Clone(s.rows[i].words)}
	}
	for _, w := range witnesses {
		b.add(w.Monomials)
	}

	wider := b.space
	wider.offsets = map[uint32]vector{}
	for i, w := range witnesses {
		function := s.dimension + i
		for _, x := range w.Offset {
			if wider.offsets[x] == nil {
				wider.offsets[x] = make(vector, wider.words())
			}
			wider.offsets[x][function/64] |= 1 << (function % 64)
		}
	}
	return wider
}

func (s *Space) hasOffset(x uint32) bool { return s.offsets[x] != nil }

// A condition is an input, and whether the member changes it. Each gives one equation.
type condition uint32

// leftAlone marks a condition whose input is not changed. No input has that many bits.
const leftAlone condition = 1 << 31

func changedAt(x uint32) condition   { return condition(x) }
func unchangedAt(x uint32) condition { return condition(x) | leftAlone }

// conditions returns those of a member whose equations can say anything.
func (s *Space) conditions(changed []uint32) []condition {
	unchanged := maps.Clone(s.offsets)
	conditions := make([]condition, 0, len(changed)+len(unchanged))
	for _, x := range changed {
		conditions = append(conditions, changedAt(x))
		delete(unchanged, x)
	}
	for _, x := range slices.Sorted(maps.Keys(unchanged)) {
		conditions = append(conditions, unchangedAt(x))
	}
	return conditions
}

// equations gives those of a space's conditions. It is not safe for concurrent use.
type equations struct {
	space          *Space
	table, scratch vector

	// Without a table, recent has the values at some inputs that were asked for, and recentInputs says which.
	// A search comes back to the same few again and again. Both are nil until they are needed.
	recent       vector
	recentInputs []uint32
}

func equationsOf(s *Space) equations {
	return equations{space: s, table: s.tabulate(), scratch: make(vector, s.words())}
}

// of returns the equation of a condition. The caller must not change it, nor keep it past the next call.
func (e *equations) of(c condition) vector {
	x := uint32(c &^ leftAlone)
	offset := e.space.offsets[x]
	if c&leftAlone != 0 {
		return offset
	}

	if e.table != nil {
		copy(e.scratch, e.table[int(x)*len(e.scratch):])
	} else {
		copy(e.scratch, e.valuesAt(x))
	}
	e.scratch.add(offset)
	return e.scratch
}

// valuesAt returns those of the space's basis at an input, from recent if it has them.
func (e *equations) valuesAt(x uint32) vector {
	const (
		mostWords = 1 << 16
		// An odd factor with well-mixed bits spreads the inputs of a subspace over the places.
		mix = 0x9e3779b1
		// noInput has more bits than any input.
		noInput = math.MaxUint32
	)
	words := len(e.scratch)
	if e.recent == nil {
		e.recentInputs = slices.Repeat([]uint32{noInput}, 1+mostWords/(words+1))
		e.recent = make(vector, words*len(e.recentInputs))
	}

	place, _ := bits.Mul32(x*mix, uint32(len(e.recentInputs)))
	values := e.recent[int(place)*words:][:words]
	if e.recentInputs[place] != x {
		e.space.evaluate(values, x)
		e.recentInputs[place] = x
	}
	return values
}

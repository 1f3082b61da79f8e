package guard

import (
	"math/bits"
	"slices"
)

// A Guard follows the shortfall on one space while changed inputs come and go.
//
// It is Gauss-Jordan elimination that can be undone. It keeps a basis of the whole space, of
// which the first functions are each paired with one changed input, their pivot:
//
//	                  pivot 0   pivot 1   spare inputs
//	basis[0]             1         0        anything
//	basis[1]             0         1        anything
//	basis[2], …          0         0           0          these span the survivors
//
// So the rank is the number of pivots, and the shortfall is the number of functions without one.
// A changed input that is no pivot is spare: its equation follows from those of the pivots.
type Guard struct {
	space *Space
	// basis gives each function by which functions of the space's own basis it is the sum of.
	basis  []vector
	pivots []uint32
	spares []spare
	// scratch holds the values of the space's own basis at the input in hand.
	scratch vector
}

// A spare is a changed input that is no pivot. It keeps the values of the space's own
// basis at it, because it is tried again after every removal.
type spare struct {
	input  uint32
	values vector
}

// A vector has one bit for each function of the space's own basis.
type vector []uint64

// at returns the value of the function g at an input, given the values of the space's own basis there.
func (g vector) at(values vector) uint64 {
	var sum uint64
	for i, word := range g {
		sum ^= word & values[i]
	}
	return uint64(bits.OnesCount64(sum) & 1)
}

func (g vector) add(other vector) {
	for i, word := range other {
		g[i] ^= word
	}
}

// New returns a guard for a member with the given changed inputs.
func New(space *Space, changed []uint32) *Guard {
	words := (space.dimension + 63) / 64
	g := &Guard{space: space, scratch: make(vector, words)}

	// With no input changed every obstruction survives, so the space's own basis will do.
	storage := make(vector, words*space.dimension)
	for i := range space.dimension {
		function := storage[i*words:][:words]
		function[i/64] = 1 << (i % 64)
		g.basis = append(g.basis, function)
	}

	g.Add(changed)
	return g
}

// survivors returns a basis of the obstructions that are 0 at all the changed inputs.
func (g *Guard) survivors() []vector { return g.basis[len(g.pivots):] }

// Shortfall returns the dimension of the survivors. The member cannot be FAA-good unless it is 0.
func (g *Guard) Shortfall() int { return len(g.survivors()) }

// Add takes in inputs that are now changed.
func (g *Guard) Add(inputs []uint32) {
	for _, x := range inputs {
		g.space.evaluate(g.scratch, x)
		if !g.makePivot(x, g.scratch) {
			g.spares = append(g.spares, spare{input: x, values: slices.Clone(g.scratch)})
		}
	}
}

// makePivot pairs x with a survivor that is 1 there, and reports whether there was one.
// That lowers the shortfall by one.
func (g *Guard) makePivot(x uint32, values vector) bool {
	found := slices.IndexFunc(g.survivors(), func(survivor vector) bool { return survivor.at(values) == 1 })
	if found < 0 {
		return false
	}

	// The chosen survivor moves up, to be the last function with a pivot.
	rank := len(g.pivots)
	g.basis[rank], g.basis[rank+found] = g.basis[rank+found], g.basis[rank]
	g.pivots = append(g.pivots, x)

	// Adding it to the other functions that are 1 at x makes them 0 there. It leaves
	// their values at the other changed inputs alone, since a survivor is 0 at those.
	chosen := g.basis[rank]
	for i, function := range g.basis {
		if i != rank && function.at(values) == 1 {
			function.add(chosen)
		}
	}
	return true
}

// Remove lets go of inputs that are no longer changed.
func (g *Guard) Remove(inputs []uint32) {
	// The function of a lost pivot is 0 at all the other pivots, so it joins the survivors.
	for _, x := range inputs {
		i := slices.Index(g.pivots, x)
		if i < 0 {
			continue
		}
		last := len(g.pivots) - 1
		g.basis[i], g.basis[last] = g.basis[last], g.basis[i]
		g.pivots[i] = g.pivots[last]
		g.pivots = g.pivots[:last]
	}

	// Such a function may be 1 at a spare input, and then it has not survived after all.
	// That spare becomes its new pivot.
	stillSpare := g.spares[:0]
	for _, s := range g.spares {
		if slices.Contains(inputs, s.input) {
			continue
		}
		if !g.makePivot(s.input, s.values) {
			stillSpare = append(stillSpare, s)
		}
	}
	g.spares = stillSpare
}

// maxInputs is the most inputs that ShortfallWith takes. A point is at most an
// orbit of a Frobenius map, which has no more inputs than there are variables.
const maxInputs = 32

// ShortfallWith returns what the shortfall would be after Add(inputs), for the inputs of one point.
// It falls by the rank of the matrix of the survivors' values at those inputs.
func (g *Guard) ShortfallWith(inputs []uint32) int {
	survivors := g.survivors()
	if len(survivors) == 0 {
		return 0
	}

	// Bit j of row i is the value of survivor i at input j.
	rows := make([]uint64, len(survivors))
	for j, x := range inputs {
		g.space.evaluate(g.scratch, x)
		for i, survivor := range survivors {
			rows[i] |= survivor.at(g.scratch) << j
		}
	}
	return len(survivors) - rankOf(rows)
}

// rankOf returns the rank over GF(2) of rows of at most maxInputs bits.
func rankOf(rows []uint64) int {
	// byLength holds the independent rows so far. No two have the same highest bit.
	var byLength [maxInputs + 1]uint64
	rank := 0
	for _, row := range rows {
		for row != 0 && byLength[bits.Len64(row)] != 0 {
			row ^= byLength[bits.Len64(row)]
		}
		if row != 0 {
			byLength[bits.Len64(row)] = row
			rank++
		}
	}
	return rank
}

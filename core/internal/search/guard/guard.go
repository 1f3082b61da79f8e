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
//
// In a space that has learned from witnesses, some inputs give an equation while they are not
// changed, too. So strictly the pivots and the spares are conditions, and not inputs.
type Guard struct {
	equations equations
	// basis gives each function by which functions of the space's own basis it is the sum of.
	basis  basis
	pivots []condition
	// The spares are tried again after a removal, so spareValues keeps their equations, one after another.
	spares      []condition
	spareValues vector
	scratch     vector
}

// A vector has one bit for each function of the space's own basis.
type vector []uint64

func (g vector) add(other vector) {
	g = g[:len(other)]
	for i, word := range other {
		g[i] ^= word
	}
}

// New returns a guard for a member with the given changed inputs.
func New(space *Space, changed []uint32) *Guard {
	// With no input changed every obstruction survives, so the space's own basis will do.
	g := &Guard{equations: equationsOf(space), basis: ownBasis(space), scratch: make(vector, space.words())}
	for _, c := range space.conditions(changed) {
		g.impose(c)
	}
	return g
}

// Shortfall returns the dimension of the survivors. The member cannot be good unless it is 0.
func (g *Guard) Shortfall() int { return g.basis.count - len(g.pivots) }

// Add takes in inputs that are now changed.
func (g *Guard) Add(inputs []uint32) {
	for _, x := range inputs {
		g.impose(changedAt(x))
		if g.equations.space.hasOffset(x) {
			g.lift(unchangedAt(x))
		}
	}
}

// Remove lets go of inputs that are no longer changed.
func (g *Guard) Remove(inputs []uint32) {
	for _, x := range inputs {
		if g.equations.space.hasOffset(x) {
			g.impose(unchangedAt(x))
		}
		g.lift(changedAt(x))
	}
}

// impose takes in the equation of a condition.
func (g *Guard) impose(c condition) {
	values := g.equations.of(c)
	if !g.makePivot(c, values) {
		g.spares = append(g.spares, c)
		g.spareValues = append(g.spareValues, values...)
	}
}

// makePivot pairs a condition with a survivor that breaks it, and reports whether there was one.
// That lowers the shortfall by one.
func (g *Guard) makePivot(c condition, values vector) bool {
	for i := len(g.pivots); i < g.basis.count; i++ {
		if g.basis.at(i, values) == 1 {
			g.pair(i, c, values)
			return true
		}
	}
	return false
}

// pair makes a condition the pivot of the survivor basis[index], which must break it.
func (g *Guard) pair(index int, c condition, values vector) {
	// The chosen survivor moves up, to be the last function with a pivot.
	rank := len(g.pivots)
	g.basis.swap(rank, index)
	g.pivots = append(g.pivots, c)

	// Adding it to the other functions that are 1 at the pivot makes them 0 there. It leaves
	// their values at the other changed inputs alone, since a survivor is 0 at those.
	g.basis.clearOthers(rank, values, g.scratch)
}

// lift lets go of the equation of a condition.
func (g *Guard) lift(c condition) {
	i := slices.Index(g.pivots, c)
	if i < 0 {
		g.dropSpare(slices.Index(g.spares, c))
		return
	}

	// The function of a lost pivot is 0 at all the other pivots, so it joins the survivors.
	last := len(g.pivots) - 1
	g.basis.swap(i, last)
	g.pivots[i] = g.pivots[last]
	g.pivots = g.pivots[:last]

	// It may be 1 at a spare, and then it has not survived after all. That spare becomes its new pivot.
	for place, spare := range g.spares {
		if values := g.valuesOfSpare(place); g.basis.at(last, values) == 1 {
			g.pair(last, spare, values)
			g.dropSpare(place)
			return
		}
	}
}

func (g *Guard) valuesOfSpare(place int) vector {
	words := g.equations.space.words()
	return g.spareValues[place*words:][:words]
}

// dropSpare puts the last spare in the place of another.
func (g *Guard) dropSpare(place int) {
	last := len(g.spares) - 1
	g.spares[place] = g.spares[last]
	copy(g.valuesOfSpare(place), g.valuesOfSpare(last))

	g.spares = g.spares[:last]
	g.spareValues = g.spareValues[:last*g.equations.space.words()]
}

// maxInputs is the most inputs that ShortfallWith takes. A point is at most an
// orbit of a Frobenius map, which has no more inputs than there are variables.
const maxInputs = 32

// ShortfallWith returns what the shortfall would be after Add(inputs), for the inputs of one point.
// It falls by the rank of the matrix of the survivors' values at those inputs.
func (g *Guard) ShortfallWith(inputs []uint32) int {
	if slices.ContainsFunc(inputs, g.holdsOffset) {
		// An equation leaves as well, which only the full update accounts for.
		g.Add(inputs)
		shortfall := g.Shortfall()
		g.Remove(inputs)
		return shortfall
	}

	survivors := g.Shortfall()
	if survivors == 0 {
		return 0
	}

	// Bit j of row i is the value of survivor i at input j.
	rows := make([]uint64, survivors)
	for j, x := range inputs {
		values := g.equations.of(changedAt(x))
		for i := range rows {
			rows[i] |= g.basis.at(len(g.pivots)+i, values) << j
		}
	}
	return survivors - rankOf(rows)
}

// holdsOffset reports whether an input is not changed, and gives an equation for that.
func (g *Guard) holdsOffset(x uint32) bool {
	if !g.equations.space.hasOffset(x) {
		return false
	}
	return slices.Contains(g.pivots, unchangedAt(x)) || slices.Contains(g.spares, unchangedAt(x))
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

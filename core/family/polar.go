package family

import (
	"errors"

	"polarsearch/core/field"
	"polarsearch/core/internal/algebra/cyclic"
	"polarsearch/core/internal/families/polar"
)

// This file is the public face of the tools that the polar family has for strategies of its own.

// PolarGenerators returns one d from each class of the generators β^d of GF(q)*.
// The frames of d and 2d are equivalent. It returns nil if package field has no GF(2^m).
func PolarGenerators(m int) []int {
	if m < 1 || m > field.MaxN {
		return nil
	}
	return cyclic.Classes(m)
}

// MaxEnumerableM is the largest m at which a polar frame can be enumerated, which is 5.
// At m = 6 it has more than 10^16 classes.
const MaxEnumerableM = polar.MaxEnumerableM

// An Enumeration walks through the members of a polar frame, up to the symmetries
// that keep every criterion: rotating Λ' by ξ, and inverting it.
type Enumeration struct {
	// Next is the bitset of the next Λ' to try. Zero stands for the first.
	Next uint64 `json:"next"`
	// Done is set when none is left.
	Done bool `json:"done"`
}

// Run tries up to steps sets, and returns how many it tried. It calls found for one
// member of each class with a nonlinearity above floor; found returns the new floor.
func (e *Enumeration) Run(f *Frame, steps int64, floor int, found func(c Choice, nonlinearity int) int) (int64, error) {
	if f == nil || f.spec.Family != Polar || f.spec.M > MaxEnumerableM {
		return 0, errors.New("only the polar family up to m = 5 can be enumerated")
	}
	if found == nil {
		return 0, errors.New("an enumeration needs a function to give its members to")
	}
	place := (*polar.Enumeration)(e)
	if err := place.Check(f.spec.M); err != nil {
		return 0, err
	}

	foundPoints := func(points [][]int, nonlinearity int) int { return found(points, nonlinearity) }
	return place.Run(f.spec.M, f.spec.Generator, steps, floor, foundPoints), nil
}

// HotRows prices swaps in a polar frame against a target nonlinearity, on only
// the rows of the spectrum whose mean lies near the limit that the target sets.
//
// Take a row and the sign σ of its mean. Its coefficient k is within the limit if
// at most some cap of the z in Λ' have σ·χ(β^r·ξ^(k+z)) = 1. The cost is the sum
// over coefficients of a weight times the excess over that cap. A swap changes an
// excess by at most one, so only coefficients at or over their cap affect a price,
// and one pass over those prices the swaps of a point with all others at once.
//
// A cold row can still hold the peak, so check a member without violations in full.
type HotRows struct {
	rows polar.HotRows
}

// NewHotRows starts at the member c of a polar frame, with all weights 1.
func NewHotRows(f *Frame, c Choice, target int) (*HotRows, error) {
	if f == nil || f.spec.Family != Polar {
		return nil, errors.New("hot rows exist only in the polar family")
	}
	if err := f.Check(c); err != nil {
		return nil, err
	}
	return &HotRows{rows: *polar.NewHotRows(f.spec.M, f.spec.Generator, c[0], target)}, nil
}

// Violations returns the total excess. It is zero when every hot row meets the target.
func (h *HotRows) Violations() int { return h.rows.Violations() }

// Load returns the most that the cost can fall when z leaves Λ'. It is 0 if z is no point.
func (h *HotRows) Load(z int) int { return h.rows.Load(z) }

// Bar keeps z from entering Λ' in the next swap.
func (h *HotRows) Bar(z int) { h.rows.Bar(z) }

// Cheapest prices the swaps of out with all the z that may enter, and returns the least change of
// cost if that is below bar. Ties go to the first z from the given one on. ok is false if out is no point.
func (h *HotRows) Cheapest(out, from, bar int) (in, price int, ok bool) {
	return h.rows.Cheapest(out, from, bar)
}

// Swap puts in, which is not in Λ', in the place of out, which is. It panics if either is no point.
func (h *HotRows) Swap(out, in int) { h.rows.Swap(out, in) }

// Stress raises the weight of each coefficient that is over its cap. It shows in
// the prices after the next Swap.
func (h *HotRows) Stress() { h.rows.Stress() }

// Relax takes a quarter off each weight, as far as it is above 1.
func (h *HotRows) Relax() { h.rows.Relax() }

// Choice returns the current member.
func (h *HotRows) Choice() Choice { return Choice{h.rows.Lambda()} }

package room

import (
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/affine"
	"polarsearch/core/internal/guard"
)

// Adding a·x to a function moves W(a) to 0, and keeps the nonlinearity, the degree, and the obstructions to FAA
// at each e but the last. So a frame that is BalancedLast can leave balance out of its groups, and keep a
// symmetry of its base that the linear function would break.

// balancing returns the change that adds a·x, for the greatest a with W(a) = 0, or none if there is no such a.
//
// The least would often be 0, which leaves the function its symmetry. Optimal immunity is then
// rarer, since each character of the group has a system of its own that must have full rank.
func balancing(spectrum boolfn.Spectrum) affine.Change {
	for a, w := range slices.Backward(spectrum) {
		if w == 0 {
			return affine.Change{Linear: uint32(a)}
		}
	}
	return affine.Change{}
}

// IsBalanced reports whether the member that changes the given inputs is balanced.
func (f *Frame) IsBalanced(changed []uint32) bool {
	if !f.BalancedLast {
		return true
	}

	flipped := f.Layout().Base.Clone()
	for _, x := range changed {
		flipped.Flip(x)
	}
	return slices.Contains(flipped.Walsh(), 0)
}

// Foreseeable returns those kinds of obstruction of the base that say something of the frame's members.
func (f *Frame) Foreseeable(kinds []guard.Kind) []guard.Kind {
	if !f.BalancedLast {
		return kinds
	}
	return IgnoringLinear(kinds)
}

// IgnoringLinear returns the kinds whose spaces stay as they are when a linear function is added to the base.
func IgnoringLinear(kinds []guard.Kind) []guard.Kind {
	return slices.DeleteFunc(slices.Clone(kinds), func(k guard.Kind) bool { return !k.IgnoresLinear() })
}

// LeastChangesBeforeBalance is LeastChanges for a frame that is BalancedLast.
func LeastChangesBeforeBalance(base *boolfn.Func, spaces []*guard.Space) (t, neediest int) {
	// A change moves each coefficient by 2, and one of them must reach 0.
	t = 1 << base.N()
	for _, w := range base.Walsh() {
		t = min(t, int(max(w, -w))/2)
	}

	neediest = -1
	for i, space := range spaces {
		// Only a function of even weight has a coefficient that is 0.
		needed := space.Dimension() + (space.Dimension()+base.Weight())&1
		if needed > t {
			t = needed
			neediest = i
		}
	}
	return t, neediest
}

// Package finish has the last step, which turns a frame's base with its points flipped into the member.
//
// Adding a·x to a function moves W(a) to 0. With a change of variables beside it, any n + 1 points of the spectrum
// that lie in no affine hyperplane can be moved to 0 and the unit vectors. Both keep the nonlinearity, the degree,
// and the obstructions to FAA at each e but the last. So a frame can leave balance or resiliency out of its groups,
// and keep a symmetry that those would break.
package finish

import (
	"iter"
	"math/bits"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/algebra/affine"
)

// A Step says what is done last. The zero Step does nothing, and then the frame's groups must see to balance.
// Stored results depend on every choice that a Step makes.
type Step struct {
	// Balances is set if a linear function is added that balances the member, where there is one.
	Balances bool
	// Rebases is set if the member is made 1-resilient by a change of variables, where the zeros of its spectrum allow.
	Rebases bool
}

// Change returns what the step does to a function.
func (s Step) Change(flipped *boolfn.Func) affine.Change {
	if s == (Step{}) {
		return affine.Change{}
	}

	spectrum := flipped.Walsh()
	if s.Rebases {
		if zeros := spanningZeros(spectrum); zeros != nil {
			return affine.Rebasing(zeros)
		}
	}
	if s.Balances {
		return balancing(spectrum)
	}
	return affine.Change{}
}

// Apply returns the finished function. It uses up its argument, which it may change and return.
func (s Step) Apply(flipped *boolfn.Func) *boolfn.Func { return s.Change(flipped).Apply(flipped) }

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

// spanningZeros returns n + 1 zeros of a spectrum that lie in no affine hyperplane, or nil if there are none.
// It takes each that adds to the span, from the greatest down.
func spanningZeros(w boolfn.Spectrum) []uint32 {
	n := bits.TrailingZeros(uint(len(w)))
	return affine.Spanning(n, slices.Backward(w), 0)
}

// EndsBalanced reports whether the member is balanced. hasZero says whether the spectrum
// before the step has a zero, and is asked only if that matters.
func (s Step) EndsBalanced(hasZero func() bool) bool { return !s.Balances || hasZero() }

// MakesResilient reports whether the step makes a function with this spectrum 1-resilient.
func (s Step) MakesResilient(w boolfn.Spectrum) bool { return s.Rebases && spanningZeros(w) != nil }

// Undo takes the sum of a member and its base, and yields what that sum may have been before the step.
// Of the linear functions a·x it tries only those that mayBe lets pass. It does not undo a change of variables.
func (s Step) Undo(difference *boolfn.Func, mayBe func(a uint32) bool) iter.Seq[*boolfn.Func] {
	return func(yield func(*boolfn.Func) bool) {
		if !s.Balances {
			yield(difference.Clone())
			return
		}
		for a := range uint32(1) << difference.N() {
			if mayBe(a) && !yield(affine.Change{Linear: a}.Apply(difference.Clone())) {
				return
			}
		}
	}
}

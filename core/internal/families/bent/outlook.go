package bent

import "polarsearch/core/internal/search/frame"

func doubt(s frame.Space) string {
	const smallN = 8

	switch {
	case isRebased(s) && s.Int("symmetry") <= 1 && s.N > smallN:
		// The support of a resilient function sums to 0, which without a symmetry has a chance of 2^−n.
		return "without a symmetry, a change of variables makes next to no member resilient"
	case lacksRank(s):
		return "with an even symmetry at this size, the default t is too small for a member to be FAA-good"
	}
	return ""
}

func remedy(s frame.Space) string {
	switch {
	case isRebased(s):
		return "leave out rebase and symmetry, and use tabu, which steers towards resiliency"
	case lacksRank(s):
		return "give a t that is about 2% above the default, or use an odd symmetry or none"
	case s.Int("symmetry") > 1 || s.Int("lines") > 0:
		return "give a larger t, or leave out symmetry and lines"
	}
	return "give a larger t, with tabu or annealing for the strategy"
}

func isRebased(s frame.Space) bool { return s.Resilient && lastStep(s.Map).Rebases }

// lacksRank reports whether the default t is known to be too small. The symmetry's element of order 2 keeps more than
// half of the obstructions, and its orbits on the changed inputs must be as many. Guarded frames are tried for that.
func lacksRank(s frame.Space) bool {
	hasEvenSymmetry := s.Int("symmetry") > 1 && s.Int("symmetry")%2 == 0
	hasDefaultT := s.Values("t").List == nil && !s.Values("t").Free
	return s.FAA && hasEvenSymmetry && hasDefaultT && s.M() > maxGuardedM
}

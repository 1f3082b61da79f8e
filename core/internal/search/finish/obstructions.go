package finish

import (
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/search/guard"
)

// Keeps returns those kinds of obstruction that the step leaves as they are.
// Only those of a base say anything of its members.
func (s Step) Keeps(kinds []guard.Kind) []guard.Kind {
	if s == (Step{}) {
		return kinds
	}
	return slices.DeleteFunc(slices.Clone(kinds), func(k guard.Kind) bool { return !k.IgnoresLinear() })
}

// LeastChanges returns the fewest changes of a base that can end in a balanced member, and are as many on each of its
// spaces as that has dimensions. It also returns the index of the space that needs the most, or −1 if balance does.
// The kinds must be among those that the step keeps.
func (s Step) LeastChanges(base *boolfn.Func, kinds []guard.Kind, spaces []*guard.Space) (t, neediest int) {
	// Changes that balance the base set (t + deficit)/2 inputs, and clear (t − deficit)/2.
	deficit := 1<<(base.N()-1) - base.Weight()

	t = max(deficit, -deficit)
	if s.Balances {
		// A change moves each coefficient by 2, and any one of them must reach 0.
		for _, w := range base.Walsh() {
			t = min(t, int(max(w, -w))/2)
		}
	}

	neediest = -1
	for i, kind := range kinds {
		needed := spaces[i].Dimension()
		switch kind.Demand {
		case guard.Annihilates:
			needed = 2*needed - deficit
		case guard.AnnihilatesComplement:
			needed = 2*needed + deficit
		case guard.LowProduct:
			// Only a function of even weight is balanced, with a linear function or without.
			needed += (needed + deficit) & 1
		}

		if needed > t {
			t = needed
			neediest = i
		}
	}
	return t, neediest
}

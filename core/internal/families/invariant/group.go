package invariant

import (
	"polarsearch/core/internal/algebra/linear"
	"polarsearch/core/internal/algebra/symmetry"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/setting"
)

// leastField is the degree of the smallest field that has a map besides the identity.
const leastField = 2

// A group is one that the keys field, multiplier and frobenius name. It acts on inputs of n bits.
// field is the k of GF(2^k), and the other two are the orders of its generators.
type group struct {
	n, field              int
	multiplier, frobenius int
}

func groupOf(s frame.Spec) group {
	return group{
		n:          s.N,
		field:      s.Int("field"),
		multiplier: s.Int("multiplier"),
		frobenius:  s.Int("frobenius"),
	}
}

// spec names the group's frame that has no stray input.
func (g group) spec() frame.Spec {
	return frame.Spec{N: g.n, Map: setting.Map{"field": g.field, "multiplier": g.multiplier, "frobenius": g.frobenius}}
}

// maps returns the group itself, as it acts on all inputs. It is an error if there is no such group.
func (g group) maps() (*symmetry.Group, error) {
	if err := setting.CheckRange("field", g.field, leastField, g.n); err != nil {
		return nil, err
	}
	byC, err := product(g.field, g.multiplier)
	if err != nil {
		return nil, setting.Blame("multiplier", err)
	}
	power, err := frobenius(g.field, g.frobenius)
	if err != nil {
		return nil, setting.Blame("frobenius", err)
	}

	rest := linear.Identity(g.n - g.field)
	return symmetry.New(g.n, byC.Beside(rest), power.Beside(rest)), nil
}

// check returns an error unless the group exists.
func (g group) check() error {
	_, err := g.maps()
	return err
}

// fixesOnlyZero reports whether the group moves every input but 0.
func (g group) fixesOnlyZero() bool { return g.field == g.n && g.multiplier > 1 }

// countOrbits returns the number of orbits of a group that exists, or some number above the given most.
func (g group) countOrbits(most int) int {
	// No orbit is larger than the group.
	if least := 1 << g.n / (g.multiplier * g.frobenius); least > most {
		return least
	}

	maps, _ := g.maps()
	count := 0
	for range maps.Orbits() {
		count++
		if count > most {
			break
		}
	}
	return count
}

package invariant

import (
	"slices"

	"polarsearch/core/field"
	"polarsearch/core/internal/algebra/linear"
	"polarsearch/core/internal/algebra/symmetry"
	"polarsearch/core/internal/search/effects"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/setting"
)

// leastField is the degree of the smallest field that has a map besides the identity.
const leastField = 2

// A group acts on inputs of n bits. field is the k of GF(2^k), and the other two are the orders of its generators.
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

func checkN(n int) error {
	if n > effects.MaxN {
		const cause = "%s serves up to %d variables, and n is %d; use another family"
		return setting.Errorf("name", cause, Name, effects.MaxN, n)
	}
	return nil
}

// check returns an error unless the group exists.
func (g group) check() error {
	if err := checkN(g.n); err != nil {
		return err
	}
	if err := setting.CheckRange("field", g.field, leastField, g.n); err != nil {
		return err
	}

	if units := 1<<g.field - 1; !divides(g.multiplier, units) {
		const cause = "%d is not the order of an element of GF(2^%d); use a divisor of %d"
		return setting.Errorf("multiplier", cause, g.multiplier, g.field, units)
	}
	if !divides(g.frobenius, g.field) {
		const cause = "%d is not the order of a Frobenius map of GF(2^%d); use a divisor of %[2]d"
		return setting.Errorf("frobenius", cause, g.frobenius, g.field)
	}
	return nil
}

func divides(d, number int) bool { return d > 0 && number%d == 0 }

// fixesOnlyZero reports whether the group moves every input but 0.
func (g group) fixesOnlyZero() bool { return g.field == g.n && g.multiplier > 1 }

// maps returns the group itself, as it acts on all inputs.
func (g group) maps() *symmetry.Group {
	k := field.New(g.field)
	c := k.Exp(k.Order() / g.multiplier)
	product := linear.Of(g.field, func(x uint32) uint32 { return k.Mul(c, x) })
	frobenius := linear.Frobenius(g.field, g.frobenius)

	rest := linear.Identity(g.n - g.field)
	return symmetry.New(g.n, product.Beside(rest), frobenius.Beside(rest))
}

// orbits lists them in the order of their least inputs.
func (g group) orbits() [][]uint32 {
	var orbits [][]uint32
	for orbit := range g.maps().Orbits() {
		orbits = append(orbits, slices.Clone(orbit))
	}
	return orbits
}

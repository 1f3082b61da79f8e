package invariant

import (
	"polarsearch/core/field"
	"polarsearch/core/internal/effects"
	"polarsearch/core/internal/linear"
	"polarsearch/core/internal/room"
)

// leastField is the degree of the smallest field that has a map besides the identity.
const leastField = 2

// A group acts on inputs of n bits. field is the k of GF(2^k), and the other two are the orders of its generators.
type group struct {
	n, field              int
	multiplier, frobenius int
}

func groupOf(s room.Spec) group {
	return group{
		n:          s.N,
		field:      s.Numbers["field"],
		multiplier: s.Numbers["multiplier"],
		frobenius:  s.Numbers["frobenius"],
	}
}

// spec names the group's frame that has no stray input.
func (g group) spec() room.Spec {
	numbers := map[string]int{"field": g.field, "multiplier": g.multiplier, "frobenius": g.frobenius}
	return room.Spec{N: g.n, Numbers: numbers}
}

func checkN(n int) error {
	if n > effects.MaxN {
		const cause = "%s serves up to %d variables, and n is %d; use another family"
		return room.Errorf("name", cause, Name, effects.MaxN, n)
	}
	return nil
}

// check returns an error unless the group exists.
func (g group) check() error {
	if err := checkN(g.n); err != nil {
		return err
	}
	if err := room.CheckRange("field", g.field, leastField, g.n); err != nil {
		return err
	}

	if units := 1<<g.field - 1; !divides(g.multiplier, units) {
		const cause = "%d is not the order of an element of GF(2^%d); use a divisor of %d"
		return room.Errorf("multiplier", cause, g.multiplier, g.field, units)
	}
	if !divides(g.frobenius, g.field) {
		const cause = "%d is not the order of a Frobenius map of GF(2^%d); use a divisor of %[2]d"
		return room.Errorf("frobenius", cause, g.frobenius, g.field)
	}
	return nil
}

func divides(d, number int) bool { return d > 0 && number%d == 0 }

// fixesOnlyZero reports whether the group moves every input but 0.
func (g group) fixesOnlyZero() bool { return g.field == g.n && g.multiplier > 1 }

// generators returns the two maps on all inputs, but for one that is the identity.
func (g group) generators() []linear.Map {
	rest := linear.Identity(g.n - g.field)

	var maps []linear.Map
	if g.multiplier > 1 {
		k := field.New(g.field)
		c := k.Exp(k.Order() / g.multiplier)
		product := linear.Of(g.field, func(x uint32) uint32 { return k.Mul(c, x) })
		maps = append(maps, product.Beside(rest))
	}
	if g.frobenius > 1 {
		maps = append(maps, linear.Frobenius(g.field, g.frobenius).Beside(rest))
	}
	return maps
}

// orbits lists them in the order of their least inputs.
func (g group) orbits() [][]uint32 {
	var tables [][]uint32
	for _, generator := range g.generators() {
		tables = append(tables, generator.Table())
	}
	seen := make([]bool, 1<<g.n)

	var orbits [][]uint32
	for least := range uint32(len(seen)) {
		if seen[least] {
			continue
		}
		seen[least] = true

		orbit := []uint32{least}
		for i := 0; i < len(orbit); i++ {
			for _, images := range tables {
				if image := images[orbit[i]]; !seen[image] {
					seen[image] = true
					orbit = append(orbit, image)
				}
			}
		}
		orbits = append(orbits, orbit)
	}
	return orbits
}

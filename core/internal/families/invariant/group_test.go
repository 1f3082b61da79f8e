package invariant

import (
	"slices"
	"testing"

	"polarsearch/core/field"
)

// plainOrbit lists each c^i·x^(2^(jk/s)), in rising order.
func plainOrbit(g group, input uint32) []uint32 {
	k := field.New(g.field)
	x := input & uint32(k.Order())

	var orbit []uint32
	for i := range g.multiplier {
		for j := range g.frobenius {
			image := k.Mul(k.Exp(i*k.Order()/g.multiplier), k.Pow(x, 1<<(j*g.field/g.frobenius)))
			orbit = append(orbit, input^x^image)
		}
	}
	slices.Sort(orbit)
	return slices.Compact(orbit)
}

func everyGroup(n int) []group {
	var groups []group
	for k := leastField; k <= n; k++ {
		for _, multiplier := range divisors(1<<k - 1) {
			for _, frobenius := range divisors(k) {
				groups = append(groups, group{n: n, field: k, multiplier: multiplier, frobenius: frobenius})
			}
		}
	}
	return groups
}

func TestTheOrbitsAreThoseOfTheGroup(t *testing.T) {
	const n = 7
	for _, g := range everyGroup(n) {
		maps, err := g.maps()
		if err != nil {
			t.Fatal(err)
		}
		var orbits [][]uint32
		for orbit := range maps.Orbits() {
			orbits = append(orbits, slices.Clone(orbit))
		}
		if count := len(slices.Concat(orbits...)); count != 1<<n {
			t.Fatalf("%+v: the orbits have %d inputs", g, count)
		}

		fixed := 0
		for _, orbit := range orbits {
			if want := plainOrbit(g, orbit[0]); !slices.Equal(slices.Sorted(slices.Values(orbit)), want) {
				t.Fatalf("%+v: got the orbit %v, want %v", g, orbit, want)
			}
			if len(orbit) == 1 {
				fixed++
			}
		}
		if g.fixesOnlyZero() != (fixed == 1) {
			t.Errorf("%+v fixes %d inputs", g, fixed)
		}
	}
}

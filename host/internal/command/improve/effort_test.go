package improve

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
	"polarsearch/core/immunity"
	"polarsearch/host/internal/run/config"
)

var quietly = immunity.Options{Workers: 1, MaxMemory: 1 << 30, Progress: func(string, float64) {}}

// randomOfDegree returns a random function of at most the given degree.
func randomOfDegree(n, degree int, rng *rand.Rand) *boolfn.Func {
	anf := boolfn.New(n)
	for range 1 << n {
		monomial := uint32(0)
		for range degree {
			monomial |= 1 << rng.IntN(n)
		}
		anf.Flip(monomial)
	}
	return anf.ANF()
}

func TestEveryPlanIsAConfigThatTheFamilyTakes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 150 {
		n := 4 + rng.IntN(6)
		f := randomOfDegree(n, rng.IntN(3*n), rng)
		require := family.Good()
		if n > 4 && rng.IntN(3) == 0 {
			require = family.GoodResilient()
		}

		p, err := NewPlan(t.Context(), f, require, quietly)
		if err != nil {
			t.Fatalf("%s: %v", f.Hex(), err)
		}
		c, err := config.Parse("c.toml", p.Config(0, false))
		if err != nil {
			t.Fatalf("%s: %v", f.Hex(), err)
		}
		c.Space.Base = f
		specs, err := c.Space.Frames(t.Context())
		if err != nil {
			t.Fatalf("%s: %v\n%s", f.Hex(), err, p.Config(0, false))
		}

		holdsItself := slices.ContainsFunc(specs, func(s family.Spec) bool { return s.T == 0 && s.Linear == 0 })
		if holdsItself != (p.Faults() == nil) {
			t.Errorf("%s has the faults %q, and the config\n%s", f.Hex(), p.Faults(), p.Config(0, false))
		}
		if bound := dimensionByDegree(n, f.Degree()); bound > largestDimension(p.obstructions) {
			t.Errorf("%s: the bound is %d, and the obstructions are %v", f.Hex(), bound, p.obstructions)
		}
	}
}

func TestAHopelessFunctionIsRefusedByItsDegree(t *testing.T) {
	_, err := NewPlan(t.Context(), boolfn.New(20), family.Good(), quietly)
	const want = "its degree is at most 1, so no good function is near it: it has obstructions of dimension "
	if err == nil || !strings.HasPrefix(err.Error(), want) {
		t.Errorf("got %v", err)
	}
}

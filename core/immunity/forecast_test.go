package immunity

import (
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/boolfn"
)

func TestTheForecastNamesTheSystemsThatAGoodFunctionTakes(t *testing.T) {
	for _, n := range []int{13, 14} {
		f := goodFunction(t, n)

		var solved []string
		o := Options{Workers: 1, Progress: func(step string, _ float64) { solved = append(solved, step) }}
		profile := NewProfile(f, Optimal(n))
		foreseen := slices.Concat(ForecastAlgebraic(f, o), profile.Forecast(n, n, o))

		_, _, err := Algebraic(t.Context(), f, o)
		if err != nil || profile.Check(t.Context(), n, o) != nil || profile.Complete(t.Context(), n, o) != nil {
			t.Fatal("the check has failed")
		}

		// A small system reports no progress, so those that do must be among the foreseen, in their order.
		solved = slices.Compact(solved)
		rest := solved
		for _, stage := range foreseen {
			if len(rest) > 0 && rest[0] == stage.Name {
				rest = rest[1:]
			}
		}
		if len(solved) < 3 || len(rest) > 0 {
			t.Errorf("n = %d: it solved %q, and foresaw %v", n, solved, foreseen)
		}
	}
}

// goodFunction draws balanced functions until one has optimal immunity and is FAA-good.
func goodFunction(t *testing.T, n int) *boolfn.Func {
	rng := rand.New(rand.NewPCG(1, 1))
	for {
		f := boolfn.New(n)
		for _, x := range rng.Perm(1 << n)[:1<<(n-1)] {
			f.Flip(uint32(x))
		}
		ai, _, err := Algebraic(t.Context(), f, Options{})
		profile := NewProfile(f, ai)
		if err != nil || profile.Check(t.Context(), n, Options{}) != nil {
			t.Fatal("the check has failed")
		}
		if good, _ := profile.Good(); good && ai == Optimal(n) {
			return f
		}
	}
}

package strategies_test

import (
	"fmt"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/construct"
	"polarsearch/core/family"
	"polarsearch/internal/slow"
	"polarsearch/plugins/sdk"
	"polarsearch/plugins/strategytest"
	"polarsearch/strategies/annealing"
	"polarsearch/strategies/tabu"
)

// wanderer is a user's strategy that knows nothing of resiliency, and does not even look at prices.
var wanderer = sdk.Strategy[struct{}, struct{}]{
	Name:    "wanderer",
	Version: "1",
	Round: func(r *sdk.Round, _ struct{}, _ *struct{}) error {
		e := r.Evaluator()
		for r.Step() {
			if e.Apply(e.RandomMove(r.Rand)) {
				r.Offer()
			}
		}
		return nil
	},
}

func TestEachIsSteeredToGoodResilientFunctions(t *testing.T) {
	slow.Test(t)
	carletFeng, err := construct.CarletFengN(9, 1)
	if err != nil {
		t.Fatal(err)
	}

	for _, c := range []struct {
		name     string
		strategy sdk.Plugin
		family   string
		base     *boolfn.Func
		n, want  int
	}{
		{name: "tabu", strategy: tabu.Strategy, family: family.Bent, n: 8, want: 116},
		{name: "tabu", strategy: tabu.Strategy, family: family.Bent, n: 10, want: 488},
		{name: "tabu", strategy: tabu.Strategy, family: family.Bent, n: 12, want: 1996},
		{name: "tabu", strategy: tabu.Strategy, family: family.Band, n: 9, want: 236},
		{name: "tabu", strategy: tabu.Strategy, family: family.Band, n: 10, want: 484},
		{name: "tabu", strategy: tabu.Strategy, family: family.Custom, base: carletFeng, n: 9, want: 236},
		{name: "annealing", strategy: annealing.Strategy, family: family.Bent, n: 12, want: 1992},
		{name: "wanderer", strategy: wanderer, family: family.Bent, n: 12, want: 1980},
	} {
		t.Run(fmt.Sprint(c.name, " on ", c.family, c.n), func(t *testing.T) {
			t.Parallel()
			space := family.Space{Family: c.family, N: c.n, Keep: 2, Base: c.base}
			space.Require = new(family.GoodResilient())
			f, err := strategytest.Run(t.Context(), c.strategy, strategytest.Options{Space: space, Seed: 1})
			if err != nil {
				t.Fatal(err)
			}

			resiliency := f.Walsh().Resiliency()
			if f.Nonlinearity() < c.want || resiliency != 1 || f.Degree() != c.n-2 {
				t.Errorf("nonlinearity %d, resiliency %d, degree %d; want %d, 1 and n − 2",
					f.Nonlinearity(), resiliency, f.Degree(), c.want)
			}
		})
	}
}

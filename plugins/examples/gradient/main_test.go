package main

import (
	"testing"

	"polarsearch/core/construct"
	"polarsearch/core/family"
	"polarsearch/plugins/strategytest"
	"polarsearch/strategies/random"
)

func TestItBeatsRandomInAsManySteps(t *testing.T) {
	carletFeng, err := construct.CarletFengN(10, 1)
	if err != nil {
		t.Fatal(err)
	}

	for _, space := range []family.Space{
		{Family: family.Bent, N: 10, T: family.Values{List: []int{32}}, Keep: 2},
		{Family: family.Bent, N: 12, T: family.Values{List: []int{104}}, Symmetry: 3, Keep: 2},
		{Family: family.Custom, N: 10, Base: carletFeng},
	} {
		options := strategytest.Options{Space: space, Seed: 1, Rounds: 3, Steps: 200}
		ours, err := strategytest.Run(t.Context(), strategy, options)
		if err != nil {
			t.Fatal(err)
		}
		theirs, err := strategytest.Run(t.Context(), random.Strategy, options)
		if err != nil {
			t.Fatal(err)
		}

		t.Logf("%s at n = %d: %d against %d", space.Family, space.N, ours.Nonlinearity(), theirs.Nonlinearity())
		if ours.Nonlinearity() <= theirs.Nonlinearity() {
			t.Error("it does not beat random")
		}
	}
}

// Package strategies_test holds every built-in strategy to one table of problems.
package strategies_test

import (
	"fmt"
	"testing"

	"polarsearch/core/family"
	"polarsearch/plugins/sdk"
	"polarsearch/plugins/strategytest"
	"polarsearch/strategies/annealing"
	"polarsearch/strategies/exhaustive"
	"polarsearch/strategies/kloosterman"
	"polarsearch/strategies/random"
	"polarsearch/strategies/tabu"
)

func TestEachReachesItsMark(t *testing.T) {
	type problem struct {
		space  family.Space
		rounds int
		want   int
	}
	polar := func(m int) family.Space { return family.Space{Family: family.Polar, M: m} }
	band := family.Space{Family: family.Band, M: 4}
	bent := func(m int) family.Space { return family.Space{Family: family.Bent, M: m} }
	for name, c := range map[string]struct {
		strategy sdk.Plugin
		problems []problem
	}{
		"random":      {random.Strategy, []problem{{polar(4), 3, 112}, {band, 1, 110}, {bent(4), 1, 114}}},
		"annealing":   {annealing.Strategy, []problem{{polar(5), 3, 484}, {band, 2, 114}, {bent(5), 1, 488}}},
		"tabu":        {tabu.Strategy, []problem{{polar(5), 3, 484}, {band, 1, 114}, {bent(5), 1, 490}, {bent(6), 1, 2000}}},
		"kloosterman": {kloosterman.Strategy, []problem{{polar(2), 1, 4}, {polar(6), 4, 1988}, {polar(7), 4, 8072}, {polar(8), 4, 32516}}},
		"exhaustive":  {exhaustive.Strategy, []problem{{polar(3), 1, 24}, {polar(4), 1, 112}}},
	} {
		for _, p := range c.problems {
			t.Run(fmt.Sprint(name, " on ", p.space.Family, p.space.M), func(t *testing.T) {
				t.Parallel()
				f, err := strategytest.Run(t.Context(), c.strategy, strategytest.Options{Space: p.space, Seed: 1, Rounds: p.rounds})
				if err != nil {
					t.Fatal(err)
				}
				if f.Nonlinearity() < p.want {
					t.Errorf("nonlinearity %d, want %d", f.Nonlinearity(), p.want)
				}
			})
		}
	}
}

func TestTheSmallestFramesAreServed(t *testing.T) {
	for _, s := range []sdk.Plugin{random.Strategy, annealing.Strategy, tabu.Strategy} {
		for _, space := range []family.Space{
			{Family: family.Polar}, {Family: family.Band}, {Family: family.Band, Subgroup: family.SubgroupU}, {Family: family.Bent},
		} {
			for space.M = 2; space.M <= 3; space.M++ {
				if _, err := strategytest.Run(t.Context(), s, strategytest.Options{Space: space, Rounds: 3, Steps: 5000}); err != nil {
					t.Errorf("%T on %+v: %v", s, space, err)
				}
			}
		}
	}
}

// Package strategies_test holds every built-in strategy to one table of problems.
package strategies_test

import (
	"fmt"
	"testing"

	"polarsearch/core/family"
	"polarsearch/internal/slow"
	"polarsearch/plugins/sdk"
	"polarsearch/plugins/strategytest"
	"polarsearch/strategies/annealing"
	"polarsearch/strategies/belief"
	"polarsearch/strategies/descent"
	"polarsearch/strategies/exhaustive"
	"polarsearch/strategies/kloosterman"
	"polarsearch/strategies/random"
	"polarsearch/strategies/tabu"
)

func TestEachReachesItsMark(t *testing.T) {
	slow.Test(t)
	polar := func(m int) family.Space { return family.Space{Family: family.Polar, M: m} }
	band := family.Space{Family: family.Band, M: 4}
	bent := func(m int) family.Space { return family.Space{Family: family.Bent, M: m} }
	anywhere := family.Space{Family: family.Bent, M: 8, Keep: 1, T: family.Values{List: []int{720}}}
	onLines := anywhere
	onLines.Lines = 6
	type problem struct {
		space  family.Space
		rounds int
		want   int
	}
	marks := map[string]struct {
		strategy sdk.Plugin
		problems []problem
	}{
		"random": {strategy: random.Strategy, problems: []problem{
			{space: polar(4), rounds: 3, want: 112},
			{space: band, rounds: 1, want: 110},
			{space: bent(4), rounds: 1, want: 114},
		}},
		"annealing": {strategy: annealing.Strategy, problems: []problem{
			{space: polar(5), rounds: 3, want: 484},
			{space: band, rounds: 2, want: 114},
			{space: bent(5), rounds: 1, want: 488},
		}},
		"tabu": {strategy: tabu.Strategy, problems: []problem{
			{space: polar(5), rounds: 3, want: 484},
			{space: band, rounds: 1, want: 114},
			{space: bent(5), rounds: 1, want: 490},
			{space: bent(6), rounds: 1, want: 2000},
		}},
		"kloosterman": {strategy: kloosterman.Strategy, problems: []problem{
			{space: polar(2), rounds: 1, want: 4},
			{space: polar(6), rounds: 4, want: 1988},
			{space: polar(7), rounds: 4, want: 8072},
			{space: polar(8), rounds: 4, want: 32516},
		}},
		"belief": {strategy: belief.Strategy, problems: []problem{
			{space: onLines, rounds: 1, want: 32590},
			{space: anywhere, rounds: 1, want: 32584},
		}},
		"descent": {strategy: descent.Strategy, problems: []problem{
			{space: family.Space{Family: family.Invariant, N: 11}, rounds: 1, want: 990},
		}},
		"exhaustive": {strategy: exhaustive.Strategy, problems: []problem{
			{space: polar(3), rounds: 1, want: 24},
			{space: polar(4), rounds: 1, want: 112},
		}},
	}

	for name, c := range marks {
		for _, p := range c.problems {
			t.Run(fmt.Sprint(name, " on ", p.space.Family, p.space.M), func(t *testing.T) {
				t.Parallel()
				options := strategytest.Options{Space: p.space, Seed: 1, Rounds: p.rounds}
				f, err := strategytest.Run(t.Context(), c.strategy, options)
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
	spaces := []family.Space{
		{Family: family.Polar},
		{Family: family.Band},
		{Family: family.Band, Subgroup: family.SubgroupU},
		{Family: family.Bent},
	}
	for _, s := range []sdk.Plugin{random.Strategy, annealing.Strategy, tabu.Strategy} {
		for _, space := range spaces {
			for _, m := range []int{2, 3} {
				space.M = m
				options := strategytest.Options{Space: space, Rounds: 3, Steps: 5000}
				if _, err := strategytest.Run(t.Context(), s, options); err != nil {
					t.Errorf("%T on %+v: %v", s, space, err)
				}
			}
		}
	}
}

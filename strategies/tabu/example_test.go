package tabu_test

import (
	"context"
	"fmt"

	"polarsearch/core/family"
	"polarsearch/plugins/strategytest"
	"polarsearch/strategies/tabu"
)

func Example() {
	o := strategytest.Options{Space: family.Space{Family: family.Bent, M: 5}, Seed: 1, Rounds: 1}
	f, err := strategytest.Run(context.Background(), tabu.Strategy, o)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(f.Nonlinearity())
	// Output: 490
}

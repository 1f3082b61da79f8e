package annealing_test

import (
	"context"
	"fmt"

	"polarsearch/core/family"
	"polarsearch/plugins/strategytest"
	"polarsearch/strategies/annealing"
)

func Example() {
	o := strategytest.Options{Space: family.Space{Family: family.Polar, M: 5}, Seed: 1, Rounds: 3}
	f, err := strategytest.Run(context.Background(), annealing.Strategy, o)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(f.Nonlinearity())
	// Output: 484
}

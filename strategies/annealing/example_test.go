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
	f, _ := strategytest.Run(context.Background(), annealing.Strategy, o)
	fmt.Println(f.Nonlinearity())
	// Output: 484
}

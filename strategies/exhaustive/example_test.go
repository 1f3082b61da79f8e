package exhaustive_test

import (
	"context"
	"fmt"

	"polarsearch/core/family"
	"polarsearch/plugins/strategytest"
	"polarsearch/strategies/exhaustive"
)

func Example() {
	o := strategytest.Options{Space: family.Space{Family: family.Polar, M: 4}, Seed: 1, Rounds: 1}
	f, err := strategytest.Run(context.Background(), exhaustive.Strategy, o)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(f.Nonlinearity())
	// Output: 112
}

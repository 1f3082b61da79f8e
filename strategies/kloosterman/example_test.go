package kloosterman_test

import (
	"context"
	"fmt"

	"polarsearch/core/family"
	"polarsearch/plugins/strategytest"
	"polarsearch/strategies/kloosterman"
)

func Example() {
	o := strategytest.Options{Space: family.Space{Family: family.Polar, M: 7}, Seed: 1, Rounds: 4}
	f, err := strategytest.Run(context.Background(), kloosterman.Strategy, o)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(f.Nonlinearity())
	// Output: 8072
}

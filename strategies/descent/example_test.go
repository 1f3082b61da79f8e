package descent_test

import (
	"context"
	"fmt"

	"polarsearch/core/family"
	"polarsearch/plugins/strategytest"
	"polarsearch/strategies/descent"
)

func Example() {
	space := family.Space{Family: family.Invariant, N: 9}
	o := strategytest.Options{Space: space, Seed: 1, Steps: 50_000}
	f, err := strategytest.Run(context.Background(), descent.Strategy, o)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(f.Nonlinearity())
	// Output: 240
}

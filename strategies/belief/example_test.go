package belief_test

import (
	"context"
	"fmt"

	"polarsearch/core/family"
	"polarsearch/plugins/strategytest"
	"polarsearch/strategies/belief"
)

func Example() {
	space := family.Space{Family: family.Bent, M: 8, Lines: 6, Keep: 1, T: family.Values{List: []int{720}}}
	o := strategytest.Options{Space: space, Seed: 1, Steps: 200}
	f, err := strategytest.Run(context.Background(), belief.Strategy, o)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(f.Nonlinearity())
	// Output: 32590
}

package flats_test

import (
	"context"
	"fmt"

	"polarsearch/core/construct"
	"polarsearch/core/family"
	"polarsearch/plugins/strategytest"
	"polarsearch/strategies/flats"
)

// Eighteen pieces take Patterson and Wiedemann's function from 16276 to a good one of 16258.
func Example() {
	o := strategytest.Options{
		Space: family.Space{
			Family: family.Custom,
			N:      15,
			Base:   construct.PattersonWiedemann(),
			Linear: family.Values{List: []int{119}},
			T:      family.Values{List: []int{166}},
		},
		Params: map[string]any{"dim4": 7, "dim3": 8, "dim2": 1},
		Seed:   1,
		Steps:  200,
	}
	f, err := strategytest.Run(context.Background(), flats.Strategy, o)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(f.Nonlinearity())
	// Output: 16258
}

package sdk_test

import (
	"fmt"
	"strings"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/construct"
	"polarsearch/core/family"
	"polarsearch/plugins/strategytest"
	"polarsearch/strategies/tabu"
)

func TestAWalkerFindsTheOneGoodFrameAmongMany(t *testing.T) {
	const n, frames, good = 8, 500, 417
	const line = `{"base": %q, "groups": [{"points": "zeros", "flips": 1}, {"points": "ones", "flips": 1}]}` + "\n"
	carletFeng, err := construct.CarletFengN(n, 1)
	if err != nil {
		t.Fatal(err)
	}

	// The other bases are a variable, which two changes cannot take far.
	variable := boolfn.New(n)
	for x := uint32(1); x < 1<<n; x += 2 {
		variable.Flip(x)
	}
	poor := fmt.Sprintf(line, variable.Hex())
	lines := strings.Repeat(poor, good) + fmt.Sprintf(line, carletFeng.Hex()) + strings.Repeat(poor, frames-good-1)

	space := family.Space{Family: family.Blocks, N: n, Require: &family.Requirements{}}
	if err := space.Set("frames", lines); err != nil {
		t.Fatal(err)
	}
	best, err := strategytest.Run(t.Context(), tabu.Strategy, strategytest.Options{Space: space, Seed: 1, Steps: 20})
	if err != nil || best.Nonlinearity() < carletFeng.Nonlinearity()-2 {
		t.Errorf("one short round gives %v, %v", best, err)
	}
}

package descent

import (
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/family"
	"polarsearch/plugins/strategytest"
)

func TestItKeepsTheContract(t *testing.T) {
	if err := strategytest.Check(t.Context(), Strategy); err != nil {
		t.Error(err)
	}
}

func TestAPathTakesTheCheapestFlipToANewMember(t *testing.T) {
	p := newPath(rand.New(rand.NewPCG(1, 2)), 3)

	var flips []int
	for range 20 {
		if orbit, ok := p.extend([]int32{5, 1, 5}); ok {
			flips = append(flips, orbit)
		}
	}
	// This is a Gray code, which ends once it has visited all eight members.
	if want := []int{1, 0, 1, 2, 1, 0, 1}; !slices.Equal(flips, want) {
		t.Errorf("got the flips %v, want %v", flips, want)
	}
}

func TestItFindsAResilientFunction(t *testing.T) {
	space := family.Space{Family: family.Invariant, N: 9, Require: new(family.GoodResilient())}
	f, err := strategytest.Run(t.Context(), Strategy, strategytest.Options{Space: space, Seed: 1, Steps: 30_000})
	if err != nil {
		t.Fatal(err)
	}
	if f.Nonlinearity() != 240 || !f.IsResilient() || f.Degree() != 7 {
		t.Errorf("%s has nonlinearity %d and degree %d", f.Hex(), f.Nonlinearity(), f.Degree())
	}
}

func TestTheSmallestFramesAreServed(t *testing.T) {
	for n := 4; n <= 7; n++ {
		options := strategytest.Options{Space: family.Space{Family: family.Invariant, N: n}, Steps: 2000}
		if _, err := strategytest.Run(t.Context(), Strategy, options); err != nil {
			t.Errorf("n = %d: %v", n, err)
		}
	}
}

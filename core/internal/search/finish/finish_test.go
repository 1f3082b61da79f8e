package finish

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/search/guard"
)

// liesInAHyperplane tries each u, for one with which u·a is the same at all the zeros of w.
func liesInAHyperplane(w boolfn.Spectrum) bool {
	for u := 1; u < len(w); u++ {
		var seen [2]bool
		for a, value := range w {
			if value == 0 {
				seen[bits.OnesCount(uint(u&a))%2] = true
			}
		}
		if !seen[0] || !seen[1] {
			return true
		}
	}
	return false
}

func sortedSpectrum(f *boolfn.Func) boolfn.Spectrum {
	w := f.Walsh()
	slices.Sort(w)
	return w
}

func TestZerosInNoHyperplaneMakeAFunctionResilient(t *testing.T) {
	const n = 5
	rng := rand.New(rand.NewPCG(1, 2))
	step := Step{Balances: true, Rebases: true}

	outcomes := map[bool]int{}
	for range 2000 {
		f := boolfn.New(n)
		f.Words()[0] = uint64(rng.Uint32())
		possible := !liesInAHyperplane(f.Walsh())
		outcomes[possible]++

		member := step.Apply(f.Clone())
		if step.MakesResilient(f.Walsh()) != possible || member.IsResilient() != possible {
			t.Fatalf("%s can be made resilient: %v, but it became %s", f.Hex(), possible, member.Hex())
		}
		if !slices.Equal(sortedSpectrum(member), sortedSpectrum(f)) {
			t.Fatalf("%s became %s, which has other coefficients", f.Hex(), member.Hex())
		}
	}
	if outcomes[true] < 10 || outcomes[false] < 10 {
		t.Errorf("the sample is one-sided: %v", outcomes)
	}
}

func TestBalancingIsForeseenAndCanBeUndone(t *testing.T) {
	const n = 5
	rng := rand.New(rand.NewPCG(2, 2))
	step := Step{Balances: true}

	outcomes := map[bool]int{}
	for range 200 {
		f := boolfn.New(n)
		f.Words()[0] = uint64(rng.Uint32())
		member := step.Apply(f.Clone())

		foreseen := step.EndsBalanced(func() bool { return slices.Contains(f.Walsh(), 0) })
		outcomes[foreseen]++
		if member.Balanced() != foreseen {
			t.Fatalf("%s became %s, and balance was foreseen: %v", f.Hex(), member.Hex(), foreseen)
		}

		// The base is 0 here, so the member is its own difference from the base.
		before := slices.Collect(step.Undo(member, func(uint32) bool { return true }))
		if len(before) != 1<<n || !slices.ContainsFunc(before, f.Equal) {
			t.Fatalf("%s is not among the %d functions that %s may have been", f.Hex(), len(before), member.Hex())
		}
	}
	if outcomes[true] < 10 || outcomes[false] < 10 {
		t.Errorf("the sample is one-sided: %v", outcomes)
	}
}

func TestAStepKeepsOnlyTheObstructionsThatIgnoreALinearFunction(t *testing.T) {
	kinds := guard.FAAKinds(8)
	if kept := (Step{}).Keeps(kinds); !slices.Equal(kept, kinds) {
		t.Errorf("no step keeps only %v of %v", kept, kinds)
	}
	want := []guard.Kind{{Demand: guard.LowProduct, Degree: 1}, {Demand: guard.LowProduct, Degree: 2}}
	if kept := (Step{Balances: true}).Keeps(kinds); !slices.Equal(kept, want) {
		t.Errorf("balancing keeps %v, want %v", kept, want)
	}
}

func TestBalanceLastNeedsOnlyTheNearestCoefficient(t *testing.T) {
	// x0·x1 has the weight 4 of 16, and W is 0 at most a.
	f := boolfn.New(4)
	for _, x := range []uint32{3, 7, 11, 15} {
		f.Flip(x)
	}
	for step, want := range map[Step]int{{}: 4, {Balances: true}: 0} {
		if got, neediest := step.LeastChanges(f, nil, nil); got != want || neediest != -1 {
			t.Errorf("%+v: got %d and %d, want %d and -1", step, got, neediest, want)
		}
	}
}

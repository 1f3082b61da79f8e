package room

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/boolfn"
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
	frame := &Frame{BalancedLast: true, ResilientLast: true}

	outcomes := map[bool]int{}
	for range 2000 {
		f := boolfn.New(n)
		f.Words()[0] = uint64(rng.Uint32())
		possible := !liesInAHyperplane(f.Walsh())
		outcomes[possible]++

		member := frame.finish(f.Clone())
		if CanBeMadeResilient(f.Walsh()) != possible || member.IsResilient() != possible {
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

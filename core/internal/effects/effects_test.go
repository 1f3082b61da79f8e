package effects

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/boolfn"
)

// setsByWeight returns the orbits of all the permutations of the variables, but for that of weight 1.
func setsByWeight(n int) [][]uint32 {
	sets := make([][]uint32, n+1)
	for x := range uint32(1) << n {
		weight := bits.OnesCount32(x)
		sets[weight] = append(sets[weight], x)
	}
	return slices.Delete(sets, 1, 2)
}

// plainPrice is the cost of a function whose W depends only on bit 0 of a, and on the weight of its other bits.
func plainPrice(f *boolfn.Func, threshold int) int32 {
	w := f.Walsh()
	var price int32
	for weight := range f.N() {
		for low := range 2 {
			value := w[(1<<weight-1)<<1|low]
			excess := max(max(value, -value)/2-int32(threshold/2), 0)
			price += excess * excess
		}
	}
	return price
}

func TestAWalkAgreesWithWholeTransforms(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{4, 7, MaxN} {
		// The base breaks the symmetry, so each class of the sets splits in two.
		f := boolfn.New(n)
		f.Flip(1)
		sets := setsByWeight(n)
		flip := func(set int) {
			for _, x := range sets[set] {
				f.Flip(x)
			}
		}
		walk := NewTable(f, sets).NewWalk()

		for range 20 {
			w := f.Walsh()
			if walk.Nonlinearity() != f.Nonlinearity() || walk.HasZero() != slices.Contains(w, 0) {
				t.Fatalf("n = %d: nonlinearity %d and a zero %v for %s", n, walk.Nonlinearity(), walk.HasZero(), f.Hex())
			}

			threshold := rng.IntN(2 << (n / 2))
			for set, price := range walk.Prices(threshold) {
				flip(set)
				if want := plainPrice(f, threshold); price != want {
					t.Fatalf("n = %d: set %d has the price %d, want %d", n, set, price, want)
				}
				flip(set)
			}

			set := rng.IntN(len(sets))
			walk.Flip(set)
			flip(set)
		}
	}
}

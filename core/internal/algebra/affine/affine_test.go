package affine

import (
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/boolfn"
)

func TestRebaseMovesThePlacesToZeroAndTheUnitVectors(t *testing.T) {
	const n = 6
	const value = 2
	rng := rand.New(rand.NewPCG(1, 2))

	moved := 0
	for range 3000 {
		f := boolfn.New(n)
		f.Words()[0] = rng.Uint64()
		places := Spanning(n, slices.All(f.Walsh()), value)
		if places == nil {
			continue
		}
		moved++

		h := Rebasing(places).Apply(f.Clone())
		w := h.Walsh()
		got := []int32{w[0], w[1], w[2], w[4], w[8], w[16], w[32]}
		if slices.Min(got) != value || slices.Max(got) != value {
			t.Fatalf("%s became %s, which has %v there", f.Hex(), h.Hex(), got)
		}
		if !slices.Equal(slices.Sorted(slices.Values(w)), slices.Sorted(slices.Values(f.Walsh()))) {
			t.Fatalf("%s became %s, which has other coefficients", f.Hex(), h.Hex())
		}
	}
	if moved == 0 {
		t.Error("no function had such places")
	}
}

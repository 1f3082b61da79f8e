package guard

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
)

// plainShortfall goes through every function of the space, and counts those that are 0 at the changed inputs.
func plainShortfall(s *Space, changed []uint32) int {
	survivors := 0
	values := make(vector, 1)
	for g := range uint64(1) << s.Dimension() {
		isOne := func(x uint32) bool {
			s.evaluate(values, x)
			return bits.OnesCount64(g&values[0])%2 == 1
		}
		if !slices.ContainsFunc(changed, isOne) {
			survivors++
		}
	}
	return bits.TrailingZeros(uint(survivors))
}

func TestAGuardAgreesWithCountingTheSurvivors(t *testing.T) {
	// The base is x₀x₄ + x₁x₅ + x₂x₆ + x₃x₇, which every affine g obstructs.
	const n = 8
	base := boolfn.New(n)
	for x := range uint32(1) << n {
		if bits.OnesCount32(x&(x>>4))%2 == 1 {
			base.Flip(x)
		}
	}
	space, err := Find(t.Context(), base, 1, immunity.Options{})
	if err != nil || space.Dimension() != n+1 {
		t.Fatalf("the space is %+v, with error %v", space, err)
	}

	rng := rand.New(rand.NewPCG(1, 1))
	inputs := make([]uint32, 1<<n)
	for i, x := range rng.Perm(len(inputs)) {
		inputs[i] = uint32(x)
	}

	// The changed inputs are a window that slides along, by one to three inputs at a time.
	const width = 10
	g := New(space, inputs[:width])
	seen := map[int]bool{}
	for start := 0; start+width+3 <= len(inputs); {
		step := 1 + rng.IntN(3)
		g.Remove(inputs[start : start+step])
		entering := inputs[start+width:][:step]
		foreseen := g.ShortfallWith(entering)
		g.Add(entering)
		start += step

		changed := inputs[start:][:width]
		want := plainShortfall(space, changed)
		if foreseen != want || g.Shortfall() != want || space.Shortfall(changed) != want {
			t.Fatalf("at %d: foreseen %d, followed %d, solved %d, want %d",
				start, foreseen, g.Shortfall(), space.Shortfall(changed), want)
		}
		seen[want] = true
	}
	if !seen[0] || !seen[1] {
		t.Errorf("the walk saw only the shortfalls %v", seen)
	}
}

package immunity

import (
	"math/rand/v2"
	"testing"

	"polarsearch/core/boolfn"
)

func randomOfWeight(rng *rand.Rand, n, weight int) *boolfn.Func {
	f := boolfn.New(n)
	for _, x := range rng.Perm(1 << n)[:weight] {
		f.Flip(uint32(x))
	}
	return f
}

func TestOneSideAnswersForBothOnlyWhereTheyAgree(t *testing.T) {
	rng := rand.New(rand.NewPCG(21, 22))
	var agreed, differed int
	for range 300 {
		n := 4 + rng.IntN(4)
		d := Optimal(n) - 1 - rng.IntN(2)
		f := randomOfWeight(rng, n, 1<<(n-1)-1+rng.IntN(3))
		ofFunction := naiveLeast(f, d, true) < 0
		ofComplement := naiveLeast(f.Complement(), d, true) < 0

		if oneSideAnswers(f.N(), d) && f.Balanced() {
			agreed++
			if ofFunction != ofComplement {
				t.Fatalf("%s: its sides differ at degree %d", f.Hex(), d)
			}
		}
		if ofComplement && !ofFunction {
			differed++
		}

		g, err := Annihilator(t.Context(), f, d, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if want := ofFunction || ofComplement; (g != nil) != want {
			t.Fatalf("%s: an annihilator of degree %d is found: %t, want %t", f.Hex(), d, g != nil, want)
		}
	}
	if agreed < 10 || differed < 10 {
		t.Errorf("too few cases: %d whose sides agree, and %d in which only the second has one", agreed, differed)
	}
}

package boolfn

import (
	"math/rand/v2"
	"testing"
)

func TestUnitCoefficientsAreThoseOfTheSpectrum(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for n := 1; n <= 10; n++ {
		f := New(n)
		for range 1 << n {
			f.Flip(rng.Uint32N(1 << n))
		}

		spectrum := f.Walsh()
		for i, got := range f.UnitCoefficients() {
			if want := int(spectrum[1<<i]); got != want {
				t.Errorf("%s, variable %d: got %d, want %d", f.Hex(), i, got, want)
			}
		}
	}
}

func TestFourVariablesHaveTheKnownNumberOfResilientFunctions(t *testing.T) {
	f := New(4)
	count := 0
	for table := range uint64(1 << 16) {
		f.words[0] = table
		if f.IsResilient() != (f.Walsh().Resiliency() >= 1) {
			t.Fatalf("%s: the spectrum disagrees", f.Hex())
		}
		if f.IsResilient() {
			count++
		}
	}
	if count != 222 {
		t.Errorf("counted %d, want 222", count)
	}
}

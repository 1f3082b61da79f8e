package belief

import (
	"math"
	"testing"
)

func near(got, want, tolerance float64) bool {
	return math.Abs(got-want) <= tolerance*max(math.Abs(want), 1e-3)
}

func TestExpMatchesTheLibrary(t *testing.T) {
	for x := -64.0; x <= 64; x += 0.37 {
		if ratio := exp(x) / math.Exp(x); !near(ratio, 1, 1e-12) {
			t.Errorf("exp(%v) is %v times too large", x, ratio)
		}
	}
}

func TestTheChancesMatchTheirFormulas(t *testing.T) {
	for i := range curveSize {
		x := argument(i)
		p := 1 / (1 + math.Exp(-x))
		entropy := math.Log1p(math.Exp(x)) - x*p
		if place(x) != i {
			t.Fatalf("%v is entry %d, and is looked up at %d", x, i, place(x))
		}
		if !near(float64(chances().chance[i]), p, 1e-6) || !near(float64(chances().entropy[i]), entropy, 1e-4) {
			t.Fatalf("at %v: got %v and %v, want %v and %v", x, chances().chance[i], chances().entropy[i], p, entropy)
		}
	}
}

func TestTheCutsMatchTheirFormulas(t *testing.T) {
	for i := range curveSize {
		z := max(argument(i), -deepest)
		below := math.Erfc(-z/math.Sqrt2) / 2
		shift := math.Exp(-z*z/2) / math.Sqrt(2*math.Pi) / below

		got := cuts()[i]
		switch {
		case !near(float64(got.shift), shift, 1e-5):
			t.Fatalf("at %v: the shift is %v, want %v", z, got.shift, shift)
		case !near(float64(got.shrink), shift*(shift+z), 1e-5):
			t.Fatalf("at %v: the shrink is %v, want %v", z, got.shrink, shift*(shift+z))
		case !near(float64(got.surprise), -math.Log(below), 1e-3):
			t.Fatalf("at %v: the surprise is %v, want %v", z, got.surprise, -math.Log(below))
		}
	}
}

func TestAnyNumberHasAPlace(t *testing.T) {
	if place(math.Inf(-1)) != 0 || place(math.Inf(1)) != curveSize-1 {
		t.Errorf("the infinities are at %d and %d", place(math.Inf(-1)), place(math.Inf(1)))
	}
}

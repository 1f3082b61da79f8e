package spread

import (
	"slices"
	"testing"

	"polarsearch/core/boolfn"
)

// eachSpread calls test for every spread to m = 6, with every symmetry that it has.
func eachSpread(t *testing.T, test func(name string, order int, s *Spread)) {
	count := 0
	for _, name := range Names() {
		for m := 2; m <= 6; m++ {
			for order := 1; order <= m; order++ {
				s, err := New(name, m)
				if err == nil && s.SetSymmetry(order) == nil {
					test(name, order, s)
					count++
				}
			}
		}
	}
	if count != 30 {
		t.Errorf("%d spreads and symmetries exist, want 30", count)
	}
}

func TestTheLinesShareOnlyZeroAndCoverTheRest(t *testing.T) {
	eachSpread(t, func(name string, _ int, s *Spread) {
		covered := boolfn.New(2 * s.m)
		for line := range uint32(s.q + 1) {
			for _, x := range s.Points(line) {
				covered.Flip(x)
			}
		}
		// There are as many points on all lines as nonzero inputs, so none is covered twice if all are covered.
		if covered.Weight() != s.q*s.q-1 || covered.At(0) == 1 {
			t.Errorf("%s at m = %d: the lines cover %d inputs", name, s.m, covered.Weight())
		}
	})
}

func TestAHalfIsABentFunctionThatTheSymmetryKeeps(t *testing.T) {
	eachSpread(t, func(name string, order int, s *Spread) {
		half, rest, err := s.Halve(1)
		if err != nil {
			t.Fatalf("%s at m = %d, order %d: %v", name, s.m, order, err)
		}

		f := boolfn.New(2 * s.m)
		for _, line := range slices.Concat(half...) {
			for _, x := range s.Points(line) {
				f.Flip(x)
			}
		}
		isBent := f.Nonlinearity() == s.q*s.q/2-s.q/2
		if !isBent || !s.Symmetry().Keeps(f) || len(slices.Concat(rest...)) != s.q/2+1 {
			t.Errorf("%s at m = %d, order %d: the half %v gives %s", name, s.m, order, half, f.Hex())
		}

		if _, _, err := s.Halve(0); (err == nil) != (order == 1) {
			t.Errorf("%s at m = %d, order %d: half 0 gives %v", name, s.m, order, err)
		}
	})
}

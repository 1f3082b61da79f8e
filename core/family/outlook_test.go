package family

import (
	"strings"
	"testing"
)

func TestEveryFamilyHasARemedyAndNoDoubtOfItsDefaults(t *testing.T) {
	for _, name := range []string{Polar, Band, Bent, Invariant} {
		for _, n := range []int{4, 8} {
			space := Space{Family: name, N: n}
			frames, err := space.List(t.Context(), nil)
			if err != nil {
				t.Fatal(err)
			}
			outlook, err := space.Outlook(t.Context(), frames)
			if err != nil || outlook.Doubt != "" || outlook.Remedy == "" {
				t.Errorf("%s at n = %d: got %+v, %v", name, n, outlook, err)
			}
		}
	}
}

func TestAnEvenSymmetryWithTheDefaultTIsDoubtedAtLargeSizes(t *testing.T) {
	for _, c := range []struct {
		space   Space
		doubted bool
	}{
		{space: Space{M: 10, Symmetry: 10}, doubted: true},
		{space: Space{M: 10, Symmetry: 5}},
		{space: Space{M: 10, Symmetry: 10, T: Values{List: []int{6312}}}},
		{space: Space{M: 10, Symmetry: 10, Require: &Requirements{OAI: true}}},
	} {
		c.space.Family = Bent
		outlook, err := c.space.Outlook(t.Context(), NewList(nil))
		if err != nil || strings.Contains(outlook.Doubt, "the default t is too small") != c.doubted {
			t.Errorf("%+v: got %+v, %v", c.space, outlook, err)
		}
	}
}

package construct

import (
	"slices"
	"testing"
)

func TestRebasedHasTheSameSpectrumWithItsLeastValuesAtTheUnitVectors(t *testing.T) {
	got := PattersonWiedemannRebased().Walsh()
	if got[0] != 40 {
		t.Errorf("W(0) = %d, want 40", got[0])
	}
	for i := range PattersonWiedemannN {
		if got[1<<i] != 40 {
			t.Errorf("W(%d) = %d, want 40", 1<<i, got[1<<i])
		}
	}

	want := PattersonWiedemann().Walsh()
	slices.Sort(got)
	slices.Sort(want)
	if !slices.Equal(got, want) {
		t.Error("the values of W are not those of the original")
	}
}

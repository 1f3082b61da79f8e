package history

import (
	"testing"

	"polarsearch/host/internal/run/store"
)

func TestAWalkerThatHasNotCountedItsFailuresGivesThoseOfItsLastRound(t *testing.T) {
	const refusal = "not FAA-good"
	w := store.Walker{Verdicts: []store.Verdict{{Refusal: refusal}, {Refusal: refusal}, {}}}
	if got := failuresOf(w); len(got) != 1 || got[refusal] != 2 {
		t.Errorf("got %v, want 2 of %q", got, refusal)
	}

	w.Failures = map[string]int64{refusal: 7}
	if got := failuresOf(w)[refusal]; got != 7 {
		t.Errorf("a walker that has counted 7 gives %d", got)
	}
}

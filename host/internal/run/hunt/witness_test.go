package hunt

import (
	"reflect"
	"slices"
	"testing"

	"polarsearch/host/internal/run/store"
	"polarsearch/internal/slow"
)

// From Tu and Deng's function a walk drifts towards the bent function behind it, and its best members fail FAA.
const driftingCustom = `n = 10
rounds = 4
family = { name = "custom", base = { construct = "tu-deng" }, t = 40 }
strategy = [{ name = "tabu", steps = 3000, walkers = 2 }]
`

func TestWitnessesReachTheWalkerAcrossAResume(t *testing.T) {
	slow.Test(t)
	setup := newSetup(t, driftingCustom)
	unbroken := finish(t, Begin, setup, t.TempDir())
	if unbroken.Ledger.Best() == nil {
		t.Fatal("the walkers returned nothing that passes")
	}

	dir := t.TempDir()
	setup.Rounds = 1
	broken := finish(t, Begin, setup, dir)
	hasWitness := func(w store.Walker) bool {
		return slices.ContainsFunc(w.Verdicts, func(v store.Verdict) bool { return v.Witness != nil })
	}
	if !slices.ContainsFunc(broken.Checkpoint.Walkers, hasWitness) {
		t.Fatal("no verdict of the first round has a witness")
	}

	setup.Rounds = 4
	broken = finish(t, Resume, setup, dir)
	for i, want := range unbroken.Checkpoint.Walkers {
		got := broken.Checkpoint.Walkers[i]
		if !reflect.DeepEqual(got.State, want.State) || !reflect.DeepEqual(got.Verdicts, want.Verdicts) {
			t.Errorf("walker %d has taken another path after the resume", i)
		}
	}
}

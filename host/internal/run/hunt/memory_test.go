package hunt

import (
	"context"
	"reflect"
	"strings"
	"testing"
	"time"

	"polarsearch/host/internal/run/history"
	"polarsearch/host/internal/run/store"
)

// Nothing fits in the tiny limit, and everything of these tests in the ample one.
const (
	tiny  = 1
	ample = 1 << 30
)

type opener = func(context.Context, Setup, string) (*Hunt, error)

// searchWithin runs one session whose checks have the given limit.
func searchWithin(t *testing.T, limit int64, open opener, setup Setup, dir string) (*history.Run, error) {
	t.Helper()
	h, err := open(t.Context(), setup, dir)
	if err != nil {
		t.Fatal(err)
	}
	defer h.Close()

	err = h.Search(t.Context(), Options{Workers: 2, MaxMemory: limit})
	return h.Run, err
}

func mustSearchWithin(t *testing.T, limit int64, open opener, setup Setup, dir string) *history.Run {
	t.Helper()
	run, err := searchWithin(t, limit, open, setup, dir)
	if err != nil {
		t.Fatal(err)
	}
	return run
}

// pathOf returns where the walkers stand, with their states and their last verdicts.
func pathOf(run *history.Run) []store.Walker {
	var walkers []store.Walker
	for _, w := range run.Checkpoint.Walkers {
		w.Seconds = 0
		walkers = append(walkers, w)
	}
	return walkers
}

func TestTheMemoryLimitChangesNoPath(t *testing.T) {
	const walkers = "\nstrategy = [{ name = 'tabu', steps = 20, walkers = 3 }]"
	for _, config := range []string{
		drifting(7, 3),
		"n = 7\nrounds = 6\nfamily = { name = 'custom', base = { construct = 'carlet-feng' }, t = 20 }" + walkers,
		"n = 8\nrounds = 6\nfamily = { name = 'custom', base = { construct = 'tu-deng' } }" + walkers,
	} {
		setup := newSetup(t, config)
		want := mustSearchWithin(t, ample, Begin, setup, t.TempDir())
		got := mustSearchWithin(t, tiny, Begin, setup, t.TempDir())

		if got.Ledger.Best().Criteria.LeftOut == nil {
			t.Errorf("the limit has left nothing out of\n%s", config)
		}
		if !reflect.DeepEqual(pathOf(got), pathOf(want)) || got.Ledger.Best().Key() != want.Ledger.Best().Key() {
			t.Errorf("the limit has changed the path of\n%s", config)
		}
	}
}

// After a refusal, a walker's finds are checked in full within its rounds, and it is told the outcome.
func TestARoundIsNotStoredWithoutTheCheckThatItDependsOn(t *testing.T) {
	setup := newSetup(t, drifting(7, 1))
	var runs []*history.Run
	for _, meetsSmallMachine := range []bool{false, true} {
		dir := t.TempDir()
		setup.Rounds = 20
		mustSearchWithin(t, tiny, Begin, setup, dir)
		refuseWithoutReplay(t, setup, dir)

		if meetsSmallMachine {
			_, err := searchWithin(t, tiny, Resume, setup, dir)
			if err == nil || !strings.Contains(err.Error(), "until a walker's find is checked in full") {
				t.Errorf("got %v", err)
			}
		}
		runs = append(runs, mustSearchWithin(t, ample, Resume, setup, dir))
	}

	if !reflect.DeepEqual(pathOf(runs[0]), pathOf(runs[1])) || runs[0].Ledger.Best().Key() != runs[1].Ledger.Best().Key() {
		t.Error("a session with too little memory has changed the path")
	}
}

// refuseWithoutReplay has the final check refuse a find, in a session that has no time for rounds.
func refuseWithoutReplay(t *testing.T, setup Setup, dir string) {
	t.Helper()
	setup.Time = time.Nanosecond
	h, err := Resume(t.Context(), setup, dir)
	if err != nil {
		t.Fatal(err)
	}
	defer h.Close()

	err = h.Search(t.Context(), Options{Workers: 1})
	if err != nil || countRefused(h.Ledger) == 0 {
		t.Fatalf("got %v, and %d refusals", err, countRefused(h.Ledger))
	}
}

func TestNoWalkerBeginsBesideABaseThatCouldNotBeChecked(t *testing.T) {
	setup := newSetup(t, `n = 8
rounds = 4
require.loop_e = 1
family = { name = "custom", base = { construct = "carlet-feng" }, t = [0, 20] }
strategy = [{ name = "tabu", steps = 20, walkers = 2 }]`)
	want := mustSearchWithin(t, ample, Begin, setup, t.TempDir())

	dir := t.TempDir()
	_, err := searchWithin(t, tiny, Begin, setup, dir)
	if err == nil || !strings.Contains(err.Error(), "until its base is checked in full") {
		t.Errorf("got %v", err)
	}
	got := mustSearchWithin(t, ample, Resume, setup, dir)
	if !reflect.DeepEqual(pathOf(got), pathOf(want)) {
		t.Error("a session with too little memory has changed the path")
	}
}

func TestChecksWaitForEachOthersMemory(t *testing.T) {
	g := newGate(100)
	enters := func(need int64) (leave func(), entered bool) {
		ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
		defer cancel()
		leave, err := g.enter(ctx, need)
		return leave, err == nil
	}

	leave, err := g.enter(t.Context(), 60)
	if err != nil {
		t.Fatal(err)
	}
	for _, need := range []int64{41, everything} {
		if _, entered := enters(need); entered {
			t.Fatalf("a check of %d runs beside one of 60, in 100", need)
		}
	}

	leave()
	_, err = g.enter(t.Context(), 1000)
	if err != nil {
		t.Errorf("a check that is larger than the limit does not run alone: %v", err)
	}
}

package history

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"polarsearch/core/family"
	"polarsearch/host/internal/function/criteria"
	"polarsearch/host/internal/run/config"
	"polarsearch/host/internal/run/ledger"
	"polarsearch/host/internal/run/store"
)

// open begins or resumes a shard of a small run whose target is 8.
func open(t *testing.T, dir string, shard store.Shard) *Live {
	t.Helper()
	const text = "m = 4\ntarget = 8\n[[strategy]]\nname = 'random'\nwalkers = 4\n"
	c, err := config.Parse("c.toml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	specs := []family.Spec{{Family: family.Polar, M: 4, Generator: 1}}
	plan := &store.Plan{
		Header: store.Header{Config: text, Frames: specs, Shard: shard},
		Config: c,
		Frames: family.NewList(specs),
	}

	folder, err := store.Open(dir, plan, true)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(folder.Close)
	live, err := Continue(folder, plan)
	if err != nil {
		t.Fatal(err)
	}
	return live
}

func entry(walker int, round int64, nonlinearity int) *ledger.Entry {
	return &ledger.Entry{
		Origin:   ledger.Origin{Walker: walker, Round: round},
		Points:   []byte("[[0,1,2,3,4,5,6,7,8]]"),
		Criteria: &criteria.Report{Nonlinearity: &nonlinearity},
	}
}

func refused(e *ledger.Entry) *ledger.Entry { return e.Recheck(e.Criteria, "not FAA-good", true) }

func enter(t *testing.T, l *Live, entries ...*ledger.Entry) {
	t.Helper()
	for _, e := range entries {
		err := l.Enter(e)
		if err != nil {
			t.Fatal(err)
		}
	}
}

func TestRankingAndRecovery(t *testing.T) {
	dir := t.TempDir()
	live := open(t, dir, store.Shard{})
	// Walker 3 ran ahead, but the target was met in round 3.
	enter(t, live, entry(3, 5, 12), entry(2, 3, 8), entry(1, 3, 8), entry(0, 2, 6), entry(3, 1, 6))
	enter(t, live, entry(1, 3, 8), entry(0, 3, 9), refused(entry(0, 3, 9)))
	live.folder.Close()

	path := filepath.Join(dir, store.LogFile)
	whole, _ := os.ReadFile(path)
	err := os.WriteFile(path, append(whole, `{"format":1,"wal`...), 0o666)
	if err != nil {
		t.Fatal(err)
	}

	var walkers []int
	for _, e := range open(t, dir, store.Shard{}).Ledger.Ranked() {
		walkers = append(walkers, e.Walker)
	}
	after, _ := os.ReadFile(path)
	isCutBack := string(after) == string(whole) && strings.Count(string(whole), "\n") == 7
	if !slices.Equal(walkers, []int{1, 2, 3, 0}) || !isCutBack {
		t.Errorf("walkers %v, from the log\n%s", walkers, after)
	}
}

func TestTheResultFilesFollowTheLedger(t *testing.T) {
	dir := t.TempDir()
	live := open(t, dir, store.Shard{})
	expect := func(name store.ResultName, want int) {
		t.Helper()
		got := 0
		if r, err := store.ReadResult(filepath.Join(dir, name.JSON())); err == nil {
			got = *r.Nonlinearity
		}
		if got != want || store.Exists(dir, name.Hex()) != (want > 0) {
			t.Errorf("%s holds %d, want %d", name, got, want)
		}
	}

	enter(t, live, entry(1, 5, 12), entry(0, 3, 8))
	expect(store.Best, 8)
	expect(store.AfterGoal, 12)

	enter(t, live, refused(entry(0, 3, 8)))
	expect(store.Best, 12)
	expect(store.AfterGoal, 0)

	enter(t, live, refused(entry(1, 5, 12)))
	expect(store.Best, 0)
}

func TestARefusalOfTheStartInAnyShardHoldsForTheMerge(t *testing.T) {
	start := entry(ledger.StartWalker, 0, 6)
	for refusing := range 2 {
		dir := t.TempDir()
		for index := range 2 {
			live := open(t, dir, store.Shard{Index: index, Count: 2})
			enter(t, live, start, entry(index, 1, 4))
			if index == refusing {
				enter(t, live, refused(start))
			}
		}

		run, err := Read(dir)
		if err != nil {
			t.Fatal(err)
		}
		if best := run.Ledger.Best(); best.Walker != 0 {
			t.Errorf("shard %d refused the start, and the best is %+v", refusing, best)
		}
	}
}

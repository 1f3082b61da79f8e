package store

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

// openAtOnce opens one folder for each plan, and returns the folders that can be written, and the errors.
func openAtOnce(t *testing.T, dir string, plans ...*Plan) (writable []*Folder, refusals []error) {
	folders := make([]*Folder, len(plans))
	errs := make([]error, len(plans))
	var opening sync.WaitGroup
	for i, plan := range plans {
		opening.Go(func() { folders[i], errs[i] = Open(dir, plan, plan.Header.Shard.Split()) })
	}
	opening.Wait()

	for i, err := range errs {
		if err == nil {
			t.Cleanup(folders[i].Close)
			err = folders[i].WriteCheckpoint(&Checkpoint{})
		}
		if err != nil {
			refusals = append(refusals, err)
			continue
		}
		writable = append(writable, folders[i])
	}
	return writable, refusals
}

func TestOfTwoStartsAtOnceAsManyGoOnAsFit(t *testing.T) {
	withLocalLocks(t)
	first := Shard{Index: 0, Count: 2}
	second := Shard{Index: 1, Count: 2}
	cases := []struct {
		name   string
		shards [2]Shard
		seed   int
		want   int
	}{
		{name: "shards of one run", shards: [2]Shard{first, second}, seed: 1, want: 2},
		{name: "shards of two seeds", shards: [2]Shard{first, second}, seed: 2, want: 1},
		{name: "two counts", shards: [2]Shard{first, {Index: 1, Count: 3}}, seed: 1, want: 1},
		{name: "a shard and a whole run", shards: [2]Shard{first, {}}, seed: 1, want: 1},
		{name: "one shard twice", shards: [2]Shard{first, first}, seed: 1, want: 1},
		{name: "one run twice", seed: 1, want: 1},
		{name: "runs of two seeds", seed: 2, want: 1},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			for range 8 {
				dir := filepath.Join(t.TempDir(), "run")
				writable, refusals := openAtOnce(t, dir, smallPlan(t, 1, c.shards[0]), smallPlan(t, c.seed, c.shards[1]))
				if len(writable) != c.want {
					t.Fatalf("%d go on, want %d; the errors are %v", len(writable), c.want, refusals)
				}

				begun, err := Shards(dir)
				must(t, err)
				stored, err := ReadPlan(writable[0].Dir)
				must(t, err)
				isTheWinners := stored.Header.Config == writable[0].Header.Config
				if len(begun) != c.want || !isTheWinners || Exists(dir, beginningFile) {
					t.Fatalf("the folder holds the shards %v, and the config %q", begun, stored.Header.Config)
				}
			}
		})
	}
}

func TestAStartThatWasKilledCanBeRepeated(t *testing.T) {
	dir := t.TempDir()
	shard := Shard{Index: 0, Count: 2}
	must(t, agreeOnRun(dir, smallPlan(t, 1, shard)))

	_, err := Open(dir, smallPlan(t, 2, shard), true)
	if err == nil || !strings.Contains(err.Error(), "remove "+filepath.Join(dir, beginningFile)) {
		t.Errorf("another seed got %v", err)
	}
	f, err := Open(dir, smallPlan(t, 1, shard), true)
	must(t, err)
	f.Close()

	// Nothing but the shards' folders binds the folder to a run.
	must(t, os.RemoveAll(f.Dir))
	f, err = Open(dir, smallPlan(t, 2, shard), true)
	must(t, err)
	f.Close()
}

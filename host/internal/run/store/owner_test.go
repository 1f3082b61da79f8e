package store

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/gofrs/flock"

	"polarsearch/core/family"
	"polarsearch/host/internal/function/criteria"
	"polarsearch/host/internal/run/config"
	"polarsearch/host/internal/run/ledger"
	"polarsearch/host/internal/sys/disk"
)

// withLocalLocks has every lock succeed, as it does on two machines whose locks are their own.
func withLocalLocks(t *testing.T) {
	before := tryLock
	tryLock = func(*flock.Flock) (bool, error) { return true, nil }
	t.Cleanup(func() { tryLock = before })
}

func smallPlan(t *testing.T, seed int, shard Shard) *Plan {
	t.Helper()
	source := fmt.Sprintf("m = 4\nseed = %d\nrounds = 1\n[[strategy]]\nname = 'random'\n", seed)
	c, err := config.Parse("c.toml", []byte(source))
	must(t, err)
	frames := []family.Spec{{Family: "polar", M: 4, Generator: 1}}
	return &Plan{Config: c, Header: Header{Shard: shard, Config: source, Frames: frames}}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// writer opens a run as a search does, and also returns what it read there.
func writer(t *testing.T, dir string) (*Folder, *Progress) {
	t.Helper()
	f, err := Open(dir, smallPlan(t, 1, Shard{}), true)
	must(t, err)
	t.Cleanup(f.Close)
	progress, err := ReadProgress(dir)
	must(t, err)
	must(t, f.OpenLog(progress))
	return f, progress
}

func findOfRound(round int64) *ledger.Entry {
	return &ledger.Entry{Origin: ledger.Origin{Round: round}, Criteria: &criteria.Report{Nonlinearity: new(112)}}
}

func loggedRounds(t *testing.T, dir string) (rounds []int64) {
	t.Helper()
	progress, err := ReadProgress(dir)
	must(t, err)
	for _, e := range progress.Entries {
		rounds = append(rounds, e.Round)
	}
	return rounds
}

// filesIn returns the content of each file in a folder.
func filesIn(t *testing.T, dir string) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(dir)
	must(t, err)
	files := map[string]string{}
	for _, entry := range entries {
		data, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		must(t, err)
		files[entry.Name()] = string(data)
	}
	return files
}

func TestAWriterThatIsTakenOverChangesNothing(t *testing.T) {
	withLocalLocks(t)
	dir := t.TempDir()
	first, _ := writer(t, dir)
	must(t, first.Append(findOfRound(1)))

	second, _ := writer(t, dir)
	must(t, second.Append(findOfRound(2)))
	must(t, second.WriteCheckpoint(&Checkpoint{Rounds: 2}))
	must(t, second.WriteResult(Best, &Result{Hex: "22"}))
	before := filesIn(t, dir)

	refusals := map[string]error{
		"a find":     first.Append(findOfRound(3)),
		"checkpoint": first.WriteCheckpoint(&Checkpoint{Rounds: 3}),
		"config":     first.WriteConfig(smallPlan(t, 1, Shard{})),
		"result":     first.WriteResult(Best, &Result{Hex: "33"}),
		"removal":    first.RemoveResult(Best),
	}
	first.Close()
	for write, err := range refusals {
		want := fmt.Sprintf("%s: process %d on ", dir, os.Getpid())
		if err == nil || !strings.HasPrefix(err.Error(), want) || !strings.Contains(err.Error(), "taken the run over") {
			t.Errorf("%s: got %v", write, err)
		}
	}
	if after := filesIn(t, dir); !maps.Equal(after, before) {
		t.Errorf("the folder holds %q, want %q", after, before)
	}

	must(t, second.Append(findOfRound(4)))
	if got := loggedRounds(t, dir); !slices.Equal(got, []int64{1, 2, 4}) {
		t.Errorf("the log has the rounds %v", got)
	}
}

func TestATakeoverAmidWritesLosesNoFind(t *testing.T) {
	withLocalLocks(t)
	for range 10 {
		dir := t.TempDir()
		first, _ := writer(t, dir)

		const mostFinds = 500
		var stored []int64
		var writing sync.WaitGroup
		writing.Go(func() {
			for round := int64(1); round <= mostFinds && first.Append(findOfRound(round)) == nil; round++ {
				stored = append(stored, round)
			}
		})
		second, seen := writer(t, dir)
		must(t, second.Append(findOfRound(-1)))
		writing.Wait()

		got := loggedRounds(t, dir)
		hasAllStored := len(seen.Entries) >= len(stored) && slices.Equal(got[:len(stored)], stored)
		if !hasAllStored || slices.Index(got, -1) != len(seen.Entries) || len(got) != len(seen.Entries)+1 {
			t.Fatalf("the first stored %d finds, the second read %d, and the log has %v",
				len(stored), len(seen.Entries), got)
		}
	}
}

func TestAWriterThatStallsAfterItsCheckCannotRename(t *testing.T) {
	withLocalLocks(t)
	dir := t.TempDir()
	first, _ := writer(t, dir)

	err := disk.ReplaceIf(first.path(CheckpointFile), []byte("stale"), func() error {
		verdict := first.owner.check()
		writer(t, dir)
		return verdict
	})
	if !errors.Is(err, fs.ErrNotExist) || Exists(dir, CheckpointFile) {
		t.Errorf("got %v and %q", err, filesIn(t, dir))
	}
}

func TestOnlyAClaimLeftByAnotherMachineIsWarnedOf(t *testing.T) {
	dir := t.TempDir()
	f, _ := writer(t, dir)
	killedHere := filesIn(t, dir)[ownerFile]
	f.Close()
	givenUp := filesIn(t, dir)[ownerFile]

	for claim, want := range map[string]string{givenUp: "", killedHere: "", "TOKEN 7 node-b\n": "process 7 on node-b"} {
		must(t, os.WriteFile(filepath.Join(dir, ownerFile), []byte(claim), 0o666))
		f, _ := writer(t, dir)
		must(t, f.Append(findOfRound(1)))
		f.Close()
		if !strings.Contains(f.LockWarning, want) || (want == "") != (f.LockWarning == "") {
			t.Errorf("after the claim %q, the warning is %q", claim, f.LockWarning)
		}
	}
	if givenUp != "" || killedHere == "" {
		t.Errorf("the claim is %q while it is held, and %q afterwards", killedHere, givenUp)
	}
}

package hunt

import (
	"context"
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"polarsearch/core/immunity"
	"polarsearch/host/internal/function/checkpoint/checkpointtest"
	"polarsearch/host/internal/run/store"
)

// unchecked returns a run that has played its one round, and whose best has had only the loop's check.
func unchecked(t *testing.T) *Hunt {
	t.Helper()
	setup := newSetup(t, `m = 7
rounds = 1
require.loop_e = 1
strategy = [{ name = "tabu", steps = 1, walkers = 1 }]
`)
	h, err := Begin(t.Context(), setup, t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(h.Close)

	l := newLoop(h, Options{Workers: 1})
	l.budget = newBudget(0, 0, 0)
	if err := l.playAndSave(t.Context()); err != nil {
		t.Fatal(err)
	}
	h.progressed = false
	return h
}

func TestAFinalCheckThatIsStoppedAfterEachEighthEnds(t *testing.T) {
	checkpointtest.Eighths(t, func() checkpointtest.Check {
		h := unchecked(t)
		return func(ctx context.Context, c immunity.Checkpoint) (string, error) {
			l := newLoop(h, Options{Workers: 1})
			l.checkLimits.Checkpoint = c
			if err := l.checkBest(ctx); err != nil {
				return "", err
			}
			if !h.Ledger.Best().Final {
				return "", ctx.Err()
			}
			criteria, err := json.Marshal(h.Ledger.Best().Criteria)
			return string(criteria), err
		}
	})
}

// A stopper stops a check within the first system that has asked three times whether to save.
type stopper struct {
	immunity.Checkpoint
	stop  func()
	asked map[string]int
}

func (s stopper) Due(system string) bool {
	s.asked[system]++
	if s.asked[system] == 3 {
		s.stop()
	}
	return false
}

func TestAStoppedCheckIsProgressAndGoesWhenTheRunIsFinished(t *testing.T) {
	t.Setenv("SLURM_JOB_ID", "")
	t.Setenv("SLURM_ARRAY_JOB_ID", "")
	h := unchecked(t)
	if err := h.Requeue(); !errors.Is(err, ErrNoProgress) {
		t.Fatalf("before the check, got %v", err)
	}

	l := newLoop(h, Options{Workers: 1})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	l.checkLimits.Checkpoint = stopper{Checkpoint: l.checkLimits.Checkpoint, stop: cancel, asked: map[string]int{}}
	if err := l.checkBest(ctx); err != nil || h.Ledger.Best().Final {
		t.Fatalf("the check was not stopped, error %v", err)
	}
	if err := h.Requeue(); err == nil || !strings.Contains(err.Error(), "not a Slurm job") {
		t.Errorf("after a part of the check, got %v", err)
	}
	if !store.Exists(h.Dir, store.ChecksFolder) {
		t.Error("the check is not saved in the run's folder")
	}

	if err := h.Search(t.Context(), Options{Workers: 1}); err != nil || !h.Ledger.Best().Final {
		t.Fatalf("the check did not end, error %v", err)
	}
	if store.Exists(h.Dir, store.ChecksFolder) {
		t.Error("the finished run has kept its checks")
	}
}

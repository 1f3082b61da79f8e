// Package history puts a run together from its files: its plan, where its walkers stand, and the
// ledger of its finds. It merges shards, and keeps the files of a live run in step with its ledger.
package history

import (
	"cmp"
	"fmt"
	"path/filepath"

	"polarsearch/host/internal/run/ledger"
	"polarsearch/host/internal/run/store"
)

// A Run is all that is known of one run, of one shard, or of the merge of several.
type Run struct {
	*store.Plan
	Dir    string
	Ledger *ledger.Ledger
	// Checkpoint holds the walkers of all the shards that were read.
	Checkpoint store.Checkpoint
	// Lines holds every line of the logs that Read has read. The ledger keeps only one for each function.
	Lines []*ledger.Entry
	// UnknownKey is that of the first log that has one.
	UnknownKey error

	// Merged is set if the run is put together from shards.
	Merged bool
	// Missing lists the shards of a merge that have no folder.
	Missing []int
	// Unfinished lists those that have not done as many rounds as any was asked for.
	Unfinished []int
}

func newRun(dir string, plan *store.Plan) *Run {
	r := &Run{Plan: plan, Dir: dir}
	r.Ledger = ledger.New(ledger.Goal(plan.Config.Target, r.Ceiling()))
	r.Ledger.Keep(plan.Config.Finds)
	return r
}

// Ceiling returns a bound on the nonlinearity in the run's frames, or zero if the family has none.
func (r *Run) Ceiling() int {
	ceiling, _ := r.Frames.Ceiling()
	return ceiling
}

// Passes reports whether an entry has been checked for all the run's requirements, and meets them.
func (r *Run) Passes(e *ledger.Entry) bool { return e.Passes(r.Config.Require.Requirements()) }

// NotCheckedInFull is said of a function that stands, but has a requirement open.
const NotCheckedInFull = "not checked in full"

// Caveat returns what must follow an entry's nonlinearity where that is shown without its criteria.
func (r *Run) Caveat(e *ledger.Entry) string {
	if r.Passes(e) {
		return ""
	}
	return " (" + NotCheckedInFull + ")"
}

// Read returns the run in a folder, with its shards merged. The run may still be going.
func Read(dir string) (*Run, error) {
	shards, err := store.Shards(dir)
	if err != nil {
		return nil, err
	}
	first := shards[0]
	plan, err := store.ReadPlan(first.Path(dir))
	if err != nil {
		return nil, err
	}

	r := newRun(dir, plan)
	r.Merged = first.Split()
	checkpoints := make([]*store.Checkpoint, max(first.Count, 1))
	for _, shard := range shards {
		err := r.checkBelongs(first, shard)
		if err != nil {
			return nil, err
		}
		checkpoints[shard.Index], err = r.merge(shard.Path(dir))
		if err != nil {
			return nil, err
		}
	}

	for index, c := range checkpoints {
		switch {
		case c == nil:
			r.Missing = append(r.Missing, index)
		case !c.Finished || c.Rounds < r.Checkpoint.Rounds:
			r.Unfinished = append(r.Unfinished, index)
		}
	}
	r.Checkpoint.Finished = r.Missing == nil && r.Unfinished == nil
	return r, nil
}

// checkBelongs returns an error unless a shard is of the same run as the first one.
func (r *Run) checkBelongs(first, shard store.Shard) error {
	plan, err := store.ReadPlan(shard.Path(r.Dir))
	if err != nil {
		return err
	}
	if shard.Count != first.Count || !r.SameSearch(plan) {
		return fmt.Errorf("%s and %s belong to different runs; move one of them away", first.Path(r.Dir), shard.Path(r.Dir))
	}
	return nil
}

// merge adds the finds and the walkers of one folder, and returns the rest of its checkpoint.
func (r *Run) merge(dir string) (*store.Checkpoint, error) {
	progress, err := r.readProgress(dir)
	if err != nil {
		return nil, err
	}
	r.Lines = append(r.Lines, progress.Entries...)
	r.UnknownKey = cmp.Or(r.UnknownKey, progress.UnknownKey)

	c := progress.Checkpoint
	for _, w := range c.Walkers {
		w.Failures = failuresOf(w)

		// A merge plays no round, and the states of many shards could fill the memory.
		w.State = nil
		w.Verdicts = nil
		r.Checkpoint.Walkers = append(r.Checkpoint.Walkers, w)
	}
	r.Checkpoint.Rounds = max(r.Checkpoint.Rounds, c.Rounds)
	return &store.Checkpoint{Rounds: c.Rounds, Finished: c.Finished}, nil
}

// failuresOf returns a walker's. One of release 0.2.0 has not counted them, and has only the refusals of its last round.
func failuresOf(w store.Walker) map[string]int64 {
	if w.Failures != nil || w.Floor > 0 {
		return w.Failures
	}
	failures := map[string]int64{}
	for _, v := range w.Verdicts {
		if v.Refusal != "" {
			failures[v.Refusal]++
		}
	}
	return failures
}

// readProgress reads one folder, and adds its log to the ledger. It is an error if the log lacks
// a function that the folder's other files know of, since the run would then seem to have found less.
func (r *Run) readProgress(dir string) (*store.Progress, error) {
	// A live run logs a function before it writes it out, so this is looked at before the log.
	hadBest := store.Exists(dir, store.Best.JSON())

	progress, err := store.ReadProgress(dir)
	if err != nil {
		return nil, err
	}
	for _, e := range progress.Entries {
		known := r.Ledger.Current(e)
		if known != nil && known.Nonlinearity() != e.Nonlinearity() {
			return nil, fmt.Errorf("%s: it is damaged: it gives nonlinearity %d to the function that has %d in %s",
				e.Source, e.Nonlinearity(), known.Nonlinearity(), known.Source)
		}
		r.Ledger.Add(e)
	}

	hasLost := hadBest && len(progress.Entries) == 0
	for _, w := range progress.Checkpoint.Walkers {
		if w.Floor > 0 && !r.Ledger.Knows(w.Index, w.Floor) {
			hasLost = true
		}
	}
	if hasLost {
		return nil, fmt.Errorf("%s: it lacks functions that the run has found. "+
			"Restore it, or move %s and %s away to replay the run from its start",
			filepath.Join(dir, store.LogFile), store.CheckpointFile, store.Best.JSON())
	}
	return progress, nil
}

// Package hunt is the life of a run: it plans the run, takes its folder, advances the walkers and
// has their finds checked. hunt.go tells that life in order, loop.go holds the search loop, and
// round.go one round of one walker. What counts is decided by package ledger alone.
//
// A run may be stopped and resumed, and each process that works on it is a session of the run.
// The word start is kept for the function that a config asks the walkers to begin from.
//
// Walkers share nothing, so each is a pure function of the config, its index and its own finds.
// That makes a result independent of workers, shards and interruptions.
package hunt

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"polarsearch/host/internal/function/checkpoint"
	"polarsearch/host/internal/run/history"
	"polarsearch/host/internal/run/ledger"
	"polarsearch/host/internal/run/slurm"
	"polarsearch/host/internal/run/store"
	"polarsearch/host/internal/run/verify"
	"polarsearch/host/internal/sys/text"
)

// Options are the settings of one session of a run. They decide how far the walkers get
// and how much can be checked, but they are no part of the search.
type Options struct {
	Workers int
	// MaxMemory bounds the final check, during which no plugin runs. Zero is no limit.
	MaxMemory int64
	// RoundMemory bounds the checks of all rounds together. Zero stands for MaxMemory.
	RoundMemory int64
}

// A Hunt is a search that has taken its folder. Close it after use.
type Hunt struct {
	*history.Live

	search *Search
	folder *store.Folder
	// checks keeps the work of the full and the final checks.
	checks *checkpoint.Folder
	// renew is set if a finished run is to get the config's time again.
	renew bool
	// progressed is set once this session has finished a round or a check.
	progressed bool
}

// Begin starts a new run in dir, or in a new folder under runs/ if dir is empty.
// A shard that has begun there already is resumed, so that a requeued task can repeat its command.
func Begin(ctx context.Context, setup Setup, dir string) (*Hunt, error) {
	isShard := setup.Shard.Split()
	if dir != "" && !isShard {
		// Planning can take minutes, so a folder that is taken is refused first.
		err := store.Fresh(dir)
		if err != nil {
			return nil, err
		}
	}

	makeFrames := setup.planFrames
	begun, err := store.BegunWithTables(dir, setup.Shard)
	if err != nil {
		return nil, err
	}
	if begun != nil {
		makeFrames = setup.keepTables(begun)
	}
	search, err := prepare(ctx, setup, makeFrames)
	if err != nil {
		return nil, err
	}

	if dir == "" {
		dir, err = NewFolder(setup.Config)
		if err != nil {
			search.Close()
			return nil, err
		}
	}
	return open(ctx, search, dir, isShard)
}

// Resume goes on with the run in dir. The config and the seed are the run's own, not the setup's.
func Resume(ctx context.Context, setup Setup, dir string) (*Hunt, error) {
	plan, err := StoredPlan(dir, setup.Shard)
	if err != nil {
		return nil, err
	}
	search, err := prepareStored(ctx, setup, plan)
	if err != nil {
		return nil, err
	}

	h, err := open(ctx, search, dir, true)
	if err != nil {
		return nil, err
	}
	h.renew = true
	return h, nil
}

// NewFolder makes a folder under runs/ that no other run has, and names it after a config.
func NewFolder(configPath string) (string, error) {
	failure := func(err error) error {
		return fmt.Errorf("%w; --out names another folder", text.PathError("runs: cannot make a folder in it", err))
	}
	err := os.MkdirAll("runs", 0o777)
	if err != nil {
		return "", failure(err)
	}

	name := strings.TrimSuffix(filepath.Base(configPath), filepath.Ext(configPath))
	stem := filepath.Join("runs", name+time.Now().Format("-20060102-150405"))
	dir := stem
	for attempt := 2; ; attempt++ {
		err := os.Mkdir(dir, 0o777)
		if err == nil {
			return dir, nil
		}
		if !errors.Is(err, fs.ErrExist) {
			return "", failure(err)
		}
		dir = fmt.Sprint(stem, "-", attempt)
	}
}

// open takes the folder for a search. After an error the search is closed.
func open(ctx context.Context, search *Search, dir string, resume bool) (*Hunt, error) {
	folder, err := store.Open(dir, search.Plan, resume)
	if err != nil {
		search.Close()
		return nil, err
	}

	checks := checkpoint.New(filepath.Join(folder.Dir, store.ChecksFolder), search.meter.Warn)
	h := &Hunt{search: search, folder: folder, checks: checks}
	err = h.load(ctx)
	if err != nil {
		h.Close()
		return nil, err
	}

	if folder.LockWarning != "" {
		search.meter.Warn("%s", folder.LockWarning)
	}
	search.meter.Note("writing to %s", h.Dir)
	return h, nil
}

// load reads what earlier sessions have stored, and brings the folder's other files up to date.
func (h *Hunt) load(ctx context.Context) (err error) {
	h.Live, err = history.Continue(h.folder, h.search.Plan)
	if err != nil {
		return err
	}

	// The result files are about to be rewritten from the log, which anyone could have edited.
	h.search.meter.Step("checking the stored finds", 0)
	presented := []*ledger.Entry{h.Ledger.Best(), h.Ledger.AfterGoal()}
	err = verify.Recompute(ctx, h.Run, presented)
	if err != nil {
		return err
	}

	h.keepRoundsDone()
	err = h.folder.WriteConfig(h.Plan)
	if err != nil {
		return err
	}
	return h.WriteResults()
}

// keepRoundsDone raises the config's rounds to those that have been played, as their finds count.
func (h *Hunt) keepRoundsDone() {
	var done int64
	for _, w := range h.Checkpoint.Walkers {
		done = max(done, w.Round)
	}

	if h.Config.Rounds > 0 && h.Config.Rounds < done {
		h.Config.Rounds = done
		h.search.meter.Warn("the run has done %d rounds already, so that is its total", done)
	}
}

// Search advances the walkers until their rounds or the time are done, the goal is met, or ctx is
// cancelled. Then it has the best function checked in full. Cancelling is no error.
func (h *Hunt) Search(ctx context.Context, o Options) error {
	l := newLoop(h, o)
	err := l.admitGiven(ctx)
	if err != nil {
		return err
	}

	sessionTime := h.search.sessionTime
	if sessionTime > 0 && l.hasDoneItsRounds() {
		l.meter.Warn("the run has done its %s, so --time adds nothing; raise --rounds too", text.Count(h.Config.Rounds, "round"))
	}

	l.budget = newBudget(h.Config.Time, sessionTime, h.secondsUsed())
	err = l.run(ctx)
	if err != nil {
		return err
	}

	// A run that --time has cut short still has work to do, and one that its config's time ends has not.
	outOfOwnTime := sessionTime == 0 && l.budget.spent()
	h.Checkpoint.Finished = ctx.Err() == nil && (outOfOwnTime || !l.anyWanted())

	err = h.WriteResults()
	if err != nil {
		return err
	}
	err = l.save()
	if err != nil {
		return err
	}
	l.dropChecks()
	return nil
}

// secondsUsed returns how much of the config's time earlier sessions have used.
func (h *Hunt) secondsUsed() float64 {
	getsTimeAgain := h.renew && h.Checkpoint.Finished && h.search.sessionTime == 0
	if getsTimeAgain {
		return 0
	}
	return h.Checkpoint.Seconds
}

// ErrNoProgress is the reason why a Slurm task is not requeued.
var ErrNoProgress = errors.New("this task made no progress within its time limit, so it is not requeued: " +
	"it finished no round and saved no part of a check, so the next would get no further. " +
	"Submit it again with a longer --time")

// Requeue puts the Slurm task back in the queue, unless its next session would fare no better.
func (h *Hunt) Requeue() error {
	if !h.progressed && !h.checks.Advanced() {
		return ErrNoProgress
	}
	h.search.meter.Note("the time limit is near: requeueing")
	return slurm.Requeue()
}

// Close ends the plugins, and gives up the folder.
func (h *Hunt) Close() {
	h.search.Close()
	h.folder.Close()
}

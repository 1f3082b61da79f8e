package hunt

import (
	"context"
	"fmt"
	"slices"
	"time"

	"polarsearch/core/immunity"
	"polarsearch/host/internal/run/ledger"
	"polarsearch/host/internal/run/process"
	"polarsearch/host/internal/run/store"
)

// A Trial runs the walkers of one strategy in turn, until the host and the plugin together have
// used some processor time. Nothing is stored.
//
// The time covers the checks of the loop. It does not cover the full checks, which a search puts
// off too, and which can take far longer than the whole trial.
type Trial struct {
	// Strategy is an index into the config's strategies.
	Strategy int
	Seed     int64
	CPU      time.Duration
	// Target is the nonlinearity whose time is wanted, or zero.
	Target int
	// FullCheck bounds the full checks.
	FullCheck immunity.Options
}

// A Gain is a new best nonlinearity, by a function that meets the requirements in full.
type Gain struct {
	Nonlinearity int `json:"nonlinearity"`
	// Seconds is the processor time by the end of the round.
	Seconds float64 `json:"seconds"`
	// Round is that of the walker which made the gain.
	Round int64 `json:"round"`
}

// A TrialResult is what a trial has found within its time.
type TrialResult struct {
	// Gains rise to the trial's best. Where the loop's check leaves functions open, only those that
	// the statistics need have been checked and are listed: the best, and the first at the target.
	Gains []Gain
	// NoRoundFits is set if even the first round ended past the time.
	NoRoundFits bool
	// Unchecked is set if a better function than the gains could not be checked for lack of memory.
	Unchecked bool
}

// Try runs a trial.
func (s *Search) Try(ctx context.Context, trial Trial) (TrialResult, error) {
	a, err := s.attempt(ctx, trial, false)
	if err != nil {
		return TrialResult{}, err
	}

	// A refused function may have hidden good ones, as in a search. So the trial is played again.
	if slices.ContainsFunc(a.ledger.Entries(), (*ledger.Entry).Refused) {
		a, err = s.attempt(ctx, trial, true)
		if err != nil {
			return TrialResult{}, err
		}
	}
	return a.result(), nil
}

// An attempt is one playing of a trial.
type attempt struct {
	Trial
	search *Search
	ledger *ledger.Ledger
	// finds lists those of the rounds that ended in time, in the order in which they ended.
	finds  []timedFind
	rounds int
}

type timedFind struct {
	*ledger.Entry
	used time.Duration
}

// attempt plays a trial. With inFull each find gets the full check at once, and else afterwards.
func (s *Search) attempt(ctx context.Context, trial Trial, inFull bool) (*attempt, error) {
	a := &attempt{Trial: trial, search: s, ledger: ledger.New(0)}
	err := a.play(ctx, inFull)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", s.strategies[trial.Strategy].label, err)
	}
	if inFull {
		return a, nil
	}

	for _, e := range []*ledger.Entry{a.ledger.Best(), a.firstAtTarget()} {
		err := a.checkInFull(ctx, e)
		if err != nil {
			return nil, err
		}
	}
	return a, nil
}

func (a *attempt) play(ctx context.Context, inFull bool) error {
	watch, err := startStopwatch(a.search.strategies[a.Strategy].pool.Clock())
	if err != nil {
		return err
	}
	var full *fullCheck
	if inFull {
		full = &fullCheck{options: a.FullCheck, around: watch.without}
	}

	waiting := a.walkers()
	for len(waiting) > 0 {
		w := waiting[0]
		waiting = waiting[1:]

		t := turn{seed: a.Seed, walker: w, floor: a.ledger.Floor(w.Index, w.Round+1), fullCheck: full}
		p, err := a.search.playRound(ctx, t)
		if err != nil {
			return err
		}
		used, err := watch.read()
		if err != nil {
			return err
		}
		if used > a.CPU {
			return nil
		}

		a.rounds++
		if p.find != nil {
			a.ledger.Add(p.find)
			a.finds = append(a.finds, timedFind{Entry: p.find, used: used})
		}
		if !p.walker.Exhausted {
			waiting = append(waiting, p.walker)
		}
	}
	return nil
}

func (a *attempt) walkers() []store.Walker {
	var walkers []store.Walker
	for index := range a.search.Config.Walkers() {
		if strategy, _ := a.search.Config.StrategyOf(index); strategy == a.Strategy {
			walkers = append(walkers, store.Walker{Index: index})
		}
	}
	return walkers
}

// firstAtTarget returns the first find that reached the target, or nil.
func (a *attempt) firstAtTarget() *ledger.Entry {
	wanted := a.Target
	if best := a.ledger.Best(); wanted == 0 && best != nil {
		wanted = best.Nonlinearity() // The target will be the best of all trials, which may be this one's.
	}

	for _, f := range a.finds {
		if f.Nonlinearity() >= wanted {
			return f.Entry
		}
	}
	return nil
}

func (a *attempt) checkInFull(ctx context.Context, e *ledger.Entry) error {
	if e == nil {
		return nil
	}
	e = a.ledger.Current(e)
	if e.Refused() || a.passes(e) {
		return nil
	}

	checked, err := a.search.recheck(ctx, e, a.search.fullRequest(a.FullCheck), false)
	if err != nil {
		return err
	}
	a.ledger.Add(checked)
	return nil
}

func (a *attempt) passes(e *ledger.Entry) bool {
	return a.ledger.Current(e).Passes(a.search.Config.Require.Requirements())
}

func (a *attempt) result() TrialResult {
	result := TrialResult{NoRoundFits: a.rounds == 0}

	highest := 0
	for _, f := range a.finds {
		if a.passes(f.Entry) && f.Nonlinearity() > highest {
			highest = f.Nonlinearity()
			result.Gains = append(result.Gains, Gain{Nonlinearity: highest, Seconds: f.used.Seconds(), Round: f.Round})
		}
	}

	best := a.ledger.Best()
	result.Unchecked = best != nil && best.Nonlinearity() > highest
	return result
}

// A stopwatch counts the processor time of the host and of one plugin.
type stopwatch struct {
	clock process.Clock
	// zero is the clock's reading that stands for no time used.
	zero time.Duration
}

func startStopwatch(clock process.Clock) (*stopwatch, error) {
	watch := &stopwatch{clock: clock}
	now, err := watch.read()
	watch.zero = now
	return watch, err
}

func (w *stopwatch) read() (time.Duration, error) {
	now, err := w.clock.Read()
	if err != nil {
		return 0, fmt.Errorf("a process of its plugin ended, so its CPU time is not known: %w", err)
	}
	return now - w.zero, nil
}

// without runs some work whose time is not counted.
func (w *stopwatch) without(work func() error) error {
	before, err := w.read()
	if err != nil {
		return err
	}
	err = work()
	if err != nil {
		return err
	}
	after, err := w.read()
	if err != nil {
		return err
	}
	w.zero += after - before
	return nil
}

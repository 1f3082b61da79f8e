// Package report summarises a run as text, JSON, LaTeX or a page with plots.
package report

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"

	"polarsearch/core/family"
	"polarsearch/host/internal/run/history"
	"polarsearch/host/internal/run/ledger"
	"polarsearch/host/internal/run/records"
	"polarsearch/host/internal/run/store"
	"polarsearch/host/internal/run/verify"
	"polarsearch/host/internal/sys/version"
)

// topCount is the length of the list of best functions.
const topCount = 10

// A Summary is what a run has found so far.
type Summary struct {
	Format   int    `json:"format"`
	Version  string `json:"version"`
	Dir      string `json:"dir"`
	M        int    `json:"m"`
	N        int    `json:"n"`
	Family   string `json:"family"`
	Seed     int64  `json:"seed"`
	Finished bool   `json:"finished"`
	// Target is the config's, if it has one.
	Target int `json:"target,omitempty"`
	// Ceiling bounds the run's frames, and FamilyCeiling all frames, if the family has such a bound.
	Ceiling       int `json:"ceiling,omitempty"`
	FamilyCeiling int `json:"family_ceiling,omitempty"`

	Shards     *Shards     `json:"shards,omitempty"`
	Strategies []Strategy  `json:"strategies"`
	References []Reference `json:"references"`
	// Top lists the best functions, each once.
	Top []Found `json:"top"`
	// Frames ranks those of the run, if it has several, and keeps finds enough to tell.
	Frames []RankedFrame `json:"frames,omitempty"`
	// Best is nil if nothing has been accepted.
	Best *store.Result `json:"best"`
	// Nothing says why, if Best is nil.
	Nothing *Nothing `json:"nothing,omitempty"`
	// AfterGoal is a better function than Best, from a round after the goal was met.
	AfterGoal *store.Result `json:"after_goal,omitempty"`

	Standing Standing `json:"standing"`
	Advice   Advice   `json:"advice"`

	run *history.Run
	// ranked holds the entries that count, best first.
	ranked []*ledger.Entry
	// shown holds the entries whose figures the summary gives.
	shown []*ledger.Entry
}

// Shards says which parts of a split run are there.
type Shards struct {
	Count      int   `json:"count"`
	Missing    []int `json:"missing"`
	Unfinished []int `json:"unfinished"`
}

// A Strategy sums up the walkers of one strategy.
type Strategy struct {
	Name    string `json:"name"`
	Walkers int    `json:"walkers"`
	Best    *int   `json:"best"`
	// BestChecked is whether the function behind Best is known to meet all requirements.
	BestChecked bool `json:"best_checked"`
	// Rounds is the most that one walker has done.
	Rounds int64 `json:"rounds"`
	Steps  int64 `json:"steps"`
	// Seconds is the time spent in the strategy's calls.
	Seconds float64 `json:"seconds"`
	// Dropped is the cause, if the strategy failed for good.
	Dropped string `json:"dropped,omitempty"`
}

// A Found is one of the best functions.
type Found struct {
	ledger.Origin
	Nonlinearity int   `json:"nonlinearity"`
	Good         *bool `json:"good"`
	// Resilient and GoodResilient are as in a result.
	Resilient     bool  `json:"resilient,omitempty"`
	GoodResilient *bool `json:"good_resilient,omitempty"`
	// SHA256 is that of its hex, with a line break after it.
	SHA256 string `json:"sha256"`
}

// New summarises a run. What it takes from a log it recomputes, as far as that is cheap,
// and a figure that does not hold gives a *verify.MismatchError.
func New(ctx context.Context, run *history.Run) (*Summary, error) {
	s := &Summary{
		Format:   version.Format,
		Version:  version.Version,
		Dir:      run.Dir,
		M:        run.Config.M,
		N:        run.Config.N,
		Family:   run.Config.Space.Family,
		Seed:     run.Config.Seed,
		Finished: run.Checkpoint.Finished,
		Target:   run.Config.Target,
		Ceiling:  run.Ceiling(),
		run:      run,
		ranked:   run.Ledger.Ranked(),
	}
	s.addShards()
	s.addStrategies()
	s.addFrames()

	err := s.addFunctions()
	if err != nil {
		return nil, err
	}
	err = verify.Recompute(ctx, run, s.shown)
	if err != nil {
		return nil, err
	}

	s.FamilyCeiling, err = familyCeiling(ctx, run)
	if err != nil {
		return nil, err
	}
	s.References, err = references(ctx, s.N)
	if err != nil {
		return nil, err
	}

	if s.Best == nil {
		s.Nothing, err = s.explainNothing(ctx)
		if err != nil {
			return nil, err
		}
	}

	s.Standing = newStanding(s.outcome(), records.At(s.N))
	s.Advice = s.advice()
	return s, nil
}

func (s *Summary) addShards() {
	if !s.run.Merged {
		return
	}
	// The lists are never nil, so that JSON has [] and not null.
	s.Shards = &Shards{
		Count:      s.run.Header.Shard.Count,
		Missing:    append([]int{}, s.run.Missing...),
		Unfinished: append([]int{}, s.run.Unfinished...),
	}
}

func (s *Summary) addStrategies() {
	c := s.run.Config
	s.Strategies = make([]Strategy, len(c.Strategies))
	for index := range s.Strategies {
		s.Strategies[index].Name = c.Label(index)
	}

	for _, w := range s.run.Checkpoint.Walkers {
		index, _ := c.StrategyOf(w.Index)
		strategy := &s.Strategies[index]
		strategy.Walkers++
		strategy.Rounds = max(strategy.Rounds, w.Round)
		strategy.Steps += w.Steps
		strategy.Seconds += w.Seconds
		strategy.Dropped = max(strategy.Dropped, w.Dropped) // Any one cause will do.
	}

	for _, e := range s.ranked {
		index, _ := c.StrategyOf(e.Walker)
		strategy := &s.Strategies[index]
		if e.Walker != ledger.StartWalker && strategy.Best == nil {
			strategy.Best = e.Criteria.Nonlinearity
			strategy.BestChecked = s.run.Passes(e)
			s.shown = append(s.shown, e)
		}
	}
}

// addFunctions spells out the best function, a better one after the goal, and the list of the best.
func (s *Summary) addFunctions() (err error) {
	s.Best, err = s.run.Result(s.run.Ledger.Best())
	if err != nil {
		return err
	}
	afterGoal := s.run.Ledger.AfterGoal()
	s.AfterGoal, err = s.run.Result(afterGoal)
	if err != nil {
		return err
	}
	s.shown = append(s.shown, afterGoal)

	s.Top = []Found{}
	for _, e := range s.ranked {
		if len(s.Top) == topCount {
			break
		}
		m, err := history.MemberOf(s.run.Frames, e)
		if err != nil {
			return err
		}

		sum := fmt.Sprintf("%x", sha256.Sum256([]byte(m.Func.Hex()+"\n")))
		isRepeat := slices.ContainsFunc(s.Top, func(f Found) bool { return f.SHA256 == sum })
		if !isRepeat {
			s.Top = append(s.Top, Found{
				Origin:        e.Origin,
				Nonlinearity:  e.Nonlinearity(),
				Good:          e.Criteria.Good,
				Resilient:     e.Criteria.Resilient,
				GoodResilient: e.Criteria.GoodResilient,
				SHA256:        sum,
			})
			s.shown = append(s.shown, e)
		}
	}
	return nil
}

// familyCeiling returns the ceiling of all frames of the run's family, or zero if that is not known.
func familyCeiling(ctx context.Context, run *history.Run) (int, error) {
	if run.Ceiling() == 0 || run.Frames.WholeFamily() {
		return run.Ceiling(), nil
	}

	usual, err := family.Space{Family: run.Config.Space.Family, N: run.Config.N}.List(ctx, nil)
	if err != nil {
		return 0, err
	}
	if !usual.WholeFamily() {
		return 0, nil
	}
	ceiling, _ := usual.Ceiling()
	return ceiling, nil
}

// Failure returns an error if a search that has ended in order has failed all the same.
func (s *Summary) Failure() error {
	for _, strategy := range s.Strategies {
		if strategy.Dropped != "" {
			return fmt.Errorf("the strategy %s was dropped", strategy.Name)
		}
	}

	// A shard has no walkers if the run has more shards than walkers.
	hasWalkers := len(s.run.Checkpoint.Walkers) > 0
	switch {
	case s.Best != nil || !hasWalkers:
		return nil
	case s.Nothing.Cause == CauseNoRound:
		return errors.New("no round ended, so no function was tried against the requirements")
	}
	return errors.New("no function met the requirements")
}

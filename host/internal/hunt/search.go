// Package hunt runs a search: it advances the walkers, and judges what they send.
//
// Walkers share nothing, so each is a pure function of the config, its index and
// the rounds done. That makes a result independent of workers, shards and interruptions.
package hunt

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"polarsearch/host/internal/config"
	"polarsearch/host/internal/process"
	"polarsearch/host/internal/progress"
	"polarsearch/host/internal/store"
	"polarsearch/internal/suggest"
	"polarsearch/plugins/protocol"
)

// defaultTimeout is the time allowed for a round of the default length.
const defaultTimeout = time.Minute

// Builtins says how to start the built-in strategies: as Command, with the name added.
type Builtins struct{ Names, Command []string }

// A Search holds the strategies of a config, ready to be called.
type Search struct {
	config     *config.Config
	meter      *progress.Meter
	strategies []*strategy
	run        *store.Run
}

type strategy struct {
	label   string
	pool    *process.Pool
	version string
	task    *protocol.Task
	steps   int64
	timeout time.Duration
}

// NewSearch starts each strategy once, and checks the config against what it says of
// itself. It fills the config's parameters in with their defaults.
func NewSearch(ctx context.Context, c *config.Config, builtins Builtins, meter *progress.Meter) (*Search, error) {
	s := &Search{config: c, meter: meter}
	for i, given := range c.Strategies {
		label := store.Label(c, i)
		pool := &process.Pool{Command: given.Command, Dir: given.Dir, Show: func(line string) { meter.Note("%s: %s", label, line) }}
		if given.Command == nil {
			if !slices.Contains(builtins.Names, given.Name) {
				return nil, fmt.Errorf("%s: strategy[%d].name: %w. A strategy of your own needs a command", c.Path, i+1, suggest.Unknown("strategy", given.Name, builtins.Names))
			}
			pool.Command = append(slices.Clone(builtins.Command), given.Name)
		}
		s.strategies = append(s.strategies, &strategy{label: label, pool: pool, timeout: cmp.Or(given.Timeout, defaultTimeout)})
	}
	if err := s.each(ctx, s.describe); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// each calls fn for every strategy, and names the strategy in its errors.
func (s *Search) each(ctx context.Context, fn func(context.Context, *strategy, *config.Strategy) error) error {
	var problems []error
	for i, st := range s.strategies {
		if err := fn(ctx, st, &s.config.Strategies[i]); err != nil {
			problems = append(problems, fmt.Errorf("%s: strategy[%d] (%s): %w", s.config.Path, i+1, st.label, err))
		}
	}
	return cmp.Or(ctx.Err(), errors.Join(problems...))
}

func (s *Search) describe(ctx context.Context, st *strategy, given *config.Strategy) error {
	d, err := st.pool.Describe(ctx, st.timeout)
	if err != nil {
		return fmt.Errorf("command: %w", err)
	}
	if err := d.Serves(s.config.Space.Family); err != nil {
		return err
	}
	params, err := d.Resolve(given.Params)
	if err != nil {
		return err
	}
	r := s.config.Require
	st.version, st.task = d.GetVersion(), &protocol.Task{
		M: int32(s.config.M), Family: s.config.Space.Family, Params: params,
		Require: &protocol.Requirements{Oai: r.OAI, Degree: r.Degree, Faa: r.FAA},
	}
	given.Params = map[string]any{}
	for name, value := range params {
		given.Params[name] = value.Any()
	}
	return nil
}

// Prepare gives each strategy its task, and fills the config's steps in.
func (s *Search) Prepare(ctx context.Context, run *store.Run) error {
	frames, err := protocol.NewFrames(run.Frames)
	if err != nil {
		return err
	}
	s.run = run
	return s.each(ctx, func(ctx context.Context, st *strategy, given *config.Strategy) error {
		st.task.Frames = frames
		var plan *protocol.Plan
		err := st.pool.Call(ctx, st.timeout, func(ctx context.Context, c protocol.StrategyClient) (err error) {
			plan, err = c.Prepare(ctx, st.task)
			return err
		})
		switch {
		case err != nil:
			return err
		case plan.GetRefusal() != "":
			return fmt.Errorf("it refuses the task: %s", plan.GetRefusal())
		case plan.GetSteps() < 1 || plan.GetSteps() > config.MaxSteps:
			return fmt.Errorf("it planned %d steps a round; it must plan from 1 to %d", plan.GetSteps(), int64(config.MaxSteps))
		}
		given.Steps = cmp.Or(given.Steps, plan.GetSteps())
		if st.steps = given.Steps; given.Timeout == 0 {
			st.timeout *= time.Duration(min(max(st.steps/plan.GetSteps(), 1), 1<<20))
		}
		return nil
	})
}

// Close ends the plugins.
func (s *Search) Close() {
	var wg sync.WaitGroup
	for _, st := range s.strategies {
		wg.Go(st.pool.Close)
	}
	wg.Wait()
}

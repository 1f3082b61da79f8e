package hunt

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"polarsearch/core/family"
	"polarsearch/host/internal/run/config"
	"polarsearch/host/internal/run/process"
	"polarsearch/internal/suggest"
	"polarsearch/plugins/protocol"
)

const (
	// defaultTimeout is the time allowed for a round of the default length.
	defaultTimeout = time.Minute
	// maxTimeoutFactor keeps the timeout of a very long round from overflowing.
	maxTimeoutFactor = 1 << 20
)

// A strategy is one [[strategy]] of the config, with the processes that play its rounds.
type strategy struct {
	// given is the strategy's table in the config, into which its defaults are filled.
	given       *config.Strategy
	label       string
	pool        *process.Pool
	version     string
	description *protocol.Description
	// task is that of each round. taskWithTables is for Prepare, and for a process that lacks the frames or the tables.
	task, taskWithTables *protocol.Task
	timeout              time.Duration
}

// strategyOf returns the strategy that a walker follows.
func (s *Search) strategyOf(walker int) *strategy {
	index, _ := s.Config.StrategyOf(walker)
	return s.strategies[index]
}

// describeStrategies starts each strategy once, and checks the config against what it says of itself.
func (s *Search) describeStrategies(ctx context.Context, builtins Builtins) error {
	for index := range s.Config.Strategies {
		st, err := s.newStrategy(index, builtins)
		if err != nil {
			return err
		}
		s.strategies = append(s.strategies, st)
	}
	return s.eachStrategy(ctx, func(st *strategy) error { return st.describe(ctx, s.Config) })
}

func (s *Search) newStrategy(index int, builtins Builtins) (*strategy, error) {
	given := &s.Config.Strategies[index]
	label := s.Config.Label(index)
	pool := &process.Pool{
		Command: given.Command,
		Dir:     given.Dir,
		Show:    func(line string) { s.meter.Note("%s: %s", label, line) },
	}

	if isBuiltIn := given.Command == nil; isBuiltIn {
		if !slices.Contains(builtins.Names, given.Name) {
			unknown := suggest.Unknown("strategy", given.Name, builtins.Names)
			return nil, fmt.Errorf("%s: strategy[%d].name: %w. A strategy of your own needs a command",
				s.Config.Path, index+1, unknown)
		}
		pool.Command = append(slices.Clone(builtins.Command), given.Name)
		pool.Trusted = true
	}
	return &strategy{given: given, label: label, pool: pool, timeout: cmp.Or(given.Timeout, defaultTimeout)}, nil
}

// prepareStrategies gives each strategy the frames, and asks whether it takes the task.
func (s *Search) prepareStrategies(ctx context.Context) error {
	frames, err := protocol.NewFrames(s.Frames)
	if err != nil {
		return err
	}
	return s.eachStrategy(ctx, func(st *strategy) error { return st.prepare(ctx, frames, s.Frames.Tables()) })
}

// eachStrategy goes on after an error, so that the user learns of all the faults at once.
func (s *Search) eachStrategy(ctx context.Context, fn func(*strategy) error) error {
	var problems []error
	for index, st := range s.strategies {
		err := fn(st)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err != nil {
			problems = append(problems, fmt.Errorf("%s: strategy[%d] (%s): %w", s.Config.Path, index+1, st.label, err))
		}
	}
	return errors.Join(problems...)
}

// describe makes the strategy's task but for its frames, and fills the parameters' defaults in.
func (st *strategy) describe(ctx context.Context, c *config.Config) error {
	description, err := st.pool.Describe(ctx, st.timeout)
	if err != nil {
		return fmt.Errorf("command: %w", err)
	}
	err = description.Serves(c.Space.Family)
	if err != nil {
		return err
	}
	err = description.CheckKnows(c.Space.Family, c.N, c.Require.Requirements())
	if err != nil {
		return err
	}
	params, err := description.Resolve(st.given.Params)
	if err != nil {
		return err
	}

	st.version = description.GetVersion()
	st.description = description
	st.task = &protocol.Task{
		M:       int32(c.M),
		N:       int32(c.N),
		Family:  c.Space.Family,
		Params:  params,
		Require: protocol.NewRequirements(c.Require.Requirements()),
	}

	st.given.Params = map[string]any{}
	for name, value := range params {
		st.given.Params[name] = value.Any()
	}
	return nil
}

// prepare completes the task, and fills in the steps of a round unless the config gives them.
func (st *strategy) prepare(ctx context.Context, frames []*protocol.Frame, tables family.Tables) error {
	st.task.Frames = frames
	brief, err := st.task.Briefly(st.description)
	if err != nil {
		return err
	}
	st.taskWithTables, err = st.task.WithTables(tables)
	if err != nil {
		return err
	}
	st.task = brief

	var plan *protocol.Plan
	err = st.pool.Call(ctx, st.timeout, func(ctx context.Context, c protocol.StrategyClient) (err error) {
		plan, err = c.Prepare(ctx, st.taskWithTables)
		return err
	})
	if err != nil {
		return err
	}
	if plan.GetRefusal() != "" {
		return fmt.Errorf("it refuses the task: %s", plan.GetRefusal())
	}
	usualSteps := plan.GetSteps()
	if usualSteps < 1 || usualSteps > config.MaxSteps {
		return fmt.Errorf("it planned %d steps a round; it must plan from 1 to %d", usualSteps, int64(config.MaxSteps))
	}

	st.given.Steps = cmp.Or(st.given.Steps, usualSteps)

	// A longer round gets more time. A built-in strategy needs none, as only its idle time counts.
	if st.given.Timeout == 0 && !st.pool.Trusted {
		factor := min(max(st.given.Steps/usualSteps, 1), maxTimeoutFactor)
		st.timeout *= time.Duration(factor)
	}
	return nil
}

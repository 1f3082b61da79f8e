package hunt

import (
	"context"
	"errors"
	"io/fs"
	"sync"
	"time"

	"polarsearch/core/family"
	"polarsearch/core/immunity"
	"polarsearch/host/internal/run/config"
	"polarsearch/host/internal/run/store"
	"polarsearch/host/internal/sys/progress"
)

// A Setup says which search to run.
type Setup struct {
	// Config is the path of a config, or the name of a ready one.
	Config string
	// ConfigText, unless it is nil, is the config itself. Config then only names it in errors.
	ConfigText []byte
	// Seed, unless it is nil, takes the place of the config's.
	Seed *int64
	// Rounds, unless it is zero, takes the place of the config's.
	Rounds int64
	// Time, unless it is zero, limits this session in place of the config's time. If nothing else says how long
	// a new run is, it becomes the config's time.
	Time  time.Duration
	Shard store.Shard

	// Tables are known already. One that the config names by its hash is not read from its file.
	Tables family.Tables
	// Texts are known likewise, by their names.
	Texts map[string]string
	// MaxMemory, unless it is zero, bounds the work on the frames.
	MaxMemory int64

	Builtins Builtins
	Meter    *progress.Meter
}

// Builtins says how to start the built-in strategies: as Command, with one of the Names added.
type Builtins struct {
	Names   []string
	Command []string
}

// A Search is a plan with its strategies, ready to be called. Close it after use.
type Search struct {
	*store.Plan

	meter      *progress.Meter
	strategies []*strategy
	// sessionTime, unless it is zero, limits this session in place of the config's time.
	sessionTime time.Duration

	// memory is entered for each check of a candidate.
	memory gate
}

// Prepare reads a config, starts its strategies, and plans a new run. It writes no file.
func Prepare(ctx context.Context, setup Setup) (*Search, error) {
	return prepare(ctx, setup, setup.planFrames)
}

func prepare(ctx context.Context, setup Setup, makeFrames framer) (*Search, error) {
	c, err := loadConfig(setup)
	if err != nil {
		return nil, err
	}
	if setup.Seed != nil {
		c.Seed = *setup.Seed
	}
	timeIsFlag := setup.Rounds == 0 && c.TakeTime(setup.Time)
	if timeIsFlag {
		setup.Time = 0
	}
	for _, warning := range c.Warnings {
		setup.Meter.Warn("warning: %s", warning)
	}

	plan := &store.Plan{Config: c, Header: store.Header{Shard: setup.Shard, TimeIsFlag: timeIsFlag}}
	s, err := newSearch(ctx, setup, plan, makeFrames)
	if err != nil {
		return nil, err
	}

	// Only now does the config hold every default, since the strategies have filled theirs in.
	s.Header.Config, err = s.ResolvedConfig()
	if err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// prepareStored starts the strategies of a run that was planned before.
func prepareStored(ctx context.Context, setup Setup, plan *store.Plan) (*Search, error) {
	return newSearch(ctx, setup, plan, prepareStoredFrames)
}

func prepareStoredFrames(ctx context.Context, p *store.Plan, progress func(done float64)) error {
	err := p.Frames.Prepare(ctx, progress)
	if err != nil {
		return err
	}

	// The plugins get the obstructions from the host, so that each need not work them out. They fitted
	// in memory when the run began, and the search cannot go on without them, so no limit is set.
	options := immunity.Options{Progress: func(_ string, done float64) { progress(done) }}
	return p.Frames.Survey(ctx, p.Config.Require.Requirements(), options)
}

func loadConfig(setup Setup) (*config.Config, error) {
	if setup.ConfigText != nil {
		return config.Parse(setup.Config, setup.ConfigText)
	}

	if ready := config.Ready(setup.Config); ready != nil {
		setup.Meter.Note("there is no file %s, so the program's own config of that name is used", setup.Config)
		return config.Parse(setup.Config, ready)
	}

	c, err := config.Load(setup.Config)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, config.NotFound(setup.Config)
	}
	return c, err
}

// A framer makes the frames of a plan ready for use, and reports the share that it has done.
type framer func(ctx context.Context, p *store.Plan, progress func(done float64)) error

func newSearch(ctx context.Context, setup Setup, plan *store.Plan, makeFrames framer) (*Search, error) {
	// The time of a flag only stood in for an end, which the rounds now give.
	if setup.Rounds > 0 && plan.Config.Rounds == 0 && plan.Header.TimeIsFlag {
		plan.Config.Time = 0
	}
	if setup.Rounds > 0 {
		plan.Config.Rounds = setup.Rounds
	}

	s := &Search{Plan: plan, meter: setup.Meter, sessionTime: setup.Time, memory: newGate(setup.MaxMemory)}
	err := s.launch(ctx, setup.Builtins, makeFrames)
	if err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// launch asks the strategies about the config before it turns to the frames, which can take minutes.
func (s *Search) launch(ctx context.Context, builtins Builtins, makeFrames framer) error {
	s.meter.Step("starting the strategies", 0)
	err := s.describeStrategies(ctx, builtins)
	if err != nil {
		return err
	}

	showFrames := func(done float64) { s.meter.Step("working out the frames", done) }
	showFrames(0)
	err = makeFrames(ctx, s.Plan, showFrames)
	if err != nil {
		return err
	}
	fillInFinds(s.Plan)

	s.meter.Step("preparing the strategies", 0)
	return s.prepareStrategies(ctx)
}

// Close ends the plugins.
func (s *Search) Close() { s.stopPlugins() }

// stopPlugins ends their processes. A later round launches new ones.
func (s *Search) stopPlugins() {
	var closing sync.WaitGroup
	for _, st := range s.strategies {
		closing.Go(st.pool.Close)
	}
	closing.Wait()
}

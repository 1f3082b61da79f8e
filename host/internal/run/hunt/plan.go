package hunt

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"polarsearch/core/family"
	"polarsearch/host/internal/run/config"
	"polarsearch/host/internal/run/store"
)

// planFrames works out the frames of a new run from its config, and its start.
func (setup Setup) planFrames(ctx context.Context, p *store.Plan, progress func(done float64)) error {
	c := p.Config
	space, err := setup.loadTables(ctx, p)
	if err != nil {
		return err
	}
	space.MaxMemory = setup.MaxMemory

	start, err := readStart(c, setup.Meter)
	if err != nil {
		return fmt.Errorf("%s: start: %w", c.Path, err)
	}

	frames, err := space.List(ctx, progress)
	if bad, ok := errors.AsType[*family.SpecError](err); ok {
		if source := c.Sources[bad.Key]; source.IsText {
			bad.Cause = source.File + ": " + bad.Cause
		}
		return fmt.Errorf("%s: family.%w", c.Path, bad)
	}
	if err != nil {
		return err
	}

	frames = frames.WithTables(space.Known)

	if start != nil {
		p.Header.Start = new(family.Candidate)
		frames, *p.Header.Start, err = start.place(ctx, frames)
		if err != nil {
			return fmt.Errorf("%s: start: %s: %w", c.Path, c.Start, err)
		}
	}
	p.Frames = frames
	p.Header.Frames = frames.Specs()

	setup.warnOfGoodBase(p)
	return setup.warnOfDoubt(ctx, p)
}

// usualFinds is how many finds a walker keeps in a user's own frames.
const usualFinds = 16

// fillInFinds gives the default to a config that does not say how many finds to keep. Of a space that is new,
// a user wants to know more than its best function. Each find costs a check, so that holds only where those are quick.
func fillInFinds(p *store.Plan) {
	c := p.Config
	asked := c.Require.Requirements()
	checksAreQuick := c.N <= config.FullCheckN || !asked.NeedsAI() && !asked.NeedsFAA()
	if c.Finds == 0 && checksAreQuick && p.Frames.Specs()[0].Offers(asked).Has(family.Described) {
		c.Finds = usualFinds
	}
}

// warnOfGoodBase tells the user of a base that would be a find, in a run that may end below it since it lacks t = 0.
func (setup Setup) warnOfGoodBase(p *store.Plan) {
	if slices.ContainsFunc(p.Frames.Specs(), func(spec family.Spec) bool { return spec.T == 0 }) {
		return
	}

	seen := map[family.Spec]bool{}
	for _, spec := range p.Frames.Specs() {
		spec.T = 0
		if !spec.Offers(p.Config.Require.Requirements()).Has(family.GivenBase) || seen[spec] {
			continue
		}
		seen[spec] = true

		// There is no such frame unless the base is balanced as it is.
		unchanged, err := p.Frames.Tables().NewFrame(spec)
		if err != nil || !unchanged.Admits(nil, p.Config.Require.Requirements()) {
			continue
		}
		const warning = "warning: with linear = %d the base itself has no known fault, and nonlinearity %d. " +
			"The result may be lower, unless t lists 0"
		setup.Meter.Warn(warning, spec.Linear, unchanged.Func(nil).Nonlinearity())
		return
	}
}

// warnOfDoubt tells the user before the search begins if it is known to be hopeless, or nearly so.
func (setup Setup) warnOfDoubt(ctx context.Context, p *store.Plan) error {
	outlook, err := p.Config.Space.Outlook(ctx, p.Frames)
	if err != nil {
		return err
	}
	if outlook.Doubt != "" {
		setup.Meter.Warn("warning: %s. To change that, %s.", outlook.Doubt, outlook.Remedy)
	}
	return nil
}

// StoredPlan returns the plan that a shard is to go on with. A shard that has not begun
// takes that of another.
func StoredPlan(dir string, shard store.Shard) (*store.Plan, error) {
	shards, err := store.Shards(dir)
	if err != nil {
		return nil, err
	}

	source := shards[0]
	if slices.Contains(shards, shard) {
		source = shard
	} else if !shard.Split() {
		return nil, fmt.Errorf("%s: it holds a run in %d shards; resume each with --shard I/%[2]d", dir, source.Count)
	}

	plan, err := store.ReadPlan(source.Path(dir))
	if err != nil {
		return nil, err
	}
	if shard.Split() {
		plan.Header.Shard = shard
	}

	plan.Config, err = currentConfig(source.Path(dir), plan.Config)
	if err != nil {
		return nil, err
	}
	return plan, nil
}

// currentConfig returns the config in a run's folder, where the user may have moved a command or
// changed a timeout. Without that file it is the config that the run began with.
func currentConfig(dir string, original *config.Config) (*config.Config, error) {
	path := filepath.Join(dir, store.ConfigFile)
	if !store.Exists(path) {
		return original, nil
	}

	current, err := config.Load(path)
	if err != nil {
		return nil, err
	}
	if !current.SameSearch(original) {
		return nil, fmt.Errorf("%s: it is another config than the run began with; "+
			"only rounds, time, finish, command, dir and timeout may change. Undo the change, or remove the file", path)
	}
	return current, nil
}

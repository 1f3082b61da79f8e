package hunt

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/construct"
	"polarsearch/core/family"
	"polarsearch/host/internal/function/constructions"
	"polarsearch/host/internal/run/config"
	"polarsearch/host/internal/run/store"
	"polarsearch/host/internal/sys/text"
)

// loadTables reads or builds the functions that a config names, and pins the config to them.
// It returns the config's space with those functions in it.
func (setup Setup) loadTables(ctx context.Context, c *config.Config) (family.Space, error) {
	space := c.Space
	space.Known = setup.Tables

	for _, key := range slices.Sorted(maps.Keys(c.Sources)) {
		f, err := setup.loadTable(ctx, c.Sources[key], c.N)
		if err != nil {
			return space, fmt.Errorf("%s: family.%s: %w", c.Path, key, err)
		}
		err = space.Set(key, f)
		if err != nil {
			return space, fmt.Errorf("%s: family.%w", c.Path, err)
		}

		c.Pin(key, family.TableName(f))
		space.Known = space.Known.Join(family.NewTables(f))
	}
	return space, nil
}

func (setup Setup) loadTable(ctx context.Context, source config.Source, n int) (*boolfn.Func, error) {
	if known := setup.Tables.Get(source.SHA256); known != nil {
		return known, nil
	}

	var f *boolfn.Func
	var err error
	name := source.File
	if source.Construct == "" {
		f, err = readFunction(source.File, n, setup.Meter)
	} else {
		name = source.Construct
		f, err = build(ctx, source, n)
	}
	if err != nil {
		return nil, err
	}

	if f.N() != n {
		return nil, fmt.Errorf("%s has %s, and this config searches functions of %d; set n = %d, or name another function",
			name, text.Count(f.N(), "variable"), n, f.N())
	}
	if actual := family.TableName(f); source.SHA256 != "" && actual != source.SHA256 {
		return nil, fmt.Errorf("%s is another function than the config names: its SHA-256 is %s. "+
			"Restore it, or leave out sha256 to search from it as it is", name, actual)
	}
	return f, nil
}

// build returns the construction that a source names.
func build(ctx context.Context, source config.Source, n int) (*boolfn.Func, error) {
	chosen, err := constructions.Find(source.Construct)
	if err != nil {
		return nil, err
	}
	err = chosen.CheckN(n)
	if err != nil {
		return nil, err
	}

	settings := source.Settings
	settings.N = n
	if source.Best {
		settings.Generator, _, _, err = construct.BestCarletFengN(ctx, n)
		if err != nil {
			return nil, err
		}
	}
	return chosen.Build(settings)
}

// keepTables plans a shard that has begun, whose command is given again. It goes on with the tables
// and the start that it has stored, whatever has become of the user's files. Any other
// change to the config is refused when the folder is opened.
func (setup Setup) keepTables(begun *store.Plan) framer {
	return func(ctx context.Context, p *store.Plan, progress func(float64)) error {
		for _, key := range slices.Sorted(maps.Keys(p.Config.Sources)) {
			stored := begun.Config.Sources[key].SHA256
			err := setup.pinToStored(ctx, p.Config, key, stored)
			if err != nil {
				return err
			}
		}

		p.Header.Start = begun.Header.Start
		p.Header.Frames = begun.Header.Frames
		p.Frames = begun.Frames
		return prepareStoredFrames(ctx, p, progress)
	}
}

// pinToStored ties a key to the table that the shard has stored, and warns if its file has changed since.
func (setup Setup) pinToStored(ctx context.Context, c *config.Config, key, stored string) error {
	source := c.Sources[key]
	if source.SHA256 != "" || stored == "" {
		return nil // The config itself says which table it means.
	}

	f, err := setup.loadTable(ctx, source, c.N)
	if source.Construct != "" {
		// A construction cannot have changed, so another function means another config.
		if err != nil {
			return fmt.Errorf("%s: family.%s: %w", c.Path, key, err)
		}
		c.Pin(key, family.TableName(f))
		return nil
	}

	if err != nil || family.TableName(f) != stored {
		setup.Meter.Warn("%s is gone or has changed, so the shard goes on with the %s that it began with", source.File, key)
	}
	c.Pin(key, stored)
	return nil
}

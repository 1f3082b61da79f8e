package hunt

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/core/construct"
	"polarsearch/core/family"
	"polarsearch/host/internal/function/constructions"
	"polarsearch/host/internal/run/config"
	"polarsearch/host/internal/run/store"
	"polarsearch/host/internal/sys/text"
)

// loadTables reads or builds the functions and the texts that a plan's config names, and pins the config to them.
// It returns the config's space with those in it.
func (setup Setup) loadTables(ctx context.Context, p *store.Plan) (family.Space, error) {
	c := p.Config
	space := c.Space
	space.Known = setup.Tables
	p.Texts = map[string]string{}

	for _, key := range slices.Sorted(maps.Keys(c.Sources)) {
		value, name, err := setup.load(ctx, c.Sources[key], c.N)
		if err != nil {
			return space, fmt.Errorf("%s: family.%s: %w", c.Path, key, err)
		}
		err = space.Set(key, value)
		if err != nil {
			return space, fmt.Errorf("%s: family.%w", c.Path, err)
		}
		c.Pin(key, name)

		switch value := value.(type) {
		case *boolfn.Func:
			space.Known = space.Known.Join(family.NewTables(value))
		case string:
			p.Texts[name] = value
		}
	}
	return space, nil
}

// load returns the function or the text that a source gives, and the name of that.
func (setup Setup) load(ctx context.Context, source config.Source, n int) (value any, name string, err error) {
	if source.IsText {
		content, err := setup.loadText(source)
		return content, config.TextName(content), err
	}

	f, err := setup.loadTable(ctx, source, n)
	if err != nil {
		return nil, "", err
	}
	return f, family.TableName(f), nil
}

func (setup Setup) loadText(source config.Source) (string, error) {
	if known, ok := setup.Texts[source.SHA256]; ok {
		return known, nil
	}
	data, err := text.ReadFile(source.File, config.MaxTextBytes)
	if err != nil {
		return "", err
	}

	// A lone carriage return ends a line too. JSON allows none within a string.
	content := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(data))
	if actual := config.TextName(content); source.SHA256 != "" && actual != source.SHA256 {
		return "", fmt.Errorf("%s is another file than the config names: its SHA-256 is %s. "+
			"Restore it, or leave out sha256 to search it as it is", source.File, actual)
	}
	return content, nil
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

	_, name, err := setup.load(ctx, source, c.N)
	if source.Construct != "" {
		// A construction cannot have changed, so another function means another config.
		if err != nil {
			return fmt.Errorf("%s: family.%s: %w", c.Path, key, err)
		}
		c.Pin(key, name)
		return nil
	}

	if err != nil || name != stored {
		setup.Meter.Warn("%s is gone or has changed, so the shard goes on with the %s that it began with", source.File, key)
	}
	c.Pin(key, stored)
	return nil
}

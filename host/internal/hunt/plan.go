package hunt

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"polarsearch/core/family"
	"polarsearch/host/internal/config"
	"polarsearch/host/internal/store"
)

// Plan works out the frames of a new run, and its start.
func Plan(ctx context.Context, c *config.Config, shard store.Shard) (*store.Run, error) {
	var start *store.Result
	if c.Start != "" {
		var err error
		if start, err = readStart(c); err != nil {
			return nil, fmt.Errorf("%s: start: %w", c.Path, err)
		}
	}
	frames, err := c.Space.Frames(ctx)
	if bad, ok := errors.AsType[*family.SpecError](err); ok {
		return nil, fmt.Errorf("%s: family.%w", c.Path, bad)
	} else if err != nil {
		return nil, err
	}
	h := store.Header{Shard: shard, Frames: frames}
	if start != nil {
		if !slices.Contains(frames, start.Frame) {
			h.Frames = append(frames, start.Frame)
		}
		h.Start = &family.Candidate{Frame: slices.Index(h.Frames, start.Frame), Points: start.Points.Sorted()}
	}
	return &store.Run{Header: h, Config: c, Frames: family.NewList(h.Frames)}, nil
}

// readStart reads a result, the result beside a .hex file, or the best of a run's folder.
func readStart(c *config.Config) (start *store.Result, err error) {
	if info, _ := os.Stat(c.Start); info != nil && info.IsDir() {
		var run *store.Run
		if run, err = store.Read(c.Start); err == nil {
			start, err = run.Best()
		}
	} else if filepath.Ext(c.Start) == ".hex" {
		start, err = store.ReadResult(c.Start[:len(c.Start)-3] + "json")
	} else {
		start, err = store.ReadResult(c.Start)
	}
	switch {
	case err != nil:
		return nil, fmt.Errorf("%w; give a run's folder, its %s, or a record", err, store.BestFile)
	case start == nil:
		return nil, fmt.Errorf("the run in %s has found nothing", c.Start)
	case start.Frame.M != c.M || start.Frame.Family != c.Space.Family:
		return nil, fmt.Errorf("%s is of the %s family at m = %d, and this config searches %s at m = %d; make them the same",
			c.Start, start.Frame.Family, start.Frame.M, c.Space.Family, c.M)
	}
	if err := start.CheckMember(); err != nil {
		return nil, fmt.Errorf("%s: %w", c.Start, err)
	}
	return start, nil
}

// Reopen returns the run that a shard is to go on with. Its config is the one in the
// shard's folder, where the user may have moved a command or changed a timeout.
func Reopen(dir string, shard store.Shard) (*store.Run, error) {
	shards, err := store.Shards(dir)
	if err != nil {
		return nil, err
	}
	from := shards[0]
	if slices.Contains(shards, shard) {
		from = shard
	} else if shard.Count == 0 {
		return nil, fmt.Errorf("%s: it holds a run in %d shards; resume each with --shard I/%[2]d", dir, from.Count)
	}
	run, err := store.ReadHeader(from.Path(dir))
	if err != nil {
		return nil, err
	}
	if shard.Count > 0 {
		run.Header.Shard = shard
	}
	path := filepath.Join(run.Dir, store.ConfigFile)
	if _, err := os.Stat(path); err != nil {
		return run, nil
	}
	current, err := config.Load(path)
	if err != nil {
		return nil, err
	}
	if !current.SameSearch(run.Config) {
		return nil, fmt.Errorf("%s: it is another config than the run began with; only rounds, time, finish, command, dir and timeout may change. Undo the change, or remove the file", path)
	}
	run.Config = current
	return run, nil
}

package hunt

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
	"polarsearch/host/internal/run/config"
	"polarsearch/host/internal/run/history"
	"polarsearch/host/internal/run/store"
	"polarsearch/host/internal/sys/progress"
	"polarsearch/host/internal/sys/text"
)

// A start is the function that a config's walkers begin from.
type start struct {
	f *boolfn.Func
	// result, unless it is nil, names a frame of the config's family that has the function.
	result *store.Result
	// otherFamily is set if the function comes from a result that another family has found.
	otherFamily string
}

// readStart returns the start of a config, or nil if it names none.
func readStart(c *config.Config, meter *progress.Meter) (*start, error) {
	if c.Start == "" {
		return nil, nil
	}
	result, err := readResultAt(c.Start)
	if err != nil {
		return nil, err
	}
	if result == nil {
		return readBareStart(c, meter)
	}

	if n := result.Frame.Variables(); n != c.N {
		return nil, fmt.Errorf("%s is of the %s family at %s, and this config searches %s at %s; make them the same",
			c.Start, result.Frame.Family, config.SizeWords(n), c.Space.Family, config.SizeWords(c.N))
	}
	frame, err := result.CheckedFrame()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.Start, err)
	}
	f, err := boolfn.ParseHex(result.Hex)
	if err != nil {
		return nil, fmt.Errorf("%s: hex: %w", c.Start, err)
	}

	if result.Frame.Family != c.Space.Family {
		return &start{f: f, otherFamily: result.Frame.Family}, nil
	}

	// The walkers would begin in the start's frame.
	wantsResiliency := c.Require.Requirements().Resiliency() > 0
	if wantsResiliency && !frame.MayBeResilient() {
		const cause = "%s: a search cannot reach resiliency in its frame (%s), which changes orbits or too few inputs; " +
			"drop start, or search near it with `search improve --resiliency 1`"
		return nil, fmt.Errorf(cause, c.Start, result.Frame.Words())
	}
	return &start{f: f, result: result}, nil
}

func readBareStart(c *config.Config, meter *progress.Meter) (*start, error) {
	f, err := readFunction(c.Start, c.N, meter)
	if err != nil {
		return nil, err
	}
	if f.N() != c.N {
		return nil, fmt.Errorf("%s has %s, and this config searches functions of %d; make them the same",
			c.Start, text.Count(f.N(), "variable"), c.N)
	}
	return &start{f: f}, nil
}

// place returns the start as a candidate, and the frames with its own among them.
func (s *start) place(ctx context.Context, frames *family.List) (*family.List, family.Candidate, error) {
	if s.result != nil {
		return s.addOwnFrame(frames)
	}

	candidate, err := frames.Find(ctx, s.f)
	if !errors.Is(err, family.ErrNoMember) {
		return frames, candidate, err
	}
	advice := "Give [family] the settings of a frame that has it"
	if s.otherFamily != "" {
		advice = fmt.Sprintf("Set the family's name to %q, which has found it", s.otherFamily)
	}
	return nil, candidate, fmt.Errorf("%w. %s, or search near it with `search improve`", err, advice)
}

func (s *start) addOwnFrame(frames *family.List) (*family.List, family.Candidate, error) {
	tables, err := s.result.ParseTables()
	if err != nil {
		return nil, family.Candidate{}, err
	}
	longer, index := frames.WithTables(tables).With(s.result.Frame)

	// Plugins are not told of the frames that change nothing, so those must stay at the end.
	place := index
	for place > 0 && !changesNothing(longer, index) && changesNothing(longer, place-1) {
		place--
	}
	if place != index {
		specs := slices.Insert(slices.Clone(frames.Specs()), place, s.result.Frame)
		longer = longer.Tables().NewList(specs)
	}
	return longer, family.Candidate{Frame: place, Points: s.result.Points.Sorted()}, nil
}

// readResultAt reads a result, the result beside a .hex file, or the best of a run's folder.
// It returns nil for any other file, which may still hold a bare function.
func readResultAt(path string) (*store.Result, error) {
	info, err := os.Stat(path)
	if err != nil {
		const advice = "give a function's file, a run's folder, its %s, or a record"
		return nil, fmt.Errorf("%w; "+advice, text.PathError(path, err), store.Best.JSON())
	}

	switch {
	case info.IsDir():
		return readBestOfRun(path)
	case store.HasEnding(path, ".hex"):
		return readResultOfTable(path)
	}
	return resultIn(path), nil
}

// resultIn returns nil unless a file holds a result. The fault of any other is for the reader of functions to word.
func resultIn(path string) *store.Result {
	result, err := store.ReadResult(path)
	if err != nil || result.Frame.Family == "" {
		return nil
	}
	return result
}

func readBestOfRun(dir string) (*store.Result, error) {
	run, err := history.Read(dir)
	if err != nil {
		return nil, err
	}
	best := run.Ledger.Best()
	if best == nil {
		return nil, fmt.Errorf("the run in %s has found nothing", dir)
	}
	return run.Result(best)
}

func readResultOfTable(path string) (*store.Result, error) {
	claims := store.Beside(path, ".json")
	if claims == nil {
		return nil, nil
	}
	result := resultIn(claims[0])
	if result == nil {
		return nil, nil
	}

	err := result.CheckTable(path)
	if err != nil {
		return nil, fmt.Errorf("%w than %s; name that file, or give this one another name", err, claims[0])
	}
	return result, nil
}

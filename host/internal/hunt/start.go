package hunt

import (
	"context"
	"fmt"
	"os"

	"polarsearch/host/internal/config"
	"polarsearch/host/internal/history"
	"polarsearch/host/internal/ledger"
	"polarsearch/host/internal/store"
	"polarsearch/host/internal/text"
)

// readStart returns the result that a config's walkers begin from, or nil if it names none.
func readStart(c *config.Config) (*store.Result, error) {
	if c.Start == "" {
		return nil, nil
	}
	start, err := readResultAt(c.Start)
	if err != nil {
		return nil, fmt.Errorf("%w; give a run's folder, its %s, or a record", err, store.Best.JSON())
	}

	if start.Frame.Variables() != c.N || start.Frame.Family != c.Space.Family {
		return nil, fmt.Errorf("%s is of the %s family at %s, and this config searches %s at %s; make them the same",
			c.Start, start.Frame.Family, config.SizeWords(start.Frame.Variables()), c.Space.Family, config.SizeWords(c.N))
	}
	err = start.CheckMember()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.Start, err)
	}
	return start, nil
}

// readResultAt reads a result, the result beside a .hex file, or the best of a run's folder.
func readResultAt(path string) (*store.Result, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, text.PathError(path, err)
	}

	switch {
	case info.IsDir():
		return readBestOfRun(path)
	case store.HasEnding(path, ".hex"):
		return readResultOfTable(path)
	}
	return store.ReadResult(path)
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
		return nil, fmt.Errorf("%s: it holds only a table, and a start needs the frame and the points of a result", path)
	}
	result, err := store.ReadResult(claims[0])
	if err != nil {
		return nil, err
	}

	err = result.CheckTable(path)
	if err != nil {
		return nil, fmt.Errorf("%w than %s", err, claims[0])
	}
	return result, nil
}

// admitStart enters the config's start as the find of round 0, unless it fails a requirement.
func (l *loop) admitStart(ctx context.Context) error {
	if l.Header.Start == nil {
		return nil
	}

	// This takes a moment at most, and a run that is stopped at once should still hold its start.
	entry, err := l.search.examine(context.WithoutCancel(ctx), *l.Header.Start, nil)
	if err != nil {
		return err
	}
	if entry.Refused() {
		l.meter.Warn("the walkers begin from a function that is not accepted itself: %s", entry.Refusal)
		return nil
	}

	entry.Origin = ledger.Origin{Strategy: "start", Walker: ledger.StartWalker}
	err = l.Enter(entry)
	if err != nil {
		return err
	}

	// The start is the floor of every walker. If it failed only at the end, all would have to play again.
	best := l.Ledger.Best()
	isUntested := best != nil && best.Walker == ledger.StartWalker && !best.Final && !l.Passes(best)
	if isUntested {
		return l.checkBest(ctx)
	}
	return nil
}

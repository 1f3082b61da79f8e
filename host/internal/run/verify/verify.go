// Package verify recomputes what records and runs claim. It starts no plugin.
package verify

import (
	"context"
	"errors"
	"os"

	"polarsearch/core/immunity"
	"polarsearch/host/internal/run/store"
	"polarsearch/host/internal/sys/progress"
	"polarsearch/host/internal/sys/text"
)

// A Verifier checks files, and tells Report of each.
type Verifier struct {
	// Quick leaves out the large rank computations past n = 16.
	Quick bool
	// The Checkpoint of the options is believed, so its folder must have passed CheckApart.
	immunity.Options
	// Watch, unless nil, follows the check of each function.
	Watch  progress.Watch
	Report func(*Outcome)
}

func (v *Verifier) effort() effort {
	e := effort{depth: everything, options: v.Options, watch: v.Watch}
	if v.Quick {
		e.depth = smallRanks
	}
	return e
}

// Path checks a record by any of its files, a run's folder, or a folder of records.
// The error is for what could not be checked at all.
func (v *Verifier) Path(ctx context.Context, path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return text.PathError(path, err)
	}
	if !info.IsDir() {
		return v.records(ctx, []string{path})
	}

	shards, err := store.Shards(path)
	if errors.Is(err, store.ErrNoRun) {
		return v.folderOfRecords(ctx, path)
	}
	if err != nil {
		return err
	}

	for _, shard := range shards {
		err := v.run(ctx, shard.Path(path))
		if err != nil {
			return err
		}
	}
	if shards[0].Split() {
		return v.merge(ctx, path)
	}
	return nil
}

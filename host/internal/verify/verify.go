// Package verify recomputes what records and runs claim. It starts no plugin.
package verify

import (
	"context"
	"errors"
	"os"

	"polarsearch/core/immunity"
	"polarsearch/host/internal/store"
	"polarsearch/host/internal/text"
)

// A Verifier checks files, and tells Report of each.
type Verifier struct {
	// Quick leaves out the large rank computations past n = 16.
	Quick bool
	immunity.Options
	Report func(*Outcome)
}

func (v *Verifier) depth() depth {
	if v.Quick {
		return smallRanks
	}
	return everything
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

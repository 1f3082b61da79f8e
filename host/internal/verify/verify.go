// Package verify recomputes what records and runs claim. It starts no plugin.
package verify

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"polarsearch/core/family"
	"polarsearch/core/immunity"
	"polarsearch/host/internal/config"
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

// Path checks a record by any of its files, a run's folder, or a folder of records.
// The error is for what could not be checked at all.
func (v *Verifier) Path(ctx context.Context, path string) error {
	info, err := os.Stat(path)
	if err != nil {
		return text.PathError(path, err)
	}
	if !info.IsDir() {
		_, err := v.record(ctx, claimsOf(path))
		return err
	}
	shards, err := store.Shards(path)
	if errors.Is(err, store.ErrNoRun) {
		return v.records(ctx, path)
	}
	for _, shard := range shards {
		if err == nil {
			err = v.run(ctx, shard.Path(path))
		}
	}
	if err != nil || shards[0].Count == 0 {
		return err
	}
	return v.merge(ctx, path)
}

// claimsOf returns the file of a record that holds its claims.
func claimsOf(path string) string {
	if extension := strings.ToLower(filepath.Ext(path)); extension == ".hex" || extension == ".toml" {
		return path[:len(path)-len(extension)] + ".json"
	}
	return path
}

// merge checks what only the shards together claim.
func (v *Verifier) merge(ctx context.Context, dir string) error {
	o := &Outcome{Path: dir}
	var best *store.Result
	run, err := store.Read(dir)
	if err == nil {
		o.Agreed = []string{"the shards are of one run"}
		best, err = run.Best()
		if run.Missing != nil {
			o.NotChecked = []string{fmt.Sprintf("%s that the folder lacks", text.Count(len(run.Missing), "shard"))}
		}
	}
	if err != nil {
		o.fail("%v", err)
	} else if best != nil && best.Optimal {
		if err := o.optimal(ctx, best, *best.Nonlinearity); err != nil {
			return err
		}
	}
	v.Report(o)
	return nil
}

func (v *Verifier) records(ctx context.Context, dir string) error {
	files, err := os.ReadDir(dir)
	if err != nil {
		return text.PathError(dir, err)
	}
	var paths []string
	for _, file := range files {
		if extension := strings.ToLower(filepath.Ext(file.Name())); extension == ".json" || extension == ".hex" {
			paths = append(paths, claimsOf(filepath.Join(dir, file.Name())))
		}
	}
	if paths == nil {
		return fmt.Errorf("%s: it holds no run and no record", dir)
	}
	slices.SortStableFunc(paths, func(a, b string) int { return len(a) - len(b) }) // n8 before n10
	for _, path := range slices.Compact(paths) {
		if _, err := v.record(ctx, path); err != nil {
			return err
		}
	}
	return nil
}

// record checks a result, and the .hex and .toml files of the same name where they exist.
func (v *Verifier) record(ctx context.Context, path string) (*store.Result, error) {
	o, stem := &Outcome{Path: path}, strings.TrimSuffix(path, filepath.Ext(path))
	r, err := store.ReadResult(o.Path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%w; it would hold the claims. For the criteria of a bare function, use `search eval`", err)
	} else if err != nil {
		o.fail("%v", err)
		v.Report(o)
		return nil, nil
	}
	if err := store.OnlyKnownKeys(path); err != nil {
		o.fail("it holds a claim that this release cannot check: %v", err)
	}
	if table, err := text.ReadFile(stem+".hex", 1<<27); err == nil && !bytes.EqualFold(bytes.Join(bytes.Fields(table), nil), []byte(r.Hex)) {
		o.fail("%s.hex holds another function", stem)
	} else if err != nil && !errors.Is(err, fs.ErrNotExist) {
		o.fail("%v", err)
	}
	if c, err := config.Load(stem + ".toml"); err == nil && (c.M != r.Frame.M || c.Seed != r.Seed || c.Space.Family != r.Frame.Family) {
		o.fail("%s.toml has another m, seed or family", stem)
	} else if err != nil && !errors.Is(err, fs.ErrNotExist) {
		o.fail("%v", err)
	}
	if err := v.result(ctx, o, r); err != nil {
		return nil, err
	}
	v.Report(o)
	return r, nil
}

// run checks the best function and every other entry of one folder.
func (v *Verifier) run(ctx context.Context, dir string) error {
	o := &Outcome{Path: filepath.Join(dir, store.LogFile)}
	run, err := store.Read(dir)
	if err != nil {
		o.fail("%v", err)
		v.Report(o)
		return nil
	}
	var stored *store.Result
	if _, err := os.Stat(filepath.Join(dir, store.BestFile)); err == nil {
		if stored, err = v.record(ctx, filepath.Join(dir, store.BestFile)); err != nil {
			return err
		}
	}
	if logged, err := run.Best(); err == nil && run.Checkpoint.Finished && !sameJSON(logged, stored) {
		o.fail("its best function is not the one in %s", store.BestFile)
	}
	for _, e := range run.Entries {
		m, err := e.Member(run.Frames)
		if err != nil {
			o.fail("%v", err)
			continue
		}
		if stored != nil && stored.Hex == m.Func.Hex() && sameJSON(e.Criteria, stored.Report) {
			continue
		}
		entry := &Outcome{}
		if err := v.criteria(ctx, entry, m.Func, e.Criteria, family.Requirements{}); err != nil {
			return err
		}
		for _, mismatch := range entry.Mismatches {
			o.fail("walker %d, round %d: %s", e.Walker, e.Round, mismatch)
		}
		o.NotChecked, o.LeftOut = append(o.NotChecked, entry.NotChecked...), append(o.LeftOut, entry.LeftOut...)
	}
	slices.Sort(o.NotChecked)
	o.NotChecked, o.Agreed = slices.Compact(o.NotChecked), []string{text.Count(len(run.Entries), "improvement")}
	v.Report(o)
	return nil
}

package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"polarsearch/core/family"
	"polarsearch/host/internal/config"
	"polarsearch/host/internal/text"
)

// MaxShards is the most shards that a run may have.
const MaxShards = config.MaxWalkers

// ErrNoRun is the error of a folder in which no run has begun.
var ErrNoRun = errors.New("it holds no run")

const shardPattern = "shard-%d-of-%d"

// Path returns the folder of the shard within a run's folder.
func (s Shard) Path(dir string) string {
	if s.Count == 0 {
		return dir
	}
	return filepath.Join(dir, fmt.Sprintf(shardPattern, s.Index, s.Count))
}

func exists(path ...string) bool {
	_, err := os.Lstat(filepath.Join(path...))
	return err == nil
}

// Shards lists the shards that have begun in a folder. A run that is not split,
// or the folder of one shard, gives the zero Shard.
func Shards(dir string) (shards []Shard, err error) {
	if exists(dir, HeaderFile) {
		return []Shard{{}}, nil
	}
	names, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: %w: there is no such folder", dir, ErrNoRun)
	} else if err != nil {
		return nil, text.PathError(dir, err)
	}
	for _, name := range names {
		var s Shard
		_, err := fmt.Sscanf(name.Name(), shardPattern, &s.Index, &s.Count)
		if err == nil && s.Index >= 0 && s.Index < s.Count && s.Count <= MaxShards && s.Path("") == name.Name() && exists(s.Path(dir), HeaderFile) {
			shards = append(shards, s)
		}
	}
	if len(shards) == 0 {
		return nil, fmt.Errorf("%s: %w: there is no %s in it or in a shard's folder", dir, ErrNoRun, HeaderFile)
	}
	slices.SortFunc(shards, func(a, b Shard) int { return a.Index - b.Index })
	return shards, nil
}

// ReadHeader returns a run with its header and config alone.
func ReadHeader(dir string) (*Run, error) {
	path, r := filepath.Join(dir, HeaderFile), &Run{Dir: dir}
	err := readJSON(path, &r.Header)
	if err != nil {
		return nil, err
	}
	if r.Config, err = config.Parse(path, []byte(r.Header.Config)); err != nil {
		return nil, err
	}
	if len(r.Header.Frames) == 0 || slices.ContainsFunc(r.Header.Frames, func(s family.Spec) bool { return s.M != r.Config.M }) {
		return nil, fmt.Errorf("%s: it is damaged: its frames do not fit its config", path)
	}
	r.Frames = family.NewList(r.Header.Frames)
	return r, nil
}

// readProgress adds a folder's checkpoint and log, and returns the length of the log's whole lines.
func (r *Run) readProgress(dir string) (Checkpoint, int64, error) {
	// In this order, the log of a live run is never behind the checkpoint.
	c, err := readCheckpoint(filepath.Join(dir, CheckpointFile))
	if err != nil {
		return c, 0, err
	}
	entries, length, err := readLog(filepath.Join(dir, LogFile))
	for _, e := range entries {
		r.add(e)
	}
	return c, length, err
}

// SameSearch reports whether two runs have the same walkers.
func (r *Run) SameSearch(other *Run) bool {
	a, b := r.Header, other.Header
	sameStart := a.Start == nil && b.Start == nil ||
		a.Start != nil && b.Start != nil && a.Start.Frame == b.Start.Frame && a.Start.Points.Equal(b.Start.Points)
	return sameStart && slices.Equal(a.Frames, b.Frames) && r.Config.SameSearch(other.Config)
}

// Read returns the run in a folder, with its shards merged. The run may still be going.
func Read(dir string) (*Run, error) {
	shards, err := Shards(dir)
	if err != nil {
		return nil, err
	}
	r, err := ReadHeader(shards[0].Path(dir))
	if err != nil {
		return nil, err
	}
	states := make([]*Checkpoint, max(shards[0].Count, 1))
	for _, s := range shards {
		part, err := ReadHeader(s.Path(dir))
		if err != nil {
			return nil, err
		}
		if s.Count != shards[0].Count || !r.SameSearch(part) {
			return nil, fmt.Errorf("%s and %s belong to different runs; move one of them away", r.Dir, part.Dir)
		}
		c, _, err := r.readProgress(part.Dir)
		if err != nil {
			return nil, err
		}
		for _, w := range c.Walkers {
			w.State, w.Verdicts = nil, nil
			r.Checkpoint.Walkers = append(r.Checkpoint.Walkers, w)
		}
		r.Checkpoint.Rounds = max(r.Checkpoint.Rounds, c.Rounds)
		states[s.Index] = &Checkpoint{Rounds: c.Rounds, Finished: c.Finished}
	}
	for i, c := range states {
		if c == nil {
			r.Missing = append(r.Missing, i)
		} else if !c.Finished || c.Rounds < r.Checkpoint.Rounds {
			r.Unfinished = append(r.Unfinished, i)
		}
	}
	r.Dir, r.Merged, r.Checkpoint.Finished = dir, shards[0].Count > 0, r.Missing == nil && r.Unfinished == nil
	return r, nil
}

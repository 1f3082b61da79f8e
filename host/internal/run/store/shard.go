package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"polarsearch/host/internal/run/config"
	"polarsearch/host/internal/sys/text"
)

// MaxShards is the most shards that a run may have.
const MaxShards = config.MaxWalkers

// ErrNoRun is the error of a folder in which no run has begun.
var ErrNoRun = errors.New("it holds no run")

const shardPattern = "shard-%d-of-%d"

// A Shard is share Index of Count. The zero Shard is a run that is not split.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

// Split reports whether s is a share of a run, and not a whole one.
func (s Shard) Split() bool { return s.Count > 0 }

// Has reports whether a walker is the shard's.
func (s Shard) Has(walker int) bool { return !s.Split() || walker%s.Count == s.Index }

// Path returns the folder of the shard within a run's folder.
func (s Shard) Path(dir string) string {
	if !s.Split() {
		return dir
	}
	return filepath.Join(dir, fmt.Sprintf(shardPattern, s.Index, s.Count))
}

func (s Shard) describe() string {
	if !s.Split() {
		return "a run without shards"
	}
	return "shard " + s.String()
}

// parseShardFolder returns the shard whose folder has exactly the given name.
func parseShardFolder(name string) (s Shard, ok bool) {
	_, err := fmt.Sscanf(name, shardPattern, &s.Index, &s.Count)
	if err != nil {
		return s, false
	}
	inRange := 0 <= s.Index && s.Index < s.Count && s.Count <= MaxShards
	return s, inRange && s.Path("") == name
}

// Shards lists the shards that have begun in a folder. A run that is not split,
// or the folder of one shard, gives the zero Shard.
func Shards(dir string) ([]Shard, error) {
	if Exists(dir, HeaderFile) {
		return []Shard{{}}, nil
	}

	files, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: %w: there is no such folder", dir, ErrNoRun)
	}
	if err != nil {
		return nil, text.PathError(dir, err)
	}

	var shards []Shard
	for _, file := range files {
		s, ok := parseShardFolder(file.Name())
		if ok && Exists(s.Path(dir), HeaderFile) {
			shards = append(shards, s)
		}
	}
	if len(shards) == 0 {
		return nil, fmt.Errorf("%s: %w: there is no %s in it or in a shard's folder", dir, ErrNoRun, HeaderFile)
	}

	slices.SortFunc(shards, func(a, b Shard) int { return a.Index - b.Index })
	return shards, nil
}

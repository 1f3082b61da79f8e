package verify

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"polarsearch/host/internal/run/store"
)

// CheckApart returns an error if a checkpoint's folder is a run's own, or lies within a run that one of
// the paths belongs to. What a run's folder says of its checks is a claim, and so cannot confirm any.
func CheckApart(checkpoint string, paths []string) error {
	var verified []os.FileInfo
	for _, path := range paths {
		// A path may be a run's folder, or a file or a shard's folder in it, or a file in that.
		for _, dir := range []string{path, filepath.Dir(resolved(path)), filepath.Dir(filepath.Dir(resolved(path)))} {
			if info, err := os.Stat(dir); err == nil && holdsRun(dir) {
				verified = append(verified, info)
			}
		}
	}

	// A link may lead into a run's folder, and one in a run's folder may lead out of it.
	absolute, err := filepath.Abs(checkpoint)
	if err != nil {
		return err
	}
	for _, dir := range []string{absolute, resolved(checkpoint)} {
		isRunsOwn := strings.EqualFold(filepath.Base(dir), store.ChecksFolder) && holdsRun(filepath.Dir(dir))
		if isRunsOwn || isWithin(dir, verified) {
			return fmt.Errorf("%s is part of a run's folder, and verify takes nothing there on trust; "+
				"name a folder outside it", checkpoint)
		}
	}
	return nil
}

func holdsRun(dir string) bool {
	_, err := store.Shards(dir)
	return err == nil
}

// resolved returns the absolute path without links, as far as it exists.
func resolved(path string) string {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return path
	}
	if target, err := filepath.EvalSymlinks(absolute); err == nil {
		return target
	}

	parent := filepath.Dir(absolute)
	if parent == absolute {
		return absolute
	}
	return filepath.Join(resolved(parent), filepath.Base(absolute))
}

// isWithin reports whether an absolute path is one of the folders, or below one.
func isWithin(path string, folders []os.FileInfo) bool {
	if info, err := os.Stat(path); err == nil {
		for _, folder := range folders {
			if os.SameFile(info, folder) {
				return true
			}
		}
	}
	parent := filepath.Dir(path)
	return parent != path && isWithin(parent, folders)
}

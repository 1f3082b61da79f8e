package store

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

	"polarsearch/host/internal/sys/disk"
)

// This file settles which run a folder is for, if processes with different plans start in it at once.
// Shards share no lock, and each would find the folder empty.
//
// Each process tries to create one file with its header, and only the first can. That file decides
// until a run has begun, and from then on the run's own header does. The file is removed only then.
// So all that find no run have read the same file.

// beginningFile is in a run's folder, and not in a shard's, until the first header is written.
const beginningFile = "beginning"

// agreeOnRun returns an error unless the run that is in dir, or is about to begin there, is the plan's.
func agreeOnRun(dir string, plan *Plan) error {
	if Exists(dir, HeaderFile) || Exists(plan.Header.Shard.Path(dir), HeaderFile) {
		return Fits(dir, plan)
	}

	header, err := plan.stampedHeader().encode()
	if err != nil {
		return err
	}
	err = disk.Create(filepath.Join(dir, beginningFile), header)
	if errors.Is(err, fs.ErrExist) {
		err = followFirst(dir, plan)
	} else if err != nil {
		return unwritable(dir, err)
	}

	// This is asked last, since the file may be gone or be a latecomer's once a run has begun.
	if hasBegun(dir) {
		return Fits(dir, plan)
	}
	return err
}

// followFirst returns an error unless the process that came first has the same run as the plan.
func followFirst(dir string, plan *Plan) error {
	path := filepath.Join(dir, beginningFile)
	first, err := readHeader(path)
	if err != nil {
		return err
	}
	if first.Header.Shard.Count != plan.Header.Shard.Count || !first.SameSearch(plan) {
		return fmt.Errorf("%s: a run of another config, seed or number of shards is beginning in it; "+
			"name another folder, or remove %s if that run has been stopped", dir, path)
	}
	return nil
}

// endBeginning removes the file of agreeOnRun if a run has begun. One that stays then does no harm.
func endBeginning(dir string) {
	if Exists(dir, beginningFile) && hasBegun(dir) {
		_ = disk.Remove(filepath.Join(dir, beginningFile))
	}
}

func hasBegun(dir string) bool {
	_, err := Shards(dir)
	return err == nil
}

package store

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"

	"polarsearch/host/internal/run/ledger"
	"polarsearch/host/internal/sys/disk"
	"polarsearch/host/internal/sys/strictjson"
	"polarsearch/host/internal/sys/text"
	"polarsearch/host/internal/sys/version"
)

// A Folder is that of a run, or of one shard, which this process alone may write.
type Folder struct {
	Dir string
	// Header is the one in the folder.
	Header Header
	// LockWarning is set if the lock cannot rule out that another process was running in the folder.
	LockWarning string

	lock  *flock.Flock
	owner *owner
	log   *logWriter
}

// Fresh returns an error unless a new run may begin in dir.
func Fresh(dir string) error {
	shards, _ := Shards(dir)
	if shards != nil {
		return fmt.Errorf("%s: it already holds a run; go on with `search --resume`, or name another folder", dir)
	}
	for _, name := range Files {
		if Exists(dir, name) {
			return fmt.Errorf("%s: a run would overwrite its %s; name another folder", dir, name)
		}
	}
	return nil
}

// Fits returns an error unless what dir holds already is part of the same run.
func Fits(dir string, plan *Plan) error {
	shards, err := Shards(dir)
	if err != nil {
		return nil // There is nothing yet, or making the folder will tell what is wrong.
	}

	want := plan.Header.Shard
	for _, other := range []string{shards[0].Path(dir), want.Path(dir)} {
		if !Exists(other, HeaderFile) {
			continue
		}
		stored, err := ReadPlan(other)
		if err != nil {
			return err
		}

		have := stored.Header.Shard
		isAnotherShardsFolder := other == dir && have != want
		if have.Count != want.Count || isAnotherShardsFolder {
			return fmt.Errorf("%s: it holds %s, not %s; name another folder", other, have.describe(), want.describe())
		}
		if !stored.SameSearch(plan) {
			return fmt.Errorf("%s: it holds a run of another config or seed; "+
				"name another folder, or use the config that it began with", other)
		}
	}
	return nil
}

// Open takes the folder of the plan's shard within dir, and begins the run there. If resume is
// set, the folder may hold that run already, and dir may be the shard's folder itself.
func Open(dir string, plan *Plan, resume bool) (*Folder, error) {
	err := makeFolder(dir)
	if err != nil {
		return nil, err
	}
	defer endBeginning(dir)
	err = agreeOnRun(dir, plan)
	if err != nil {
		return nil, err
	}

	f := &Folder{Dir: plan.Header.Shard.Path(dir)}
	if resume && Exists(dir, HeaderFile) {
		f.Dir = dir
	}
	err = makeFolder(f.Dir)
	if err != nil {
		return nil, err
	}
	err = f.acquire()
	if err != nil {
		return nil, err
	}

	err = f.enter(plan, resume)
	if err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

func makeFolder(dir string) error {
	err := os.MkdirAll(dir, 0o777)
	if err != nil {
		return fmt.Errorf("%w; --out names another folder", text.PathError(dir+": cannot make the folder", err))
	}
	return nil
}

// unwritable words the error of a file that could not be made in dir.
func unwritable(dir string, err error) error {
	cause := cmp.Or(errors.Unwrap(err), err)
	return fmt.Errorf("%s: cannot write in the folder: %w; --out names another folder", dir, cause)
}

func (f *Folder) path(name string) string { return filepath.Join(f.Dir, name) }

// tryLock is a variable so that a test can stand in for locks that do not reach across machines.
var tryLock = (*flock.Flock).TryLock

func (f *Folder) acquire() error {
	f.lock = flock.New(f.path(lockFile), flock.SetPermissions(0o666), flock.SetFlag(os.O_CREATE|os.O_RDWR))
	locked, err := tryLock(f.lock)

	failure, isPathError := errors.AsType[*fs.PathError](err)
	switch {
	case isPathError && failure.Op == "open":
		return unwritable(f.Dir, failure)
	case err != nil:
		const warning = "%s cannot be locked (%v); any other process that runs in it stops at its next write"
		f.LockWarning = fmt.Sprintf(warning, f.Dir, err)
	case !locked:
		return fmt.Errorf("%s: another process is running in it; wait for it or stop it first", f.Dir)
	}
	return nil
}

// enter reads or writes the header, and only then takes the folder over. So a start that is refused
// does not stop the process that runs there.
func (f *Folder) enter(plan *Plan, resume bool) (err error) {
	if resume && Exists(f.Dir, HeaderFile) {
		err = readJSON(f.path(HeaderFile), &f.Header, strictjson.Decode)
	} else {
		err = f.begin(plan)
	}
	if err != nil {
		return err
	}

	f.owner, err = takeOver(f.Dir)
	if err != nil {
		return err
	}
	f.LockWarning = cmp.Or(f.owner.warning(), f.LockWarning)
	return nil
}

func (f *Folder) begin(plan *Plan) error {
	err := Fresh(f.Dir)
	if err != nil {
		return err
	}

	// The header marks the run as begun, so the tables must be there before it.
	err = plan.WriteTables(f.Dir)
	if err != nil {
		return err
	}
	f.Header = plan.stampedHeader()
	header, err := f.Header.encode()
	if err != nil {
		return err
	}
	return disk.Replace(f.path(HeaderFile), header)
}

// OpenLog makes the log ready for Append, after the lines that p holds. p must have been read since Open.
func (f *Folder) OpenLog(p *Progress) error {
	// An earlier owner may have the log open, so this one goes on in a copy. That also drops a torn line.
	err := f.owner.replace(LogFile, p.wholeLines)
	if err != nil {
		return err
	}
	f.log, err = openLog(f.path(LogFile), int64(len(p.wholeLines)))
	return f.owner.confirm(err)
}

// Append stamps an entry with this release's versions, and returns once it is on disk.
func (f *Folder) Append(e *ledger.Entry) error {
	e.Format = version.Format
	e.Version = version.Version
	return f.owner.confirm(f.log.append(e))
}

// WriteConfig writes the resolved config.
func (f *Folder) WriteConfig(plan *Plan) error {
	resolved, err := plan.ResolvedConfig()
	if err != nil {
		return err
	}
	return f.owner.replace(ConfigFile, []byte(resolved))
}

// WriteCheckpoint writes the checkpoint.
func (f *Folder) WriteCheckpoint(c *Checkpoint) error {
	data, err := seal(c)
	if err != nil {
		return err
	}
	return f.owner.replace(CheckpointFile, data)
}

// WriteResult writes the two files of a result.
func (f *Folder) WriteResult(name ResultName, r *Result) error {
	claims, err := JSON(r)
	if err != nil {
		return err
	}
	err = f.owner.replace(name.JSON(), claims)
	if err != nil {
		return err
	}
	return f.owner.replace(name.Hex(), []byte(r.Hex+"\n"))
}

// RemoveResult removes the two files of a result, if they are there.
// The table goes first, so that it is never there without its claims.
func (f *Folder) RemoveResult(name ResultName) error {
	err := f.owner.remove(name.Hex())
	if err != nil {
		return err
	}
	return f.owner.remove(name.JSON())
}

// Close gives up the folder.
func (f *Folder) Close() {
	if f.log != nil {
		_ = f.log.file.Close()
	}
	if f.owner != nil {
		f.owner.giveUp()
	}
	_ = f.lock.Close()
}

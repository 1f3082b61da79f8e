package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/gofrs/flock"

	"polarsearch/host/internal/text"
	"polarsearch/host/internal/version"
)

// A Folder is a run, or a shard of one, that this process alone may write.
type Folder struct {
	*Run
	// Warnings are what the user should know of how the folder was opened.
	Warnings []string

	lock *flock.Flock
	log  *logWriter
	best *Entry // the one in best.json
}

// Fresh returns an error unless a new run may begin in dir.
func Fresh(dir string) error {
	if shards, _ := Shards(dir); shards != nil {
		return fmt.Errorf("%s: it already holds a run; go on with `search --resume`, or name another folder", dir)
	}
	for _, name := range Files {
		if exists(dir, name) {
			return fmt.Errorf("%s: a run would overwrite its %s; name another folder", dir, name)
		}
	}
	return nil
}

// Open begins the run in its shard's folder within dir, or goes on with the run there
// if resume is set. In that case the folder must hold the same search.
func Open(dir string, run *Run, resume bool) (_ *Folder, err error) {
	f := &Folder{Run: run}
	f.Dir = run.Header.Shard.Path(dir)
	if resume && exists(dir, HeaderFile) {
		f.Dir = dir
	}
	if err := Fits(dir, run); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(f.Dir, 0o777); err != nil {
		return nil, fmt.Errorf("%w; --out names another folder", text.PathError(f.Dir+": cannot make the folder", err))
	}
	if err := f.acquire(); err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			f.Close()
		}
	}()
	if resume && exists(f.Dir, HeaderFile) {
		var stored *Run
		if stored, err = ReadHeader(f.Dir); err == nil {
			f.Header = stored.Header
		}
	} else if err = Fresh(f.Dir); err == nil {
		f.Header.Format, f.Header.Version = Format, version.Version
		err = replaceJSON(f.path(HeaderFile), f.Header)
	}
	if err != nil {
		return nil, err
	}
	return f, f.load()
}

// Fits returns an error unless what dir holds already is part of the same run.
func Fits(dir string, run *Run) error {
	shards, err := Shards(dir)
	if err != nil {
		return nil // there is nothing yet, or making the folder will tell what is wrong
	}
	for _, other := range []string{shards[0].Path(dir), run.Header.Shard.Path(dir)} {
		if !exists(other, HeaderFile) {
			continue
		}
		stored, err := ReadHeader(other)
		if err != nil {
			return err
		}
		if have, want := stored.Header.Shard, run.Header.Shard; have.Count != want.Count || other == dir && have != want {
			return fmt.Errorf("%s: it holds %s, not %s; name another folder", other, have.describe(), want.describe())
		}
		if !stored.SameSearch(run) {
			return fmt.Errorf("%s: it holds a run of another config or seed; name another folder, or use the config that it began with", other)
		}
	}
	return nil
}

func (f *Folder) path(name string) string { return filepath.Join(f.Dir, name) }

func (f *Folder) acquire() error {
	f.lock = flock.New(f.path(lockFile), flock.SetPermissions(0o666), flock.SetFlag(os.O_CREATE|os.O_RDWR))
	locked, err := f.lock.TryLock()
	failure, _ := errors.AsType[*fs.PathError](err)
	switch {
	case failure != nil && failure.Op == "open":
		return fmt.Errorf("%w; --out names another folder", text.PathError(f.Dir+": cannot write in the folder", err))
	case err != nil:
		f.Warnings = append(f.Warnings, fmt.Sprintf("%s cannot be locked (%v); make sure that no other process runs in it", f.Dir, err))
	case !locked:
		return fmt.Errorf("%s: another process is running in it; wait for it or stop it first", f.Dir)
	}
	return nil
}

func (f *Folder) load() (err error) {
	var length int64
	if f.Checkpoint, length, err = f.readProgress(f.Dir); err != nil {
		return err
	}
	if err := f.checkLog(); err != nil {
		return err
	}
	var done int64
	for _, w := range f.Checkpoint.Walkers {
		done = max(done, w.Round)
	}
	if f.Config.Rounds > 0 && f.Config.Rounds < done {
		f.Config.Rounds, f.Warnings = done, append(f.Warnings, fmt.Sprintf("the run has done %d rounds already, so that is its total", done))
	}
	if f.log, err = openLog(f.path(LogFile), length); err != nil {
		return err
	}
	resolved, err := f.Config.TOML()
	if err != nil {
		return err
	}
	if err := replace(f.path(ConfigFile), []byte(resolved)); err != nil {
		return err
	}
	return f.WriteBest()
}

// checkLog returns an error if the log lacks a function that the other files know of.
func (f *Folder) checkLog() error {
	logged := map[[2]int]bool{}
	for _, e := range f.Entries {
		logged[[2]int{e.Walker, e.Nonlinearity()}] = true
	}
	if len(logged) == 0 && exists(f.Dir, BestFile) || slices.ContainsFunc(f.Checkpoint.Walkers, func(w Walker) bool {
		return w.Best > 0 && !logged[[2]int{w.Index, w.Best}] && !logged[[2]int{StartWalker, w.Best}]
	}) {
		return fmt.Errorf("%s: it lacks functions that the run has found. Restore it, or move %s and %s away to replay the run from its start",
			f.path(LogFile), CheckpointFile, BestFile)
	}
	return nil
}

// Log stores an entry, unless a replayed round has stored it before.
func (f *Folder) Log(e *Entry) error {
	e.Format, e.Version = Format, version.Version
	if _, known := f.index[e.key()]; known && !e.Final {
		return nil
	}
	if err := f.log.append(e); err != nil {
		return err
	}
	f.add(e)
	if ranked := f.Ranked(); len(ranked) > 0 && ranked[0] == f.best {
		return nil
	}
	return f.WriteBest()
}

// WriteBest brings best.hex and best.json up to date.
func (f *Folder) WriteBest() error {
	ranked := f.Ranked()
	if len(ranked) == 0 {
		f.best = nil
		_, _ = os.Remove(f.path(BestFile)), os.Remove(f.path(HexFile))
		return nil
	}
	result, err := f.Result(ranked[0])
	if err != nil {
		return err
	}
	if err := replaceJSON(f.path(BestFile), result); err != nil {
		return err
	}
	f.best = ranked[0]
	return replace(f.path(HexFile), []byte(result.Hex+"\n"))
}

// Save writes the checkpoint.
func (f *Folder) Save() error { return writeCheckpoint(f.path(CheckpointFile), &f.Checkpoint) }

// Close gives up the folder.
func (f *Folder) Close() {
	if f.log != nil {
		_ = f.log.file.Close()
	}
	_ = f.lock.Close()
}

func (s Shard) describe() string {
	if s.Count == 0 {
		return "a run without shards"
	}
	return "shard " + s.String()
}

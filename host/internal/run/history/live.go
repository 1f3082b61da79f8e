package history

import (
	"polarsearch/host/internal/run/ledger"
	"polarsearch/host/internal/run/store"
)

// A Live run is one that this process is adding to. Whatever enters its ledger is in its log first.
type Live struct {
	*Run

	folder *store.Folder
	// written holds the entry that is in the result files of each name.
	written map[store.ResultName]*ledger.Entry
}

// Continue reads what a folder holds of the planned run, which is nothing if the run is new.
// It loses no find and rewrites no result, so that the caller may still refuse the run.
func Continue(folder *store.Folder, plan *store.Plan) (*Live, error) {
	plan.Header = folder.Header
	run := newRun(folder.Dir, plan)

	progress, err := run.readProgress(folder.Dir)
	if err != nil {
		return nil, err
	}
	run.Checkpoint = progress.Checkpoint

	err = folder.OpenLog(progress)
	if err != nil {
		return nil, err
	}
	return &Live{Run: run, folder: folder, written: map[store.ResultName]*ledger.Entry{}}, nil
}

// Enter stores an entry if it is news, and rewrites the result files that it changes.
func (l *Live) Enter(e *ledger.Entry) error {
	if !l.Ledger.IsNews(e) {
		return nil
	}
	err := l.folder.Append(e)
	if err != nil {
		return err
	}
	l.Ledger.Add(e)

	for _, name := range store.ResultNames {
		if l.Presented(name) == l.written[name] {
			continue
		}
		err := l.writeResult(name)
		if err != nil {
			return err
		}
	}
	return nil
}

// WriteResults rewrites all result files. A result can change without a new entry,
// since the end of an enumeration makes it optimal.
func (l *Live) WriteResults() error {
	for _, name := range store.ResultNames {
		err := l.writeResult(name)
		if err != nil {
			return err
		}
	}
	return nil
}

func (l *Live) writeResult(name store.ResultName) error {
	e := l.Presented(name)
	l.written[name] = e
	if e == nil {
		return l.folder.RemoveResult(name)
	}

	result, err := l.Result(e)
	if err != nil {
		return err
	}
	return l.folder.WriteResult(name, result)
}

// Save writes the checkpoint.
func (l *Live) Save() error { return l.folder.WriteCheckpoint(&l.Checkpoint) }

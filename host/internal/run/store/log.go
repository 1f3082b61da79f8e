package store

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"polarsearch/host/internal/function/criteria"
	"polarsearch/host/internal/run/ledger"
	"polarsearch/host/internal/sys/disk"
	"polarsearch/host/internal/sys/strictjson"
	"polarsearch/host/internal/sys/text"
)

// Progress is what one folder holds of a run's work.
type Progress struct {
	Checkpoint Checkpoint
	// Entries holds every line of the log.
	Entries []*ledger.Entry
	// UnknownKey names the first key of the log that this release does not know, if there is one.
	// A reader passes over such a key, but it may be a claim, and nothing would check it.
	UnknownKey error

	// wholeLines is the log without a torn last line.
	wholeLines []byte
}

// ReadProgress reads the checkpoint and the log of a run that may still be going.
func ReadProgress(dir string) (*Progress, error) {
	// The checkpoint is read first, so that the log of a live run is never behind it.
	checkpoint, err := readCheckpoint(filepath.Join(dir, CheckpointFile))
	if err != nil {
		return nil, err
	}

	p := &Progress{Checkpoint: checkpoint}
	err = p.readLog(filepath.Join(dir, LogFile))
	if err != nil {
		return nil, err
	}
	return p, nil
}

// readLog reads the whole lines of a log. What follows the last line break is a torn write,
// of which nothing was ever reported.
func (p *Progress) readLog(path string) error {
	data, err := disk.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return err
	}
	p.wholeLines = data[:bytes.LastIndexByte(data, '\n')+1]

	number := 0
	for line := range bytes.Lines(p.wholeLines) {
		number++
		if len(bytes.TrimSpace(line)) == 0 {
			continue
		}
		source := fmt.Sprintf("%s: line %d", path, number)
		err := p.addLine(line, source)
		if err != nil {
			return fmt.Errorf("%s: %w", source, err)
		}
	}
	return nil
}

// addLine adds the entry of one line of the log.
func (p *Progress) addLine(line []byte, source string) error {
	e, inexact := readEntry(line, p.Entries, strictjson.DecodeExactly)
	if inexact != nil {
		var err error
		e, err = readEntry(line, p.Entries, strictjson.Decode)
		if err != nil {
			return err
		}
		// The line can be read, so only a key was in the way.
		if p.UnknownKey == nil {
			p.UnknownKey = fmt.Errorf("%s: %w", source, inexact)
		}
	}

	e.Source = source
	p.Entries = append(p.Entries, e)
	return nil
}

// readEntry reads one line of a log, given the entries before it.
func readEntry(line []byte, earlier []*ledger.Entry, read decoder) (*ledger.Entry, error) {
	e := &ledger.Entry{}
	err := decode(line, e, read)
	if fault, ok := errors.AsType[*strictjson.Error](err); ok {
		return nil, errors.New(fault.Cause) // The caller knows the line's number in the whole file.
	}
	if err != nil {
		return nil, err
	}

	if e.Criteria == nil {
		return nil, errors.New("it is damaged: it has no criteria")
	}
	if e.Criteria.Nonlinearity == nil {
		return restoreNonlinearity(e, earlier)
	}
	return e, nil
}

// restoreNonlinearity reads a line that format version 1 allows: a final check whose memory limit
// was too low for the Walsh spectrum. The line that first logged the function has the value.
func restoreNonlinearity(e *ledger.Entry, earlier []*ledger.Entry) (*ledger.Entry, error) {
	key := e.Key()
	i := slices.IndexFunc(earlier, func(other *ledger.Entry) bool { return other.Key() == key })
	if !e.Final || i < 0 {
		return nil, errors.New("it is damaged: it has no nonlinearity")
	}
	first := earlier[i]

	e.Criteria.Nonlinearity = first.Criteria.Nonlinearity
	e.Criteria.Known.Nonlinearity = criteria.Computed
	e.Criteria.LeftOut = slices.DeleteFunc(e.Criteria.LeftOut, func(note string) bool {
		return strings.HasPrefix(note, "nonlinearity ")
	})
	return first.Recheck(e.Criteria, e.Refusal, e.Final), nil
}

// A logWriter appends to a log.
type logWriter struct {
	file   *os.File
	length int64
}

// openLog opens a log of the given length.
func openLog(path string, length int64) (*logWriter, error) {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return nil, text.PathError(path, err)
	}
	return &logWriter{file: file, length: length}, nil
}

// append returns once the entry is on disk. After an error the log is as it was.
func (w *logWriter) append(e *ledger.Entry) error {
	line, err := json.Marshal(e)
	if err != nil {
		return err
	}
	line = append(line, '\n')

	err = w.write(line)
	if err != nil {
		_ = w.file.Truncate(w.length)
		return text.PathError(w.file.Name(), err)
	}
	w.length += int64(len(line))
	return nil
}

func (w *logWriter) write(line []byte) error {
	_, err := w.file.WriteAt(line, w.length)
	if err != nil {
		return err
	}
	return w.file.Sync()
}

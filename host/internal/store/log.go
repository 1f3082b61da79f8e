package store

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"polarsearch/host/internal/text"
)

// A key tells apart the functions of a log.
type key struct {
	walker, frame int
	round         int64
	points        string // a checksum
}

func (e *Entry) key() key { return key{e.Walker, e.Frame, e.Round, checksum(e.Points)} }

// readLog returns the whole lines of a log, and their length in bytes. What follows
// the last line break is a torn write, of which nothing was ever reported.
func readLog(path string) (entries []*Entry, length int64, err error) {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, 0, nil
	} else if err != nil {
		return nil, 0, text.PathError(path, err)
	}
	data = data[:bytes.LastIndexByte(data, '\n')+1]
	number := 0
	for line := range bytes.Lines(data) {
		if number++; len(bytes.TrimSpace(line)) == 0 {
			continue
		}
		e := &Entry{}
		if err = decode(line, e); err == nil && (e.Criteria == nil || e.Criteria.Nonlinearity == nil) {
			err = errors.New("it is damaged: it has no nonlinearity")
		}
		if err != nil {
			return nil, 0, fmt.Errorf("%s: line %d: %w", path, number, err)
		}
		entries = append(entries, e)
	}
	return entries, int64(len(data)), nil
}

// A logWriter appends to a log.
type logWriter struct {
	file   *os.File
	length int64
}

// openLog cuts the log to its whole lines, whose length is given.
func openLog(path string, length int64) (*logWriter, error) {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return nil, text.PathError(path, err)
	}
	if err := file.Truncate(length); err != nil {
		_ = file.Close()
		return nil, text.PathError(path, err)
	}
	return &logWriter{file, length}, nil
}

// append returns once the entry is on disk. After an error the log is as it was.
func (w *logWriter) append(e *Entry) error {
	line, err := json.Marshal(e)
	if err != nil {
		return err
	}
	n, err := w.file.WriteAt(append(line, '\n'), w.length)
	if err = errors.Join(err, w.file.Sync()); err != nil {
		_ = w.file.Truncate(w.length)
		return text.PathError(w.file.Name(), err)
	}
	w.length += int64(n)
	return nil
}

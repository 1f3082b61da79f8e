// Package disk replaces, reads and removes files that another process may be using.
// Its errors name the file, and wrap the system's own.
package disk

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// A draft has the name of its file, a dot, a random token and an ending.
const (
	tokenLength = 16
	draftEnding = ".tmp"
)

// Replace writes a file whole or not at all, by renaming a draft that no other process writes.
// A reader that has the old file open goes on reading the old one.
func Replace(path string, data []byte) error {
	return native.replace(path, data)
}

// ReplaceIf is Replace, but it calls check between the draft and the rename, and gives up on an error.
func ReplaceIf(path string, data []byte, check func() error) error {
	return withDraft(path, data, func(draft string) error {
		err := check()
		if err != nil {
			return err
		}
		return Rename(draft, path)
	})
}

// Create writes a new file whole or not at all. If there is one already, the error is fs.ErrExist.
// Of several processes only one succeeds, even on different machines, if the file system has hard links.
func Create(path string, data []byte) error {
	return native.create(path, data)
}

// DraftOf returns the name of the file that a draft was written for. It is empty if name is no draft's.
func DraftOf(name string) string {
	rest, isTemporary := strings.CutSuffix(name, draftEnding)
	token := filepath.Ext(rest)
	if !isTemporary || len(token) != len(".")+tokenLength {
		return ""
	}
	return strings.TrimSuffix(rest, token)
}

// Open opens a file for reading, in a way that does not stand in the way of Replace or Remove.
func Open(path string) (*os.File, error) {
	file, err := native.open(path)
	return file, PathError(path, err)
}

// ReadFile returns a file's bytes as they are.
func ReadFile(path string) ([]byte, error) {
	file, err := Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()

	data, err := io.ReadAll(file)
	return data, PathError(path, err)
}

// Rename gives a file another name in its folder, in place of any file that has that name.
func Rename(from, to string) error {
	err := native.rename(from, to)
	if inner, ok := errors.AsType[*os.LinkError](err); ok {
		err = inner.Err
	}
	return PathError(to, err)
}

// Remove removes a file. It is no error if there is none.
func Remove(path string) error {
	err := native.remove(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return PathError(path, err)
}

// PathError words an error as "path: cause", without the name of the system call. It keeps nil.
func PathError(path string, err error) error {
	if err == nil {
		return nil
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("%s: %w", path, err)
}

// A system is the calls in which platforms differ.
type system struct {
	open   func(path string) (*os.File, error)
	rename func(from, to string) error
	link   func(from, to string) error
	remove func(path string) error
}

func (s system) replace(path string, data []byte) error {
	return withDraft(path, data, func(draft string) error {
		return PathError(path, s.rename(draft, path))
	})
}

func (s system) create(path string, data []byte) error {
	return withDraft(path, data, func(draft string) error {
		// Unlike a rename, a link never takes the place of a file.
		err := s.link(draft, path)
		if err == nil || errors.Is(err, fs.ErrExist) {
			return PathError(path, err)
		}

		// FAT and some others have no links. There a short gap is left between looking and renaming.
		_, err = os.Lstat(path)
		if err == nil {
			return PathError(path, fs.ErrExist)
		}
		return PathError(path, s.rename(draft, path))
	})
}

// withDraft writes data beside path, and has publish put it in its place. It leaves no draft behind.
func withDraft(path string, data []byte, publish func(draft string) error) error {
	draft := path + "." + rand.Text()[:tokenLength] + draftEnding
	file, err := os.Create(draft)
	if err != nil {
		return PathError(path, err)
	}
	defer os.Remove(draft)

	err = writeAndClose(file, data)
	if err != nil {
		return PathError(path, err)
	}
	return publish(draft)
}

// writeAndClose returns once the data is on the disk, so that a crash cannot leave the file's
// new name on a part of it.
func writeAndClose(file *os.File, data []byte) error {
	_, err := file.Write(data)
	return errors.Join(err, file.Sync(), file.Close())
}

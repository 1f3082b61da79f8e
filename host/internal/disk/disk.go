// Package disk replaces, reads and removes files that another process may be using.
// Its errors name the file, and wrap the system's own.
package disk

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// Replace writes a file whole or not at all, by way of path+".tmp". A reader that has the old
// file open goes on reading the old one.
func Replace(path string, data []byte) error {
	return native.replace(path, data)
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
	remove func(path string) error
}

func (s system) replace(path string, data []byte) error {
	temporary := path + ".tmp"
	file, err := os.Create(temporary)
	if err != nil {
		return PathError(path, err)
	}

	err = writeAndClose(file, data)
	if err != nil {
		_ = os.Remove(temporary)
		return PathError(path, err)
	}

	err = s.rename(temporary, path)
	if err != nil {
		_ = os.Remove(temporary)
		return PathError(path, err)
	}
	return nil
}

// writeAndClose returns once the data is on the disk, so that a crash cannot leave the file's
// new name on a part of it.
func writeAndClose(file *os.File, data []byte) error {
	_, err := file.Write(data)
	return errors.Join(err, file.Sync(), file.Close())
}

package disk

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"time"
)

// Windows replaces a file that is open only if every reader opened it with FILE_SHARE_DELETE,
// and the rename asks for FILE_RENAME_POSIX_SEMANTICS. os.Open and os.Rename do neither, and the
// methods of os.Root do both. Another program's reader, such as a virus scanner, may not share
// the file, and FAT has no such rename. Then all that helps is to wait for the reader.
//
// This file is built everywhere, so that its rules can be tested anywhere.

// These are Windows' numbers for the errors that an open file causes.
const (
	accessDenied     = syscall.Errno(5)
	sharingViolation = syscall.Errno(32)
)

// tries and pause make a wait of ten seconds for another program to close a file.
const (
	tries = 200
	pause = 50 * time.Millisecond
)

var (
	posix   = system{open: os.Open, rename: os.Rename, link: os.Link, remove: os.Remove}
	sharing = system{open: openShared, rename: renameShared, link: os.Link, remove: os.Remove}
	native  = nativeSystem()
)

func nativeSystem() system {
	if runtime.GOOS == "windows" {
		return patient(sharing, time.Sleep)
	}
	return posix
}

func openShared(path string) (*os.File, error) {
	file, err := os.OpenInRoot(filepath.Dir(path), filepath.Base(path))
	if err != nil {
		// A root refuses devices, and links that lead out of it. We replace neither.
		return os.Open(path)
	}
	return file, nil
}

// renameShared renames a file within its folder.
func renameShared(from, to string) error {
	folder, err := os.OpenRoot(filepath.Dir(to))
	if err != nil {
		return err
	}
	defer folder.Close()
	return folder.Rename(filepath.Base(from), filepath.Base(to))
}

// patient returns a system that tries each call again while the file is in use.
func patient(s system, sleep func(time.Duration)) system {
	retry := func(call func() error) error {
		for range tries {
			err := call()
			inUse := errors.Is(err, accessDenied) || errors.Is(err, sharingViolation)
			if !inUse {
				return err
			}
			sleep(pause)
		}
		return call()
	}

	return system{
		open: func(path string) (file *os.File, err error) {
			err = retry(func() error {
				file, err = s.open(path)
				return err
			})
			return file, err
		},
		rename: func(from, to string) error {
			return retry(func() error { return s.rename(from, to) })
		},
		link: s.link,
		remove: func(path string) error {
			return retry(func() error { return s.remove(path) })
		},
	}
}

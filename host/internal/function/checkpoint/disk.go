package checkpoint

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"syscall"

	"polarsearch/host/internal/sys/disk"
)

// asideEnding is added to the name of a file that is not believed.
const asideEnding = ".unused"

// read calls read with an item's content, if the folder has it and it is sound.
func (f *Folder) read(i item, read func(io.Reader) error) (why occasion, ok bool) {
	path := f.path(i.fileName())
	why, err := i.readFile(path, read)
	if err == nil {
		f.noteRead(i)
		return why, true
	}

	_, isOfSystem := errors.AsType[*fs.PathError](err)
	switch {
	case errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR):
	case isOfSystem:
		f.warn("warning: %v, so that part of the check is done again", disk.PathError(path, err))
	default:
		f.setAside(path, err)
	}
	return "", false
}

// readFile returns an *fs.PathError if the file could not be read, and another error if it is not to be believed.
func (i item) readFile(path string, read func(io.Reader) error) (occasion, error) {
	// Opening a pipe would wait for ever.
	info, err := os.Stat(path)
	if err != nil {
		return "", err
	}
	if !info.Mode().IsRegular() {
		return "", errors.New("it is not a file")
	}

	file, err := disk.Open(path)
	if err != nil {
		return "", &fs.PathError{Op: "open", Path: path, Err: errors.Unwrap(err)}
	}
	defer file.Close()

	// Another process may have replaced the file since the first look.
	info, err = file.Stat()
	if err != nil {
		return "", err
	}
	return i.decode(file, info.Size(), read)
}

func (f *Folder) setAside(path string, cause error) {
	fate := "It is set aside with the ending " + asideEnding
	if disk.Rename(path, path+asideEnding) != nil {
		fate = "It is passed over"
	}
	f.warn("warning: %s: %v. %s, and that part of the check is done again", path, cause, fate)
}

// write replaces an item's file, and reports whether it did. If durable is set, the new
// file is on the disk before it takes the old one's place.
func (f *Folder) write(i item, why occasion, durable bool, write func(io.Writer) error) bool {
	temporary := f.path(temporaryName(i.fileName()))
	err := f.writeFile(temporary, durable, func(w io.Writer) error { return i.encode(w, why, write) })
	if err == nil {
		err = disk.Rename(temporary, f.path(i.fileName()))
		if errors.Is(err, fs.ErrNotExist) {
			// Another process has begun the same system, and took the file for a leftover. That one will save.
			return false
		}
	}
	if err != nil {
		_ = disk.Remove(temporary)
	}

	if isNewFault := f.noteWrite(i, err); isNewFault {
		f.warn("warning: the check cannot be saved: %v. It goes on and tries again; "+
			"until then, a stop loses the work since the last save", err)
	}
	return err == nil
}

// writeFile makes a new file in the folder. Its errors name the folder, since the file will not stay.
func (f *Folder) writeFile(path string, durable bool, write func(io.Writer) error) error {
	if err := os.MkdirAll(f.dir, 0o777); err != nil {
		return disk.PathError(f.dir, err)
	}
	file, err := f.create(path)
	if err != nil {
		return disk.PathError(f.dir, err)
	}

	err = write(file)
	if err == nil && durable {
		err = file.Sync()
	}
	return disk.PathError(f.dir, errors.Join(err, file.Close()))
}

package store

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"polarsearch/host/internal/sys/disk"
	"polarsearch/host/internal/sys/text"
)

// This file keeps a folder to one writer where a file lock does not. Lustre with localflock and NFS
// with local_lock grant the same lock on every machine.
//
// No process can tell whether one on another machine is dead or only slow. So the newest always takes
// the folder, which lets a killed run go on anywhere, and an earlier one stops at its next write.
// That one may stall at any point, so a check before each write would not be enough:
//
//   - It replaces a file by writing a draft, checking its claim, and renaming the draft. The newest
//     removes all drafts once it has made its claim, so a late rename fails.
//   - It appends to the log that it has open, and checks its claim before it reports the find. The newest
//     reads the log once it has made its claim, and goes on in a copy. So the copy has every find that
//     was reported, and a late line goes to a file that no longer has a name.

const ownerFile = "owner"

// A claim is the content of the owner file: a random token, a process's number and its host.
// It is empty if the folder has been given up.
type claim string

func newClaim() claim {
	// The host is there for messages, so it does no harm if it is unknown.
	host, _ := os.Hostname()
	return claim(fmt.Sprintln(rand.Text(), os.Getpid(), host))
}

func readClaim(dir string) (claim, error) {
	data, err := disk.ReadFile(filepath.Join(dir, ownerFile))
	if errors.Is(err, fs.ErrNotExist) {
		return "", nil
	}
	return claim(data), err
}

// holder returns the process and the host of a claim. Both are empty if it names none.
func (c claim) holder() (process, host string) {
	words := strings.Fields(string(c))
	if len(words) != 3 {
		return "", ""
	}
	return words[1], words[2]
}

func (c claim) describe() string {
	process, host := c.holder()
	if host == "" {
		return "another process"
	}
	return fmt.Sprintf("process %s on %s", process, host)
}

// An owner is this process, as the one that may write a folder.
type owner struct {
	dir   string
	claim claim
	// earlier is the claim that stood before.
	earlier claim
}

// takeOver makes this process the owner of a folder. Once it returns, no earlier owner can replace a file.
func takeOver(dir string) (*owner, error) {
	earlier, err := readClaim(dir)
	if err != nil {
		return nil, err
	}
	o := &owner{dir: dir, claim: newClaim(), earlier: earlier}
	err = disk.Replace(filepath.Join(dir, ownerFile), []byte(o.claim))
	if err != nil {
		return nil, err
	}

	err = o.removeDrafts()
	if err != nil {
		o.giveUp()
		return nil, err
	}
	return o, nil
}

// removeDrafts removes those of earlier owners, whether these have been killed or still run.
func (o *owner) removeDrafts() error {
	files, err := os.ReadDir(o.dir)
	if err != nil {
		return text.PathError(o.dir, err)
	}
	// If the claim still stands after the listing, no draft in it is a later owner's.
	err = o.check()
	if err != nil {
		return err
	}

	for _, file := range files {
		// The header is written before a claim is made, so its draft is no owner's.
		target := disk.DraftOf(file.Name())
		if target == HeaderFile || !slices.Contains(Files, target) {
			continue
		}
		err := disk.Remove(filepath.Join(o.dir, file.Name()))
		if err != nil {
			return err
		}
	}
	return nil
}

// warning is empty unless the earlier owner may still be running. On one machine the lock rules that out.
func (o *owner) warning() string {
	_, here := o.claim.holder()
	_, there := o.earlier.holder()
	if there == "" || there == here {
		return ""
	}
	return fmt.Sprintf("%s: %s was killed in it, or is still running; if it runs, it stops at its next write, "+
		"and this process goes on from what it has stored", o.dir, o.earlier.describe())
}

// check returns an error if the folder is no longer this process's.
func (o *owner) check() error {
	current, err := readClaim(o.dir)
	if err != nil || current == o.claim {
		return err
	}
	return fmt.Errorf("%s: %s has taken the run over, so this one stops. "+
		"File locks did not keep the two apart; start only one process on a folder or shard",
		o.dir, current.describe())
}

// confirm returns the outcome of a write. If the folder has been taken over, then that is the cause
// of any error, and even a write that succeeded may have been lost.
func (o *owner) confirm(outcome error) error {
	err := o.check()
	if err != nil {
		return err
	}
	return outcome
}

// replace writes a file of the folder, unless the folder has been taken over.
func (o *owner) replace(name string, data []byte) error {
	return o.confirm(disk.ReplaceIf(filepath.Join(o.dir, name), data, o.check))
}

// remove removes a file of the folder, unless the folder has been taken over.
func (o *owner) remove(name string) error {
	// A file that appears after the check is a later owner's.
	wasThere := Exists(o.dir, name)
	err := o.check()
	if err != nil || !wasThere {
		return err
	}
	return disk.Remove(filepath.Join(o.dir, name))
}

// giveUp empties the owner file if it holds this claim. Removing it by its name could hit a later claim.
// A claim that stays costs a warning at most, so errors are passed over.
func (o *owner) giveUp() {
	file, err := os.OpenFile(filepath.Join(o.dir, ownerFile), os.O_RDWR, 0)
	if err != nil {
		return
	}
	defer file.Close()

	data, err := io.ReadAll(file)
	if err == nil && claim(data) == o.claim {
		_ = file.Truncate(0)
	}
}

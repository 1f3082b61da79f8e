// Package checkpoint keeps the work of long checks in a folder, so that a check that was stopped can be taken
// up again. docs/files.md describes the files.
//
// It needs no lock. Each file is written under a name that no other writer has, and then renamed. It is
// whole in itself, and true whichever process wrote it. So processes can share a folder, and
// the worst that one does to another is to make it repeat some work.
package checkpoint

import (
	"crypto/rand"
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"polarsearch/host/internal/sys/awake"
	"polarsearch/host/internal/sys/disk"
)

// A Folder is an immunity.Checkpoint on disk. It is safe for concurrent use.
type Folder struct {
	dir  string
	warn func(format string, args ...any)
	now  func() time.Duration
	// create makes a new file.
	create func(path string) (file, error)

	mu sync.Mutex
	// states lists the files of each system's states, whole or half written. It is nil before the first system.
	states map[string][]string
	// open holds the systems that are begun and not finished.
	open map[string]*work
	pace pace
	tally
}

// A file is the part of *os.File that writing needs.
type file interface {
	io.WriteCloser
	Sync() error
}

// A work is what a Folder knows of a system that is being solved.
type work struct {
	// began is when this process began it, and due is the time for its next save.
	began, due time.Duration
	// wasAsked is set from when Due says yes until the save. Any other save is that of a stop.
	wasAsked bool
}

// New returns the checkpoint in dir, which is made when there is something to keep.
// What cannot be read or written there is told to warn, and the check goes on without it.
func New(dir string, warn func(format string, args ...any)) *Folder {
	return &Folder{
		dir:    dir,
		warn:   warn,
		now:    awake.Now,
		create: createNew,
		open:   map[string]*work{},
		tally:  tally{written: map[item]bool{}, taken: map[item]bool{}},
	}
}

// Open is New for a folder that the user has named. It makes it at once, and makes sure that it can be written.
func Open(dir string, warn func(format string, args ...any)) (*Folder, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, disk.PathError(dir+": cannot make the folder", err)
	}

	probe := filepath.Join(dir, temporaryName("probe"))
	file, err := createNew(probe)
	if err != nil {
		return nil, disk.PathError(dir+": cannot write in the folder", err)
	}
	return New(dir, warn), errors.Join(file.Close(), disk.Remove(probe))
}

func createNew(path string) (file, error) {
	return os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

func temporaryName(name string) string { return name + "." + rand.Text() + ".tmp" }

// ourName matches the name of an item's file, and its temporary name. No other file is ever removed.
var ourName = regexp.MustCompile(`^(n\d+-[0-9a-f]{32}-[a-z0-9-]+)\.([a-z]+)\.check(\.[A-Z2-7]{26,}\.tmp)?$`)

// variablesOf returns the n with which a system's name begins.
func variablesOf(system string) int {
	first, _, _ := strings.Cut(system, "-")
	n, _ := strconv.Atoi(strings.TrimPrefix(first, "n"))
	return n
}

// isDear reports whether a system's work must outlast a power cut. Waiting for the disk is most
// of what a save costs, and a smaller system whose file is found damaged is redone in minutes.
func isDear(system string) bool {
	const leastDearN = 21
	return variablesOf(system) >= leastDearN
}

func (f *Folder) path(name string) string { return filepath.Join(f.dir, name) }

// Recall implements immunity.Checkpoint.
func (f *Folder) Recall(system string, read func(io.Reader) error) bool {
	f.begin(system)
	answer := item{system: system, part: answerPart}
	if _, ok := f.read(answer, read); ok {
		f.end(system)
		return true
	}
	return false
}

// begin starts a system's clock, and removes what a killed process had half written for it.
func (f *Folder) begin(system string) {
	f.mu.Lock()
	defer f.mu.Unlock()
	now := f.now()
	if f.states == nil {
		f.states = f.listStates()
		f.pace.began = now
	}
	f.open[system] = &work{began: now, due: now + f.pace.wait(now, 0)}

	for _, name := range f.states[system] {
		if filepath.Ext(name) != ending {
			// If it stays, it only takes room.
			_ = disk.Remove(f.path(name))
		}
	}
}

// listStates returns the names of all our files but the whole answers, by their system.
func (f *Folder) listStates() map[string][]string {
	// A folder that cannot be listed will show its fault when it is read or written.
	files, _ := os.ReadDir(f.dir)

	states := map[string][]string{}
	for _, file := range files {
		match := ourName.FindStringSubmatch(file.Name())
		if match == nil {
			continue
		}
		system, part, temporary := match[1], match[2], match[3]
		if part != answerPart || temporary != "" {
			states[system] = append(states[system], file.Name())
		}
	}
	return states
}

// end removes the states of a system whose answer is kept.
func (f *Folder) end(system string) {
	f.mu.Lock()
	names := f.states[system]
	delete(f.states, system)
	delete(f.open, system)
	f.mu.Unlock()

	for _, name := range names {
		f.remove(name)
	}
}

func (f *Folder) remove(name string) {
	if err := disk.Remove(f.path(name)); err != nil {
		f.warn("warning: %v; the file is no longer needed, but could not be removed", err)
	}
}

// Finish implements immunity.Checkpoint.
func (f *Folder) Finish(system string, write func(io.Writer) error) {
	f.mu.Lock()
	hasState := len(f.states[system]) > 0
	w := f.open[system]
	wasQuick := w != nil && f.now()-w.began < worthKeeping
	f.mu.Unlock()

	if wasQuick && !hasState && variablesOf(system) < leastLongN {
		f.end(system)
		return
	}

	// An answer that takes the place of no state is soon found again.
	if f.write(item{system: system, part: answerPart}, atEnd, hasState && isDear(system), write) {
		f.end(system)
	}
}

// Load implements immunity.Checkpoint.
func (f *Folder) Load(system, solver string, read func(io.Reader) error) bool {
	began := f.now()
	why, ok := f.read(item{system: system, part: solver}, read)
	if !ok {
		return false
	}

	f.mu.Lock()
	defer f.mu.Unlock()
	if why == inPassing {
		f.pace.wasKilled = true
	}

	// Until a save has been timed, its cost is judged from the load, which also has to get the memory from the system.
	const savesPerLoad = 8
	f.noteState(item{system: system, part: solver}, (f.now()-began)/savesPerLoad)
	return true
}

// Due implements immunity.Checkpoint.
func (f *Folder) Due(system string) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	w := f.open[system]
	if w == nil || f.now() < w.due {
		return false
	}
	w.wasAsked = true
	return true
}

// Save implements immunity.Checkpoint.
func (f *Folder) Save(system, solver string, write func(io.Writer) error) {
	f.mu.Lock()
	why := atEnd
	if w := f.open[system]; w != nil && w.wasAsked {
		why = inPassing
	}
	f.mu.Unlock()

	state := item{system: system, part: solver}
	began := f.now()
	f.write(state, why, isDear(system), write)

	f.mu.Lock()
	defer f.mu.Unlock()
	f.noteState(state, f.now()-began)
}

// noteState notes that a state may have a file, and sets the time of the next save by what one costs.
func (f *Folder) noteState(state item, cost time.Duration) {
	if name := state.fileName(); !slices.Contains(f.states[state.system], name) {
		f.states[state.system] = append(f.states[state.system], name)
	}
	if w := f.open[state.system]; w != nil {
		now := f.now()
		w.due = now + f.pace.wait(now, cost)
		w.wasAsked = false
	}
}

// Clear removes all answers and states, and then the folder if nothing else is in it.
func (f *Folder) Clear() {
	files, _ := os.ReadDir(f.dir)
	for _, file := range files {
		if ourName.MatchString(file.Name()) {
			f.remove(file.Name())
		}
	}

	// A file or a link in the folder's place is the user's.
	if info, err := os.Lstat(f.dir); err == nil && info.IsDir() {
		_ = os.Remove(f.dir)
	}
}

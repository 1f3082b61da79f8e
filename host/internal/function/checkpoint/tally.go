package checkpoint

import (
	"strings"

	"polarsearch/host/internal/sys/text"
)

// A tally is what a Folder has read and written.
type tally struct {
	// written holds the items that this process has written, and taken those
	// of other processes that it has read since TakenUp was last called.
	written, taken map[item]bool
	// fault is the error of the latest write.
	fault error
}

func (f *Folder) noteRead(i item) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if !f.written[i] {
		f.taken[i] = true
	}
}

// noteWrite takes the outcome of a write, and reports whether it is the first of a series of failures.
func (f *Folder) noteWrite(i item, err error) (isNewFault bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	isNewFault = err != nil && f.fault == nil
	f.fault = err
	if err == nil {
		f.written[i] = true
	}
	return isNewFault
}

// Advanced reports whether this process has saved any work.
func (f *Folder) Advanced() bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	return len(f.written) > 0
}

// Fault returns the error of the latest attempt to save, or nil.
func (f *Folder) Fault() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.fault
}

// TakenUp says in words how much of earlier processes' work has been read since the last call. It is empty if none has.
func (f *Folder) TakenUp() string {
	f.mu.Lock()
	defer f.mu.Unlock()
	var answers, states int
	for i := range f.taken {
		if i.part == answerPart {
			answers++
		} else {
			states++
		}
	}
	clear(f.taken)

	var parts []string
	if answers > 0 {
		parts = append(parts, text.Count(answers, "answer"))
	}
	if states > 0 {
		parts = append(parts, text.Count(states, "unfinished computation"))
	}
	if parts == nil {
		return ""
	}
	return "taken up from " + f.dir + ": " + strings.Join(parts, " and ")
}

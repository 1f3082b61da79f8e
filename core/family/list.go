package family

import (
	"fmt"
	"sync"
)

// A List is the frames of a run. It builds them on demand, and keeps the last few.
// It is safe for concurrent use.
type List struct {
	specs []Spec
	mu    sync.Mutex
	built map[int]*Frame
	queue []int // the keys of built, oldest first
}

// NewList returns the list of the given frames.
func NewList(specs []Spec) *List { return &List{specs: specs, built: map[int]*Frame{}} }

// Specs returns the frames' names. The caller must not change them.
func (l *List) Specs() []Spec { return l.specs }

// Frame returns frame i.
func (l *List) Frame(i int) (*Frame, error) {
	if i < 0 || i >= len(l.specs) {
		return nil, fmt.Errorf("frame %d does not exist; the frames are 0 to %d", i, len(l.specs)-1)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if f := l.built[i]; f != nil {
		return f, nil
	}
	f, err := NewFrame(l.specs[i])
	if err != nil {
		return nil, err
	}
	// A frame's tables take a few bytes for each input.
	if keep := max(2, 1<<21>>(2*f.spec.M)); len(l.queue) >= keep {
		delete(l.built, l.queue[0])
		l.queue = l.queue[1:]
	}
	l.built[i], l.queue = f, append(l.queue, i)
	return f, nil
}

// Member returns the frame of a candidate, or an error that says why it is not a member.
func (l *List) Member(c Candidate) (*Frame, error) {
	f, err := l.Frame(c.Frame)
	if err != nil {
		return nil, err
	}
	return f, f.Check(c.Points)
}

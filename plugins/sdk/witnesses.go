package sdk

import (
	"fmt"
	"sync"

	"polarsearch/core/family"
	"polarsearch/plugins/protocol"
)

// learn takes the witnesses of the last round's refusals into the walker's state.
func (r *Round) learn(verdicts []*protocol.Verdict) error {
	for _, v := range verdicts {
		witness := v.GetWitness().Decode()
		if witness == nil {
			continue
		}
		witnesses, err := r.frames.Learn(r.walker.Witnesses, *witness)
		if err != nil {
			return fmt.Errorf("a verdict cannot be read: %w", err)
		}
		r.walker.Witnesses = witnesses
	}

	if len(r.walker.Witnesses) > 0 {
		r.learned = &learned{witnesses: r.walker.Witnesses}
	}
	return nil
}

// learned is what a walker knows of its frames beyond what they know themselves. It is safe for concurrent use.
type learned struct {
	witnesses []family.Witness

	// last is the frame that was last asked for, and index its place. It takes a while to widen its guards.
	mu    sync.Mutex
	last  *family.Frame
	index int
}

// frame returns frame i with the witnesses. Nil stands for a walker that has learned nothing.
func (l *learned) frame(list *family.List, i int) (*family.Frame, error) {
	if l == nil {
		return list.Frame(i)
	}

	l.mu.Lock()
	defer l.mu.Unlock()
	if l.last == nil || l.index != i {
		f, err := list.Knowing(i, l.witnesses)
		if err != nil {
			return nil, err
		}
		l.last = f
		l.index = i
	}
	return l.last, nil
}

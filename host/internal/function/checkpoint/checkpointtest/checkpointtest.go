// Package checkpointtest stops a check again and again, by the work that it has done and not by a clock.
package checkpointtest

import (
	"context"
	"errors"
	"io"
	"sync"
	"testing"

	"polarsearch/core/immunity"
	"polarsearch/host/internal/function/checkpoint"
)

// A Check does its work with the checkpoint, and returns its result in words, or the context's error.
type Check func(ctx context.Context, c immunity.Checkpoint) (result string, err error)

// Eighths holds a check to this: if it is stopped after every eighth of its work, it ends within 16 starts,
// with the result that it has unbroken. That is tried for a stop that lets it save, and for one that does not.
// newCheck returns the check for one series of starts.
func Eighths(t *testing.T, newCheck func() Check) {
	t.Helper()
	start := func(check Check, dir string, s *session) (string, error) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		s.Folder = checkpoint.New(dir, t.Errorf)
		s.stop = cancel
		s.hasState = map[string]bool{}
		return check(ctx, s)
	}

	const never = 1 << 30
	unbroken := &session{life: never, saveEvery: never}
	want, err := start(newCheck(), t.TempDir(), unbroken)
	if err != nil {
		t.Fatal(err)
	}

	for _, isKilled := range []bool{false, true} {
		check := newCheck()
		dir := t.TempDir()
		life := unbroken.steps / 8

		got, starts := "", 0
		err := context.Canceled
		for errors.Is(err, context.Canceled) && starts < 16 {
			starts++
			got, err = start(check, dir, &session{life: life, saveEvery: life/3 + 1, isKilled: isKilled})
		}
		if err != nil || got != want || starts < 7 {
			t.Errorf("killed: %t; start %d, each of %d steps, gave the error %v and\n%s\nwant\n%s",
				isKilled, starts, life, err, got, want)
		}
	}
}

// A session is the checkpoint of one start. Each question whether a save is due counts as a step of work.
type session struct {
	*checkpoint.Folder
	stop func()
	// life is the steps until the stop, and saveEvery those between two saves.
	life, saveEvery int
	// isKilled is set if nothing can be written after the stop.
	isKilled bool

	mu       sync.Mutex
	steps    int
	hasState map[string]bool
}

func (s *session) Due(system string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.steps++
	if s.steps >= s.life {
		s.stop()
	}

	// A Folder keeps a quick answer only if the system has a state, so each gets one at once.
	isFirst := !s.hasState[system]
	s.hasState[system] = true
	return isFirst || s.steps%s.saveEvery == 0
}

func (s *session) isDead() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.isKilled && s.steps >= s.life
}

func (s *session) Save(system, solver string, write func(io.Writer) error) {
	if !s.isDead() {
		s.Folder.Save(system, solver, write)
	}
}

func (s *session) Finish(system string, write func(io.Writer) error) {
	if !s.isDead() {
		s.Folder.Finish(system, write)
	}
}

package process

import (
	"context"
	"errors"
	"fmt"
	"time"

	"polarsearch/host/internal/sys/awake"
)

const (
	// leastStillness is the shortest time without work that shows a process to be frozen.
	// A healthy one may wait that long for a disk, or for a processor of a crowded machine.
	leastStillness = 5 * time.Second
	// lookInterval is how often a trusted process's processor time is read.
	lookInterval = time.Second
)

// A limit says when a plugin counts as hung. Only time in which the host is awake counts.
type limit struct {
	timeout time.Duration
	// onlyStillness starts the timeout again whenever the process has used some processor time.
	onlyStillness bool
}

func (p *Pool) limit(timeout time.Duration) limit {
	if p.Trusted {
		return limit{timeout: max(timeout, leastStillness), onlyStillness: true}
	}
	return limit{timeout: timeout}
}

// watch returns a context that expires when the runner's process passes the limit.
func (l limit) watch(parent context.Context, r *runner) (context.Context, context.CancelFunc) {
	if !l.onlyStillness {
		return awake.WithTimeout(parent, l.timeout)
	}

	ctx, cancel := context.WithCancelCause(parent)
	go func() {
		l.awaitStillness(ctx, awake.Now, func() (time.Duration, error) { return processorTime(r.pid()) })
		cancel(context.DeadlineExceeded)
	}()
	return ctx, func() { cancel(context.Canceled) }
}

// awaitStillness returns when a process has done no work for the timeout by the clock now, or when ctx ends.
func (l limit) awaitStillness(ctx context.Context, now func() time.Duration, readUsed func() (time.Duration, error)) {
	looks := time.NewTicker(lookInterval)
	defer looks.Stop()

	var usedBefore time.Duration
	lastWork := now()
	for now()-lastWork < l.timeout {
		select {
		case <-ctx.Done():
			return
		case <-looks.C:
		}

		// A process whose time cannot be read is not shown to be frozen.
		used, err := readUsed()
		if err != nil || used != usedBefore {
			usedBefore = used
			lastWork = now()
		}
	}
}

// frozen is the error of a process that passed a limit on stillness.
func (l limit) frozen() error {
	return fmt.Errorf("it used no processor time for %v; was its process stopped?", l.timeout)
}

// expired reports whether a context from watch has ended because of its limit.
func expired(ctx context.Context) bool {
	return errors.Is(context.Cause(ctx), context.DeadlineExceeded)
}

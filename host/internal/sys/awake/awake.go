// Package awake is a clock that stands still while the process is suspended, as by Ctrl-Z,
// `scontrol suspend` or a laptop's lid.
//
// No signal tells of every kind of suspension: a frozen control group gets none. So the clock is
// read several times a second, and a long gap between two readings is a suspension, except for
// the part of it in which the process was running or waiting for a processor.
package awake

import (
	"context"
	"sync"
	"time"
)

const (
	// beat is how often the clock is read.
	beat = 100 * time.Millisecond
	// longestLag is the longest gap between two readings that counts in full.
	longestLag = 400 * time.Millisecond
	// measureInterval is how often the threads' activity is measured. Work since the last measurement
	// can be taken for work within a gap, so a suspension may count for this much at most.
	measureInterval = time.Second
)

var (
	began  = time.Now()
	shared = sync.OnceValue(startClock)
)

// Now returns the time for which the process has been awake since it began. It never decreases.
//
// The clock starts to watch at its first use, so that a process which never needs it stays idle.
// All time before that counts as awake.
func Now() time.Duration {
	return shared().read()
}

// Asleep returns the time for which the process has been seen to be suspended.
func Asleep() time.Duration {
	c := shared()
	c.read()

	c.mu.Lock()
	defer c.mu.Unlock()
	return c.lastRead - c.awake
}

// WithTimeout returns a context that ends after d of awake time. Its Err is then
// context.Canceled, and context.Cause gives context.DeadlineExceeded.
//
// The context has no deadline of its own, since gRPC would hold both ends of a call to one by
// the ordinary clock.
func WithTimeout(parent context.Context, d time.Duration) (context.Context, context.CancelFunc) {
	return withTimeout(parent, d, Now)
}

// withTimeout is WithTimeout by the clock now, which must not run faster than the ordinary one.
func withTimeout(
	parent context.Context, d time.Duration, now func() time.Duration,
) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(parent)
	if d <= 0 {
		cancel(context.DeadlineExceeded)
		return ctx, func() {}
	}

	start := now()
	var mu sync.Mutex
	var timer *time.Timer
	check := func() {
		mu.Lock()
		defer mu.Unlock()
		left := d - (now() - start)
		if left > 0 && ctx.Err() == nil {
			timer.Reset(left)
			return
		}
		cancel(context.DeadlineExceeded)
	}
	stop := func() {
		mu.Lock()
		defer mu.Unlock()
		timer.Stop()
		cancel(context.Canceled)
	}

	mu.Lock()
	defer mu.Unlock()
	timer = time.AfterFunc(d, check)
	return ctx, stop
}

// An activity gives, for each thread, how long it has been running or waiting for a processor.
type activity map[string]time.Duration

// since returns how long the most active thread has been active since an earlier measurement.
func (a activity) since(earlier activity) time.Duration {
	var longest time.Duration
	for thread, total := range a {
		longest = max(longest, total-earlier[thread])
	}
	return longest
}

// A clock adds up the gaps between its readings, less the suspensions.
type clock struct {
	// elapsed is the ordinary clock.
	elapsed func() time.Duration
	measure func() activity

	mu    sync.Mutex
	awake time.Duration
	// lastRead is by the ordinary clock.
	lastRead time.Duration
	// measured is the activity at the last measurement, which was at measuredAt by the ordinary clock.
	measured   activity
	measuredAt time.Duration
}

func newClock(elapsed func() time.Duration, measure func() activity) *clock {
	now := elapsed()
	return &clock{
		elapsed:    elapsed,
		measure:    measure,
		awake:      now,
		lastRead:   now,
		measured:   measure(),
		measuredAt: now,
	}
}

func startClock() *clock {
	c := newClock(func() time.Duration { return time.Since(began) }, measureActivity)
	go func() {
		for {
			time.Sleep(beat)
			c.read()
		}
	}()
	return c
}

func (c *clock) read() time.Duration {
	c.mu.Lock()
	defer c.mu.Unlock()

	now := c.elapsed()
	gap := now - c.lastRead
	c.lastRead = now

	// A measurement is dear, so most readings do without. A long gap always gets one.
	if gap > longestLag || now-c.measuredAt >= measureInterval {
		latest := c.measure()
		if gap > longestLag {
			gap = min(gap, beat+latest.since(c.measured))
		}
		c.measured = latest
		c.measuredAt = now
	}

	c.awake += gap
	return c.awake
}

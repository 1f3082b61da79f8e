package gf2

import (
	"runtime"
	"sync/atomic"
	"time"
)

const (
	// worthWaking is the number of blocks whose work pays for a further worker.
	worthWaking = 16
	// linger is how long a helper looks for the next job before it ends.
	linger = 2 * time.Millisecond
)

// A crew shares out the phases of a batch. They last a millisecond or so, and to wake
// a sleeping thread can take a good part of that. So its helpers poll between phases.
type crew struct {
	workers int
	helpers atomic.Int64
	job     atomic.Pointer[job]
}

type job struct {
	fn         func(m *multiplier, i int)
	count      int64
	next, done atomic.Int64
}

// work takes parts of the job until none is left, and reports whether it got any.
func (j *job) work(m *multiplier) (worked bool) {
	for j.next.Load() < j.count {
		if i := j.next.Add(1) - 1; i < j.count {
			j.fn(m, int(i))
			j.done.Add(1)
			worked = true
		}
	}
	return worked
}

// parallel calls fn for 0..count−1. size is the number of blocks that the calls touch.
func (c *crew) parallel(count, size int, fn func(m *multiplier, i int)) {
	j := &job{fn: fn, count: int64(count)}
	c.job.Store(j)
	for int(c.helpers.Load()) < min(c.workers, count, size/worthWaking)-1 {
		c.helpers.Add(1)
		go c.help()
	}
	m := multipliers.Get().(*multiplier)
	defer multipliers.Put(m)
	for j.work(m); j.done.Load() < j.count; {
		runtime.Gosched()
	}
}

func (c *crew) help() {
	defer c.helpers.Add(-1)
	m := multipliers.Get().(*multiplier)
	defer multipliers.Put(m)
	for last := time.Now(); time.Since(last) < linger; runtime.Gosched() {
		if c.job.Load().work(m) {
			last = time.Now()
		}
	}
}

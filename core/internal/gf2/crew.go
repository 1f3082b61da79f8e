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
//
// One goroutine gives the jobs, one at a time, and works on them too. So each job is
// finished even if every helper has just ended.
type crew struct {
	// workers is the most goroutines that may work, the giver included.
	workers int
	// helpers counts the other goroutines that are alive.
	helpers atomic.Int64
	// job is the latest job, which may be finished.
	job atomic.Pointer[job]
}

// A job is the calls of fn for the parts 0..count−1.
type job struct {
	fn    func(m *multiplier, part int)
	count int64

	// next is the first part that no one has taken, and done counts the finished ones.
	next, done atomic.Int64
}

// work takes parts of the job until none is left, and reports whether it got any.
func (j *job) work(m *multiplier) (worked bool) {
	// Looking before taking keeps the helpers that poll from writing to the counter.
	for j.next.Load() < j.count {
		part := j.next.Add(1) - 1
		if part >= j.count {
			break
		}
		j.fn(m, int(part))
		j.done.Add(1)
		worked = true
	}
	return worked
}

// parallel calls fn for 0..count−1. size is the number of blocks that the calls touch.
func (c *crew) parallel(count, size int, fn func(m *multiplier, part int)) {
	j := &job{fn: fn, count: int64(count)}
	c.job.Store(j)

	usefulHelpers := min(c.workers, count, size/worthWaking) - 1
	for int(c.helpers.Load()) < usefulHelpers {
		c.helpers.Add(1)
		go c.help()
	}

	m := multipliers.Get().(*multiplier)
	defer multipliers.Put(m)
	j.work(m)

	// Every part is taken by now, but helpers may still be at theirs.
	for j.done.Load() < j.count {
		runtime.Gosched()
	}
}

// help works on each job that comes, until none has come for a while.
func (c *crew) help() {
	defer c.helpers.Add(-1)
	m := multipliers.Get().(*multiplier)
	defer multipliers.Put(m)

	lastWorked := time.Now()
	for time.Since(lastWorked) < linger {
		if c.job.Load().work(m) {
			lastWorked = time.Now()
		}
		runtime.Gosched()
	}
}

// Package share shares out the phases of a computation among cores.
package share

import (
	"runtime"
	"sync/atomic"
	"time"
)

// linger is how long a helper looks for the next job before it ends.
const linger = 2 * time.Millisecond

// A Crew does jobs that may last well under a millisecond. To wake a sleeping
// thread can take a good part of that, so its helpers poll between jobs.
//
// One goroutine gives the jobs, one at a time, and works on them too. So each job is
// finished even if every helper has just ended.
type Crew struct {
	// Workers is the most goroutines that may work, the giver included.
	Workers int

	// helpers counts the other goroutines that are alive.
	helpers atomic.Int64
	// job is the latest job, which may be finished.
	job atomic.Pointer[job]
}

// A job is the calls of fn for the parts 0..count−1.
type job struct {
	fn    func(part int)
	count int64

	// next is the first part that no one has taken, and done counts the finished ones.
	next, done atomic.Int64
}

// work takes parts of the job until none is left, and reports whether it got any.
func (j *job) work() (worked bool) {
	// Looking before taking keeps the helpers that poll from writing to the counter.
	for j.next.Load() < j.count {
		part := j.next.Add(1) - 1
		if part >= j.count {
			break
		}
		j.fn(int(part))
		j.done.Add(1)
		worked = true
	}
	return worked
}

// Do calls fn for the parts 0..count−1, and returns when all calls have.
func (c *Crew) Do(count int, fn func(part int)) { c.DoWith(count, count, fn) }

// DoWith is Do for a job that is worth no more than so many workers.
func (c *Crew) DoWith(useful, count int, fn func(part int)) {
	j := &job{fn: fn, count: int64(count)}
	c.job.Store(j)

	usefulHelpers := min(c.Workers, count, useful) - 1
	for int(c.helpers.Load()) < usefulHelpers {
		c.helpers.Add(1)
		go c.help()
	}
	j.work()

	// Every part is taken by now, but helpers may still be at theirs.
	for j.done.Load() < j.count {
		runtime.Gosched()
	}
}

// help works on each job that comes, until none has come for a while.
func (c *Crew) help() {
	defer c.helpers.Add(-1)

	lastWorked := time.Now()
	for time.Since(lastWorked) < linger {
		if c.job.Load().work() {
			lastWorked = time.Now()
		}
		runtime.Gosched()
	}
}

// Package share shares out the parts of a job among cores.
package share

import (
	"sync"
	"sync/atomic"
)

// Out calls fn for the parts 0..count−1, on up to so many goroutines, and returns when all calls have.
// To wake a core takes some tens of microseconds, so a job should be much longer than that.
func Out(workers, count int, fn func(part int)) {
	var taken atomic.Int64
	work := func() {
		for {
			part := int(taken.Add(1)) - 1
			if part >= count {
				return
			}
			fn(part)
		}
	}

	var helpers sync.WaitGroup
	for range min(workers, count) - 1 {
		helpers.Go(work)
	}
	work()
	helpers.Wait()
}

package immunity

import (
	"errors"
	"fmt"
	"runtime"
	"sync"

	"polarsearch/core/internal/kernel/gf2"
)

// Options bound and follow a computation. The zero value uses all cores and sets no limit.
type Options struct {
	// Workers is the number of cores to use. Zero or less means all.
	Workers int
	// MaxMemory bounds the bytes of the linear algebra, if it is above zero.
	MaxMemory int64
	// Progress, unless nil, is called often with the current step and its
	// estimated share done. Calls do not overlap.
	Progress func(step string, done float64)
	// Checkpoint, unless nil, keeps the work, so that a computation that was stopped can be taken up again.
	// Past 22 variables a system can take hours, though little memory. Without a Checkpoint, such
	// a system is begun only if MaxMemory is unset, or would even hold a plain elimination.
	Checkpoint Checkpoint
}

// A MemoryError reports work that was left out because of Options.MaxMemory.
type MemoryError struct {
	// Need is an estimate of the limit, in bytes, under which the work would fit.
	Need int64
}

const mebibyte = 1 << 20

func (e *MemoryError) Error() string {
	return fmt.Sprintf("the computation needs about %d MiB", e.Need/mebibyte+1)
}

func isMemoryError(err error) bool {
	return errors.As(err, new(*MemoryError))
}

// furthest returns the error of one step, unless that is a lack of memory and the whole
// answer is known to be too large as well. The caller then wants the need of the whole.
func furthest(step, tooLarge error) error {
	if isMemoryError(step) && tooLarge != nil {
		return tooLarge
	}
	return step
}

// maxWorkers is more than any system can keep busy. The solver cuts its work by
// the number of workers, so that number must be bounded.
const maxWorkers = 1024

func (o Options) workers() int {
	if o.Workers > 0 {
		return min(o.Workers, maxWorkers)
	}
	return runtime.GOMAXPROCS(0)
}

// halved returns the options for each of two computations that run at once, without
// Progress. Workers is zero if there is only one core.
func (o Options) halved() Options {
	// Rounding up keeps a limit of one byte from becoming no limit.
	return Options{Workers: o.workers() / 2, MaxMemory: o.MaxMemory - o.MaxMemory/2, Checkpoint: o.Checkpoint}
}

// part returns the options for one of several equal parts of a step, which run in turn.
func (o Options) part(i, parts int) Options {
	if whole := o.Progress; whole != nil {
		o.Progress = func(step string, done float64) { whole(step, (float64(i)+done)/float64(parts)) }
	}
	return o
}

// halves returns the options for two computations that run at once. Progress is told the mean of their shares.
func (o Options) halves() [2]Options {
	halves := [2]Options{o.halved(), o.halved()}
	if o.Progress == nil {
		return halves
	}

	var mu sync.Mutex
	var shares [2]float64
	for i := range halves {
		halves[i].Progress = func(step string, done float64) {
			mu.Lock()
			defer mu.Unlock()
			shares[i] = done
			o.Progress(step, (shares[0]+shares[1])/2)
		}
	}
	return halves
}

// fit returns a MemoryError if work of the given size passes the limit.
func (o Options) fit(c cost) error {
	if o.MaxMemory > 0 && c.bytes > float64(o.MaxMemory) {
		return &MemoryError{Need: int64(c.bytes)}
	}
	return nil
}

// solver returns the solver's options for a step whose estimated cost is c.
func (o Options) solver(c cost, step string) gf2.Options {
	options := gf2.Options{Workers: o.workers(), MaxBytes: o.MaxMemory}
	if o.Progress != nil {
		options.Progress = func(products float64) {
			// The estimate may be zero, or fall short.
			o.Progress(step, min(products/(c.products+1), 1))
		}
	}
	return options
}

// solverError turns the solver's lack of memory into this package's, and keeps any other error, and nil.
func solverError(err error, s gf2.System) error {
	if errors.Is(err, gf2.ErrTooLarge) {
		// The estimate assumed a system of full rank, and this one is not.
		return &MemoryError{Need: worstBytes(s.Unknowns())}
	}
	return err
}

// worstBytes is the most memory that any system with so many unknowns needs.
func worstBytes(unknowns int) int64 {
	// The basis is largest when half of the unknowns are free and half are eliminated,
	// which is a quarter of the square. The margin covers the solver's working blocks.
	const margin = 4 * mebibyte
	square := gf2.Bytes(float64(unknowns), float64(unknowns))
	return int64(square/4) + margin
}

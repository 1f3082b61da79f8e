// Package ordered does work on several cores, and hands the results over in the order of the inputs.
package ordered

import (
	"context"
	"iter"
	"sync"

	"golang.org/x/sync/semaphore"
)

// aheadPerWorker bounds the inputs that are taken and not yet delivered. It is large enough
// that workers on inputs of microseconds seldom wait for the one who delivers.
const aheadPerWorker = 128

// A Pipeline turns inputs into results. Its memory does not grow with the number of inputs.
type Pipeline[In, Out any] struct {
	// Workers is the number of calls of Work that may run at once. It must be at least 1.
	Workers int
	// Work must return soon after its context ends. It may call turn, which waits until every earlier
	// result has been delivered, or until the context ends.
	Work func(ctx context.Context, in In, turn func()) Out
	// Deliver gets the results in order. Its error ends the run.
	Deliver func(Out) error
	// Idle, unless nil, is called when the next result is not known yet, and after the last.
	// It is the place to flush output. It never overlaps with Deliver, and its error ends the run.
	Idle func() error

	// Size, unless nil, gives the bytes that an input holds. Those that are taken and not yet delivered hold
	// at most MaxBytes together, which must then be positive. An input that is larger goes alone.
	Size     func(In) int64
	MaxBytes int64
}

// A task is one input on its way.
type task[In, Out any] struct {
	in    In
	out   Out
	bytes int64
	// first is closed when every earlier result has been delivered, and done when out is set.
	first chan struct{}
	done  chan struct{}
}

// A run is the state of one call of Run.
type run[In, Out any] struct {
	Pipeline[In, Out]
	room *semaphore.Weighted
	// Every task goes to both channels: to the workers, and to the one who delivers.
	toWork    chan *task[In, Out]
	toDeliver chan *task[In, Out]
}

// Run returns when every result is delivered, at the first error, or when ctx ends. No call of Work outlives it.
//
// The inputs are drawn by a goroutine of their own, so a source that blocks delays no result.
// A run that ends early does not wait for such a source.
func (p Pipeline[In, Out]) Run(ctx context.Context, inputs iter.Seq[In]) error {
	ctx, cancel := context.WithCancel(ctx)
	ahead := aheadPerWorker * p.Workers
	r := &run[In, Out]{
		Pipeline:  p,
		room:      semaphore.NewWeighted(p.MaxBytes),
		toWork:    make(chan *task[In, Out], ahead),
		toDeliver: make(chan *task[In, Out], ahead),
	}

	go r.draw(ctx, inputs)
	var workers sync.WaitGroup
	for range p.Workers {
		workers.Go(func() { r.work(ctx) })
	}

	err := r.deliver(ctx)
	cancel()
	workers.Wait()
	return err
}

func (r *run[In, Out]) draw(ctx context.Context, inputs iter.Seq[In]) {
	defer close(r.toWork)
	defer close(r.toDeliver)

	for in := range inputs {
		t := &task[In, Out]{in: in, first: make(chan struct{}), done: make(chan struct{})}
		if r.Size != nil {
			t.bytes = min(r.Size(in), r.MaxBytes)
		}
		if err := r.room.Acquire(ctx, t.bytes); err != nil {
			return
		}
		if !send(ctx, r.toDeliver, t) || !send(ctx, r.toWork, t) {
			return
		}
	}
}

// work takes tasks in order, so the earliest one that is left never waits for a worker who waits for its turn.
func (r *run[In, Out]) work(ctx context.Context) {
	for {
		t, ok := receive(ctx, r.toWork)
		if !ok {
			return
		}
		turn := func() { receive(ctx, t.first) }
		t.out = r.Work(ctx, t.in, turn)
		close(t.done)
	}
}

func (r *run[In, Out]) deliver(ctx context.Context) error {
	for {
		t, ok, err := await(ctx, r.toDeliver, r.idle)
		if err != nil {
			return err
		}
		if !ok {
			return r.idle()
		}

		close(t.first)
		if _, _, err := await(ctx, t.done, r.idle); err != nil {
			return err
		}
		if err := r.Deliver(t.out); err != nil {
			return err
		}
		r.room.Release(t.bytes)
	}
}

func (r *run[In, Out]) idle() error {
	if r.Idle == nil {
		return nil
	}
	return r.Idle()
}

// await receives from a channel, and first calls idle if that means waiting. Once ctx has ended it
// returns an error, since work that was cut short has no result.
func await[T any](ctx context.Context, from <-chan T, idle func() error) (value T, ok bool, err error) {
	select {
	case value, ok = <-from:
	default:
		if err := idle(); err != nil {
			return value, false, err
		}
		value, ok = receive(ctx, from)
	}
	return value, ok, ctx.Err()
}

// receive reports false if the channel is closed, or if ctx ends first.
func receive[T any](ctx context.Context, from <-chan T) (value T, ok bool) {
	select {
	case value, ok = <-from:
	case <-ctx.Done():
	}
	return value, ok
}

// send reports false if ctx ends first.
func send[T any](ctx context.Context, to chan<- T, value T) bool {
	select {
	case to <- value:
		return true
	case <-ctx.Done():
		return false
	}
}

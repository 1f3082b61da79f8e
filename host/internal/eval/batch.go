package eval

import (
	"context"
	"iter"
	"sync"

	"polarsearch/core/immunity"
	"polarsearch/host/internal/ordered"
)

// A Job is one function of many.
type Job struct {
	Source string
	// Read is called once, by a worker, so that parsing uses all cores too. Its error goes into the result.
	Read func() (Input, error)
	// Bytes is the size of the text that Read holds on to.
	Bytes int
	// Request must have passed Check.
	Request Request
}

// A Batch evaluates many functions. Its results depend neither on the number of cores nor on each other.
type Batch struct {
	// Options bound the whole batch. Workers and MaxMemory must be positive.
	immunity.Options
	// Deliver gets each result as soon as it and all before it are known. Its error ends the batch.
	Deliver func(*Result) error
	// Idle, unless nil, is called when the next result is not known yet, and after the last: flush there.
	Idle func() error
}

// maxWaitingText bounds the text of the jobs that are taken and not yet delivered.
const maxWaitingText = 16 << 20

// Run draws the jobs in a goroutine of its own, so a source that blocks delays no result.
// It returns only the errors of Deliver, Idle and ctx.
func (b Batch) Run(ctx context.Context, jobs iter.Seq[Job]) error {
	m := &machine{whole: b.Options}
	pipeline := ordered.Pipeline[Job, *Result]{
		Workers:  b.Workers,
		Work:     m.do,
		Deliver:  b.Deliver,
		Idle:     b.Idle,
		Size:     func(job Job) int64 { return int64(job.Bytes) },
		MaxBytes: maxWaitingText,
	}
	return pipeline.Run(ctx, jobs)
}

// A machine shares out the cores and the memory of a batch.
type machine struct {
	whole immunity.Options
	// use is held for reading by work on one worker's share, and for writing by work on the whole.
	use sync.RWMutex
}

// largestShared is the largest n at which the linear algebra of one function gains little from more cores.
const largestShared = 14

func (m *machine) do(ctx context.Context, job Job, turn func()) *Result {
	in, err := job.Read()
	if err != nil {
		return Unread(job.Source, err)
	}

	r, err := m.evaluate(ctx, in, job.Request, turn)
	r.Source = job.Source
	if err != nil {
		r.Error = err.Error()
	}
	return r
}

func (m *machine) evaluate(ctx context.Context, in Input, q Request, turn func()) (*Result, error) {
	if in.Function.N() <= largestShared || !q.solves() {
		r, err := m.onShare(ctx, in, q)
		if err != nil || len(r.LeftOut) == 0 {
			return r, err
		}
		// What did not fit in a share may fit in the whole.
	}

	turn()
	m.use.Lock()
	defer m.use.Unlock()
	return Evaluate(ctx, in, q, m.whole)
}

func (m *machine) onShare(ctx context.Context, in Input, q Request) (*Result, error) {
	m.use.RLock()
	defer m.use.RUnlock()
	share := immunity.Options{Workers: 1, MaxMemory: max(m.whole.MaxMemory/int64(m.whole.Workers), 1)}
	return Evaluate(ctx, in, q, share)
}

package eval

import (
	"context"
	"errors"
	"iter"
	"sync"

	"polarsearch/core/immunity"
	"polarsearch/host/internal/sys/ordered"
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

	// closes is set on the last of all components of an S-box, and amongAll on each of them.
	amongAll, closes bool
}

// A Batch evaluates many functions. Its results depend neither on the number of cores nor on each other.
type Batch struct {
	// Options bound the whole batch. Workers and MaxMemory must be positive.
	immunity.Options
	// Deliver gets each result as soon as it and all before it are known. Its error ends the batch.
	Deliver func(*Result) error
	// Idle, unless nil, is called when the next result is not known yet, and after the last: flush there.
	Idle func() error
	// Lines has the workers make each result's JSON line, so that WriteLine only copies it.
	// Deliver must then not change the result.
	Lines bool
}

// maxWaitingText bounds the text of the jobs that are taken and not yet delivered.
const maxWaitingText = 16 << 20

// Run draws the jobs in a goroutine of its own, so a source that blocks delays no result.
// It returns only the errors of Deliver, Idle and ctx.
func (b Batch) Run(ctx context.Context, jobs iter.Seq[Job]) error {
	m := &machine{whole: b.Options, lines: b.Lines}
	d := &delivery{to: b.Deliver}
	pipeline := ordered.Pipeline[Job, outcome]{
		Workers:  b.Workers,
		Work:     m.do,
		Deliver:  d.deliver,
		Idle:     b.Idle,
		Size:     func(job Job) int64 { return int64(job.Bytes) },
		MaxBytes: min(maxWaitingText, b.MaxMemory),
	}
	return pipeline.Run(ctx, jobs)
}

// An outcome is a job that is done. Its result is nil if it was a line with no function.
type outcome struct {
	job    Job
	result *Result
}

// A delivery hands results over, and after all components of an S-box their summary.
type delivery struct {
	to   func(*Result) error
	sbox *summary
}

func (d *delivery) deliver(o outcome) error {
	if o.result == nil {
		return nil
	}
	if o.job.amongAll {
		if d.sbox == nil {
			d.sbox = newSummary(o.job.Request)
		}
		d.sbox.add(o.result)
	}

	if err := d.to(o.result); err != nil {
		return err
	}
	if !o.job.closes {
		return nil
	}
	whole := d.sbox.result()
	d.sbox = nil
	return d.to(whole)
}

// A machine shares out the cores and the memory of a batch. A small function gets one worker's
// share of both. A large one waits until all before it are delivered, and then gets the whole.
type machine struct {
	whole immunity.Options
	lines bool
	// use is held for reading by work on a share, and for writing by work on the whole.
	use sync.RWMutex
}

func (m *machine) do(ctx context.Context, job Job, turn func()) outcome {
	in, err := job.Read()
	if errors.Is(err, errBlankLine) {
		return outcome{job: job}
	}
	if err != nil {
		return outcome{job: job, result: Unread(job.Source, err)}
	}

	r, err := m.evaluate(ctx, in, job.Request, turn)
	r.Source = job.Source
	if err != nil {
		r.Error = err.Error()
	}
	if m.lines && !job.Request.wantsTables() {
		r.prepareLine()
	}
	return outcome{job: job, result: r}
}

func (m *machine) evaluate(ctx context.Context, in Input, q Request, turn func()) (*Result, error) {
	if suitsAShare(in.Function.N(), q) {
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

func suitsAShare(n int, q Request) bool {
	const (
		// Up to this n, the linear algebra of one function gains little from more cores.
		largestSystem = 14
		// Up to this n, lists are small enough that many results may wait to be delivered.
		largestLists = 8
	)
	if q.wantsLists() {
		return n <= largestLists
	}
	return n <= largestSystem || !q.solves()
}

func (m *machine) onShare(ctx context.Context, in Input, q Request) (*Result, error) {
	m.use.RLock()
	defer m.use.RUnlock()
	share := immunity.Options{
		Workers:    1,
		MaxMemory:  max(m.whole.MaxMemory/int64(m.whole.Workers), 1),
		Checkpoint: m.whole.Checkpoint,
	}
	q.Watch = nil
	return Evaluate(ctx, in, q, share)
}

package process

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"polarsearch/plugins/protocol"
)

// shownLines is how many lines of a strategy's output reach the user as they come.
const shownLines = 200

// A Pool runs one strategy. Each call has a process to itself, which is then kept
// for the next call unless this one failed. A Pool is safe for concurrent use.
type Pool struct {
	Command []string
	Dir     string
	// Show is given the lines that the plugin prints.
	Show func(line string)
	// Trusted is for a strategy that is known to end every call, however long that takes. A timeout
	// is then the time for which its process may use no processor time at all.
	Trusted bool

	shown       atomic.Int64
	mu          sync.Mutex
	idle        []*instance
	description *protocol.Description
}

func (p *Pool) show(line string) {
	if n := p.shown.Add(1); n <= shownLines {
		p.Show(line)
	} else if n == shownLines+1 {
		p.Show("(further output is shown only with an error)")
	}
}

// Call runs fn on a process, which it starts if none is idle. An error of fn ends the
// process, and is returned with the likely cause and the plugin's last lines.
func (p *Pool) Call(ctx context.Context, timeout time.Duration, fn func(context.Context, protocol.StrategyClient) error) error {
	var in *instance
	p.mu.Lock()
	if last := len(p.idle) - 1; last >= 0 {
		in, p.idle = p.idle[last], p.idle[:last]
	}
	p.mu.Unlock()
	if in == nil {
		var err error
		if in, err = p.start(ctx, timeout); ctx.Err() != nil && err != nil {
			return ctx.Err()
		} else if err != nil {
			return err
		}
	}
	if err := in.call(ctx, timeout, func(ctx context.Context) error { return fn(ctx, in.strategy) }); err != nil {
		return err
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.idle = append(p.idle, in)
	return nil
}

// Describe returns what the plugin says of itself.
func (p *Pool) Describe(ctx context.Context, timeout time.Duration) (*protocol.Description, error) {
	err := p.Call(ctx, timeout, func(context.Context, protocol.StrategyClient) error { return nil })
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.description, err
}

// Close ends the idle processes. A later call starts a new one.
func (p *Pool) Close() {
	p.mu.Lock()
	idle := p.idle
	p.idle = nil
	p.mu.Unlock()
	var wg sync.WaitGroup
	for _, in := range idle {
		wg.Go(in.stop)
	}
	wg.Wait()
}

// LastOutput returns the last lines of the process that was called last, as the end of an error message.
func (p *Pool) LastOutput() string {
	time.Sleep(100 * time.Millisecond) // output travels apart from replies
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.idle) == 0 {
		return ""
	}
	return p.idle[len(p.idle)-1].runner.output.String()
}

// Package process runs plugins, and words their failures.
package process

import (
	"context"
	"errors"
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
	switch count := p.shown.Add(1); {
	case count <= shownLines:
		p.Show(line)
	case count == shownLines+1:
		p.Show("(further output is shown only with an error)")
	}
}

// Work is what a caller does with a plugin.
type Work = func(context.Context, protocol.StrategyClient) error

// Call runs work on a process, which it starts if none is idle. An error of work ends the
// process, and is returned with the likely cause and the plugin's last lines.
//
// Time in which the host is suspended does not count towards the timeout. If a suspension costs
// a process its connection, work is run again on another.
func (p *Pool) Call(ctx context.Context, timeout time.Duration, work Work) error {
	return p.Follow(ctx, timeout, work, nil)
}

// Follow is Call for a round. If that takes long and the plugin reports its progress,
// onSteps is told now and then, on another goroutine, how many steps the plugin claims.
func (p *Pool) Follow(ctx context.Context, timeout time.Duration, work Work, onSteps func(steps int64)) error {
	for {
		// This ends, since a new process is cut off only by a new suspension.
		err := p.callOnce(ctx, timeout, work, onSteps)
		if !errors.Is(err, errCutOff) {
			return err
		}
	}
}

func (p *Pool) callOnce(ctx context.Context, timeout time.Duration, work Work, onSteps func(int64)) error {
	in, err := p.take(ctx, timeout)
	if err != nil {
		return err
	}
	err = in.call(ctx, p.limit(timeout), func(ctx context.Context) error {
		stop := in.follow(ctx, onSteps)
		defer stop()
		return work(ctx, in.strategy)
	})
	if err != nil {
		return err
	}

	p.mu.Lock()
	defer p.mu.Unlock()
	p.idle = append(p.idle, in)
	return nil
}

// take returns an idle process, or a new one.
func (p *Pool) take(ctx context.Context, timeout time.Duration) (*instance, error) {
	if in := p.takeIdle(); in != nil {
		return in, nil
	}
	in, err := p.start(ctx, timeout)
	if err != nil && ctx.Err() != nil {
		// The start was given up, which is no fault of the plugin.
		return nil, ctx.Err()
	}
	return in, err
}

// takeIdle returns the process that was called last, or nil if none is idle.
func (p *Pool) takeIdle() *instance {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.idle) == 0 {
		return nil
	}
	last := len(p.idle) - 1
	in := p.idle[last]
	p.idle = p.idle[:last]
	return in
}

// Describe returns what the plugin says of itself.
func (p *Pool) Describe(ctx context.Context, timeout time.Duration) (*protocol.Description, error) {
	// Every process is asked when it starts, so it is enough that there has been one.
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
	// Output travels apart from replies, and may still be on its way.
	time.Sleep(100 * time.Millisecond)

	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.idle) == 0 {
		return ""
	}
	return p.idle[len(p.idle)-1].runner.output.String()
}

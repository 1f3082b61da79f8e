package process

import (
	"context"
	"time"

	"polarsearch/plugins/protocol"
)

// askInterval is how long a call runs before the plugin is first asked how far it is.
// Later questions are at least as far apart.
const askInterval = 500 * time.Millisecond

// follow tells onSteps how far the plugin's round is, until stop is called. For a short round it costs one timer.
// Once stop has returned, no question is open, and onSteps is not called again.
func (in *instance) follow(ctx context.Context, onSteps func(steps int64)) (stop func()) {
	if in.progress == nil || onSteps == nil {
		return func() {}
	}

	ctx, cancel := context.WithCancel(ctx)
	ended := make(chan struct{})
	timer := time.AfterFunc(askInterval, func() {
		defer close(ended)
		in.keepAsking(ctx, onSteps)
	})

	return func() {
		cancel()
		if hasBegun := !timer.Stop(); hasBegun {
			<-ended
		}
	}
}

func (in *instance) keepAsking(ctx context.Context, onSteps func(steps int64)) {
	var known int64
	wait := askInterval
	for {
		reply, err := in.progress.Steps(ctx, &protocol.StepsRequest{})
		if err != nil {
			// The answer is only for show. If the plugin has failed, the round's own call says so.
			return
		}

		// Answering takes processor time, which would make a plugin that is stuck look busy.
		// So one that does not advance is asked ever less often.
		if reply.GetSteps() == known {
			wait += wait / 2
		} else {
			known = reply.GetSteps()
			wait = askInterval
			onSteps(known)
		}

		select {
		case <-ctx.Done():
			return
		case <-time.After(wait):
		}
	}
}

package process

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"polarsearch/host/internal/sys/awake"
	"polarsearch/plugins/protocol"
)

// stopTime is how long a plugin has to end by itself.
const stopTime = time.Second

// errCutOff is the error of a connection that did not outlast a suspension. gRPC's own limits go
// by the ordinary clock: a server hangs up on a client that has been silent for two hours, and
// both sides give up on a connection that is slow to open.
var errCutOff = errors.New("its connection was lost while the host was suspended")

// An instance is one running plugin process.
type instance struct {
	runner   *runner
	client   *plugin.Client
	strategy protocol.StrategyClient
	// progress is nil unless the plugin reports it.
	progress protocol.ProgressClient
	// asleep is how long the host had been suspended when it started the process.
	asleep time.Duration
}

// call runs fn within the limit. After an error the process is gone.
func (in *instance) call(ctx context.Context, limit limit, fn func(context.Context) error) error {
	// The plugin is not told the run's own deadline, or meeting that could look like its fault.
	limited, cancel := limit.watch(context.WithoutCancel(ctx), in.runner)
	defer cancel()
	unlink := context.AfterFunc(ctx, cancel)
	defer unlink()

	// A frozen process can block gRPC in ways that a context does not reach.
	spare := context.AfterFunc(limited, in.runner.kill)
	err := fn(limited)
	spared := spare()
	if spared && err == nil {
		return nil
	}

	if ctx.Err() != nil {
		in.kill()
		return ctx.Err()
	}
	err = in.explainCall(limited, limit, err)
	in.kill()
	return fmt.Errorf("%w%s", err, in.runner.output)
}

// explainCall words the likely cause of a call's error.
func (in *instance) explainCall(limited context.Context, limit limit, err error) error {
	if expired(limited) && limit.onlyStillness {
		return limit.frozen()
	}
	if expired(limited) {
		return fmt.Errorf("it gave no answer within %v; if it needs longer, raise its timeout or lower its steps",
			limit.timeout)
	}

	s := status.Convert(err)
	switch s.Code() {
	case codes.ResourceExhausted:
		return fmt.Errorf("a message was too large (%s); the limit is %d MiB each way",
			s.Message(), protocol.MaxMessage>>20)
	case codes.Unimplemented:
		return fmt.Errorf("it does not serve polarsearch.v1.Strategy in full (%.200s)", s.Message())
	}

	// This wait also lets the last of its output arrive.
	if ending := in.runner.status(); ending != "" {
		return fmt.Errorf("it ended in mid-call (%s)", ending)
	}
	if wasSuspended := awake.Asleep() > in.asleep; wasSuspended && s.Code() == codes.Unavailable {
		return errCutOff
	}
	return fmt.Errorf("%.1000s", s.Message())
}

func (in *instance) kill() {
	in.runner.kill()
	in.client.Kill()
}

// stop asks the plugin to end, and kills it if it does not.
func (in *instance) stop() {
	timer := time.AfterFunc(stopTime, in.runner.kill)
	defer timer.Stop()
	in.client.Kill()
}

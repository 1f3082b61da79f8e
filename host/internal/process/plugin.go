// Package process runs plugins, and words their failures.
package process

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	plugins "github.com/hashicorp/go-plugin/runner"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"polarsearch/plugins/protocol"
)

// A plugin may take its timeout to give the handshake, but within these bounds.
const (
	leastStart = 5 * time.Second
	mostStart  = 20 * time.Second
)

// An instance is one running plugin process.
type instance struct {
	runner   *runner
	client   *plugin.Client
	strategy protocol.StrategyClient
}

// start starts a plugin and connects to it.
func (p *Pool) start(ctx context.Context, timeout time.Duration) (*instance, error) {
	output := &tail{show: p.show}
	r, err := newRunner(p.Command, p.Dir, output)
	if err != nil {
		return nil, err
	}
	var socketDir string
	// The socket is needed only to connect, so a host that is killed later leaves none behind.
	defer func() { _ = os.RemoveAll(socketDir) }()
	timeout = min(max(timeout, leastStart), mostStart)
	in := &instance{runner: r, client: plugin.NewClient(&plugin.ClientConfig{
		HandshakeConfig:  protocol.Handshake(),
		VersionedPlugins: protocol.Plugins(nil),
		AllowedProtocols: []plugin.Protocol{plugin.ProtocolGRPC},
		Logger:           hclog.NewNullLogger(),
		StartTimeout:     timeout,
		UnixSocketConfig: &plugin.UnixSocketConfig{TempDir: socketParent()},
		SyncStdout:       output.writer(),
		SyncStderr:       output.writer(),
		GRPCDialOptions: []grpc.DialOption{
			grpc.WithIdleTimeout(0), grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(protocol.MaxMessage)),
		},
		RunnerFunc: func(_ hclog.Logger, cmd *exec.Cmd, dir string) (plugins.Runner, error) {
			r.cmd.Env, socketDir = cmd.Env, dir
			return r, nil
		},
	})}
	r.abort = ctx.Done()
	if _, err := in.client.Start(); err != nil {
		err = handshakeError(r, err, timeout)
		in.kill()
		return nil, fmt.Errorf("%w%s", err, output)
	}
	if err := in.call(ctx, timeout, func(ctx context.Context) error { return p.connect(ctx, in) }); err != nil {
		return nil, err
	}
	close(r.connected)
	return in, nil
}

// connect makes the first call, and checks that the plugin is the one that the pool first met.
func (p *Pool) connect(ctx context.Context, in *instance) error {
	conn, err := in.client.Client()
	if err != nil {
		return err
	}
	dispensed, err := conn.Dispense(protocol.PluginName)
	if err != nil {
		return err
	}
	in.strategy = dispensed.(protocol.StrategyClient)
	d, err := in.strategy.Describe(ctx, &protocol.DescribeRequest{})
	if err != nil {
		return err
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.description == nil {
		p.description = d
	}
	if before := p.description.GetVersion(); before != d.GetVersion() {
		return fmt.Errorf("its version changed from %q to %q during the run; resume the run to take up the new one", before, d.GetVersion())
	}
	return d.Check()
}

func handshakeError(r *runner, err error, timeout time.Duration) error {
	if r.cmd.Process == nil {
		return fmt.Errorf("it could not be started: %w", err)
	}
	select {
	case line := <-r.firstLine:
		parts := strings.Split(line, "|")
		if len(parts) < 4 || parts[0] != "1" {
			return fmt.Errorf("it printed %.80q in place of the handshake; if it is a plugin, print nothing to standard output before serving", line)
		}
		if parts[1] != strconv.Itoa(protocol.Version) {
			return fmt.Errorf("it speaks protocol version %.20s, and this host speaks %d; build it with this release's SDK", parts[1], protocol.Version)
		}
		return fmt.Errorf("its handshake %.200q is wrong: %w; see docs/protocol.md", line, err)
	default:
	}
	if strings.HasPrefix(err.Error(), "timeout") {
		return fmt.Errorf("it gave no handshake within %v; is it a plugin?", timeout)
	}
	return fmt.Errorf("it ended (%s) before the handshake; is it a plugin?", r.status())
}

// call runs fn within the timeout. After an error the process is gone.
func (in *instance) call(ctx context.Context, timeout time.Duration, fn func(context.Context) error) error {
	// The plugin is not told the run's own deadline, or meeting that could look like its fault.
	limited, cancel := context.WithTimeout(context.WithoutCancel(ctx), timeout)
	defer cancel()
	defer context.AfterFunc(ctx, cancel)()
	// A frozen process can block gRPC in ways that a deadline does not reach.
	keep := context.AfterFunc(limited, func() { _ = in.runner.Kill(ctx) })
	err := fn(limited)
	if keep() && err == nil {
		return nil
	}
	switch s := status.Convert(err); {
	case ctx.Err() != nil:
		in.kill()
		return ctx.Err()
	case limited.Err() != nil || s.Code() == codes.DeadlineExceeded:
		err = fmt.Errorf("it gave no answer within %v; if it needs longer, raise its timeout or lower its steps", timeout)
	case s.Code() == codes.ResourceExhausted:
		err = fmt.Errorf("a message was too large (%s); the limit is %d MiB each way", s.Message(), protocol.MaxMessage>>20)
	case s.Code() == codes.Unimplemented:
		err = fmt.Errorf("it does not serve polarsearch.v1.Strategy in full (%.200s)", s.Message())
	default:
		// This wait also lets the last of its output arrive.
		if err = fmt.Errorf("%.1000s", s.Message()); in.runner.status() != "" {
			err = errors.New("it ended in mid-call (" + in.runner.status() + ")")
		}
	}
	in.kill()
	return fmt.Errorf("%w%s", err, in.runner.output)
}

func (in *instance) kill() {
	_ = in.runner.Kill(context.Background())
	in.client.Kill()
}

// stop asks the plugin to end, and kills it if it does not.
func (in *instance) stop() {
	timer := time.AfterFunc(time.Second, func() { _ = in.runner.Kill(context.Background()) })
	defer timer.Stop()
	in.client.Kill()
}

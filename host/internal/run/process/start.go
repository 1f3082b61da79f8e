package process

import (
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	plugins "github.com/hashicorp/go-plugin/runner"
	"google.golang.org/grpc"

	"polarsearch/host/internal/sys/awake"
	"polarsearch/plugins/protocol"
)

// A plugin may take its timeout to give the handshake, but within these bounds.
const (
	leastStart = 5 * time.Second
	mostStart  = 20 * time.Second
)

// start starts a plugin and connects to it.
func (p *Pool) start(ctx context.Context, timeout time.Duration) (*instance, error) {
	r, err := newRunner(p.Command, p.Dir, &tail{show: p.show})
	if err != nil {
		return nil, err
	}
	parent, err := socketParent(temporaryFolders())
	if err != nil {
		return nil, err
	}
	// The socket is needed only to connect, so a host that is killed later leaves none behind.
	defer func() { _ = os.RemoveAll(r.socketDir) }()

	config := clientConfig(r, parent)
	in := &instance{runner: r, client: plugin.NewClient(config), asleep: awake.Asleep()}
	limit := p.limit(min(max(timeout, leastStart), mostStart))
	if err := in.handshake(ctx, limit); err != nil {
		return nil, err
	}
	if !r.handshake.hasCertificate() {
		// The plugin has not taken up the offer of TLS, on which go-plugin would insist.
		config.TLSConfig = nil
	}

	err = in.call(ctx, limit, func(ctx context.Context) error { return p.connect(ctx, in) })
	if err != nil {
		return nil, err
	}
	return in, nil
}

func clientConfig(r *runner, socketParent string) *plugin.ClientConfig {
	secret := newToken()
	return &plugin.ClientConfig{
		HandshakeConfig:  protocol.Handshake(),
		VersionedPlugins: protocol.Plugins(nil),
		AllowedProtocols: []plugin.Protocol{plugin.ProtocolGRPC},
		Logger:           hclog.NewNullLogger(),
		AutoMTLS:         mutualTLS,
		// go-plugin's own limit would run on during a suspension.
		StartTimeout:     math.MaxInt64,
		UnixSocketConfig: &plugin.UnixSocketConfig{TempDir: socketParent},
		SyncStdout:       r.output.writer(),
		SyncStderr:       r.output.writer(),
		GRPCDialOptions: []grpc.DialOption{
			// The socket's name is soon gone, so a connection that was closed as idle could not be made again.
			grpc.WithIdleTimeout(0),
			grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(protocol.MaxMessage)),
			grpc.WithPerRPCCredentials(secret),
		},
		RunnerFunc: func(_ hclog.Logger, cmd *exec.Cmd, socketDir string) (plugins.Runner, error) {
			r.cmd.Env = append(cmd.Env, secret.variable())
			r.socketDir = socketDir
			return r, nil
		},
	}
}

// handshake starts the process, and waits for its first line. After an error the process is gone.
func (in *instance) handshake(ctx context.Context, limit limit) error {
	limited, cancel := limit.watch(ctx, in.runner)
	defer cancel()

	in.runner.starting = limited
	_, err := in.client.Start()
	if err == nil {
		in.runner.spare()
		return nil
	}

	err = in.explainHandshake(limited, limit, err)
	in.kill()
	return fmt.Errorf("%w%s", err, in.runner.output)
}

// explainHandshake words the likely cause of go-plugin's error.
func (in *instance) explainHandshake(limited context.Context, limit limit, err error) error {
	if in.runner.pid() == 0 {
		return fmt.Errorf("it could not be started: %w", err)
	}
	if line, printed := in.runner.handshake.line(); printed {
		return wrongHandshake(line, err)
	}
	if !expired(limited) {
		return fmt.Errorf("it ended (%s) before the handshake; is it a plugin?", in.runner.status())
	}
	if limit.onlyStillness {
		return limit.frozen()
	}
	return fmt.Errorf("it gave no handshake within %v; is it a plugin?", limit.timeout)
}

func wrongHandshake(line string, err error) error {
	fields := strings.Split(line, "|")
	if len(fields) <= addressField || fields[coreVersionField] != strconv.Itoa(plugin.CoreProtocolVersion) {
		return fmt.Errorf("it printed %.80q in place of the handshake; "+
			"if it is a plugin, print nothing to standard output before serving", line)
	}
	if version := fields[versionField]; version != strconv.Itoa(protocol.Version) {
		return fmt.Errorf("it speaks protocol version %.20s, and this host speaks %d; build it with this release's SDK",
			version, protocol.Version)
	}
	return fmt.Errorf("its handshake %.200q is wrong: %w; see docs/protocol.md", line, err)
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

	description, err := in.strategy.Describe(ctx, &protocol.DescribeRequest{})
	if err != nil {
		return err
	}
	if description.GetReportsProgress() {
		in.progress = dispensed.(protocol.ProgressClient)
	}

	p.mu.Lock()
	defer p.mu.Unlock()
	if p.description == nil {
		p.description = description
	}
	if before := p.description.GetVersion(); before != description.GetVersion() {
		return fmt.Errorf("its version changed from %q to %q during the run; resume the run to take up the new one",
			before, description.GetVersion())
	}
	return description.Check()
}

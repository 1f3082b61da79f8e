//go:build unix

package process

import (
	"context"
	"fmt"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"
	"google.golang.org/grpc/keepalive"

	"polarsearch/internal/slow"
	"polarsearch/plugins/protocol"
	"polarsearch/plugins/sdk"
)

// TestMain lets this binary play the plugins that the tests start, and a host that they suspend.
func TestMain(m *testing.M) {
	if len(os.Args) < 3 || os.Args[1] != "play" {
		os.Exit(m.Run())
	}

	switch role := os.Args[2]; role {
	case "host":
		playHost(os.Args[3])
	case "impatient":
		serveImpatiently()
	case "tcp":
		relayOverTCP(os.Args[3])
		sdk.Serve(testServer{})
	default:
		act(role, "start")
		sdk.Serve(testServer{role: role})
	}
}

// longWork is more than any timeout in these tests, the least for a start included.
const longWork = leastStart + time.Second

// act does what a role such as "busy-call" asks for, if this is the moment that it names.
func act(role, moment string) {
	switch role {
	case "busy-" + moment:
		// Each waking takes a little processor time, which is all that a trusted pool asks.
		for start := time.Now(); time.Since(start) < longWork; {
			time.Sleep(10 * time.Millisecond)
		}
	case "frozen-" + moment:
		_ = syscall.Kill(os.Getpid(), syscall.SIGSTOP)
		time.Sleep(time.Hour)
	case "slow-" + moment:
		// Short sleeps leave work to do after a suspension.
		fmt.Fprintln(os.Stderr, os.Getpid())
		for range 30 {
			time.Sleep(10 * time.Millisecond)
		}
	}
}

type testServer struct {
	protocol.UnimplementedStrategyServer
	role string
}

func (s testServer) Server() protocol.StrategyServer { return s }

func (testServer) Describe(context.Context, *protocol.DescribeRequest) (*protocol.Description, error) {
	return &protocol.Description{Name: "test", Version: "1"}, nil
}

func (s testServer) Round(context.Context, *protocol.RoundRequest) (*protocol.RoundReply, error) {
	act(s.role, "call")
	return &protocol.RoundReply{}, nil
}

// serveImpatiently hangs up on a silent host after a second, as gRPC's servers do after two hours.
func serveImpatiently() {
	patience := keepalive.ServerParameters{Time: time.Second, Timeout: time.Second}
	plugin.Serve(&plugin.ServeConfig{
		HandshakeConfig:  protocol.Handshake(),
		VersionedPlugins: protocol.Plugins(testServer{role: "slow-call"}),
		Logger:           hclog.NewNullLogger(),
		GRPCServer: func(options []grpc.ServerOption) *grpc.Server {
			return grpc.NewServer(append(options, grpc.KeepaliveParams(patience))...)
		},
	})
}

func play(role ...string) []string {
	program, _ := os.Executable()
	return append([]string{program, "play"}, role...)
}

func newPool(t *testing.T, command []string) *Pool {
	pool := &Pool{Command: command, Show: func(string) {}}
	t.Cleanup(pool.Close)
	return pool
}

func round(ctx context.Context, client protocol.StrategyClient) error {
	_, err := client.Round(ctx, &protocol.RoundRequest{})
	return err
}

// together runs the cases all at once, since they spend their time waiting.
func together[T any](t *testing.T, cases []T, run func(*testing.T, T)) {
	t.Parallel()
	done := make(chan bool)
	for _, c := range cases {
		go func() { done <- t.Run(fmt.Sprint(c), func(t *testing.T) { run(t, c) }) }()
	}
	for range cases {
		<-done
	}
}

func TestOnlyAStillProcessOfATrustedPoolIsHung(t *testing.T) {
	slow.Test(t)
	type test struct {
		role    string
		trusted bool
		want    string
	}
	tests := []test{
		{role: "busy-call", trusted: true, want: "<nil>"},
		{role: "busy-start", trusted: true, want: "<nil>"},
		{role: "frozen-call", trusted: true, want: "it used no processor time for 5s"},
		{role: "frozen-start", trusted: true, want: "it used no processor time for 5s"},
		{role: "busy-call", want: "it gave no answer within 100ms"},
		{role: "busy-start", want: "it gave no handshake within 5s"},
	}
	together(t, tests, func(t *testing.T, test test) {
		pool := newPool(t, play(test.role))
		pool.Trusted = test.trusted
		err := pool.Call(t.Context(), 100*time.Millisecond, round)
		if !strings.Contains(fmt.Sprint(err), test.want) {
			t.Errorf("got %v, want %s", err, test.want)
		}
	})
}

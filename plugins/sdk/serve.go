package sdk

import (
	"fmt"
	"io"
	"os"
	"os/signal"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"

	"polarsearch/internal/signals"
	"polarsearch/plugins/protocol"
)

const startedByHand = `This program is a strategy for polarsearch. Name it as a config's command, or test it with

	search plugin check %s
`

// Serve runs the strategy as a plugin of the host that started this process, and
// returns when the host is done with it. Call it from main, before printing anything.
// It panics if p is nil.
func Serve(p Plugin) {
	if p == nil {
		panic("sdk.Serve has no strategy to serve; pass it an sdk.Strategy")
	}

	handshake := protocol.Handshake()
	if os.Getenv(handshake.MagicCookieKey) != handshake.MagicCookieValue {
		fmt.Fprintf(os.Stderr, startedByHand, os.Args[0])
		os.Exit(2)
	}

	// A scheduler signals every process of a job. The host decides when a plugin ends.
	signal.Ignore(signals.Stop...)
	go exitWithHost()

	plugin.Serve(&plugin.ServeConfig{
		HandshakeConfig:  handshake,
		VersionedPlugins: protocol.Plugins(p.Server()),
		Logger:           hclog.NewNullLogger(),
		GRPCServer:       newGRPCServer,
	})
}

// newGRPCServer keeps go-plugin's options, which hold the TLS that shuts out all but the host on Windows.
func newGRPCServer(options []grpc.ServerOption) *grpc.Server {
	options = append(options, grpc.MaxRecvMsgSize(protocol.MaxNamedMessage))
	return grpc.NewServer(options...)
}

// exitWithHost waits for the end of standard input, which the host holds open for as long as it lives.
func exitWithHost() {
	_, _ = io.Copy(io.Discard, os.Stdin)
	os.Exit(1)
}

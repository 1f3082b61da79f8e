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

// Serve runs the strategy as a plugin of the host that started this process, and
// returns when the host is done with it. Call it from main, before printing anything.
func Serve(p Plugin) {
	handshake := protocol.Handshake()
	if os.Getenv(handshake.MagicCookieKey) != handshake.MagicCookieValue {
		fmt.Fprintf(os.Stderr, "This program is a strategy for polarsearch. Name it as a config's command, or test it with\n\n\tsearch plugin check %s\n", os.Args[0])
		os.Exit(2)
	}
	// A scheduler signals every process of a job. The host decides when a plugin ends.
	signal.Ignore(signals.Stop...)
	go func() {
		// The host holds standard input open for as long as it lives.
		_, _ = io.Copy(io.Discard, os.Stdin)
		os.Exit(1)
	}()
	plugin.Serve(&plugin.ServeConfig{
		HandshakeConfig:  handshake,
		VersionedPlugins: protocol.Plugins(p.Server()),
		Logger:           hclog.NewNullLogger(),
		GRPCServer: func(options []grpc.ServerOption) *grpc.Server {
			return grpc.NewServer(append(options, grpc.MaxRecvMsgSize(protocol.MaxMessage))...)
		},
	})
}

// Package protocol is the gRPC contract between the host and a strategy, on
// hashicorp/go-plugin. Go strategies use package sdk instead.
//
// docs/protocol.md is the reference.
package protocol

import (
	"context"
	"encoding/binary"
	"errors"
	"math/rand/v2"

	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"
)

const (
	// Version is that of the protocol, as it stands in the handshake.
	Version = 1
	// MaxMessage is the largest request or reply in bytes.
	MaxMessage = 64 << 20
	// MaxNamedMessage takes its place for the requests to a plugin that knows named frames.
	MaxNamedMessage = 1 << 30
	// MaxState is the largest state of a walker in bytes.
	MaxState = 32 << 20
	// MaxCandidates is the most candidates in a reply.
	MaxCandidates = 4096
	// PluginName is the name under which go-plugin dispenses a StrategyClient, which is a ProgressClient too.
	PluginName = "strategy"
)

// Handshake returns what both sides tell go-plugin.
func Handshake() plugin.HandshakeConfig {
	return plugin.HandshakeConfig{
		ProtocolVersion:  Version,
		MagicCookieKey:   "POLARSEARCH_PLUGIN",
		MagicCookieValue: "strategy",
	}
}

// Plugins returns go-plugin's table of versions. The host passes a nil server.
// A server that is also a ProgressServer serves both services.
func Plugins(server StrategyServer) map[int]plugin.PluginSet {
	return map[int]plugin.PluginSet{Version: {PluginName: &adapter{server: server}}}
}

// An adapter joins the services to go-plugin.
type adapter struct {
	plugin.NetRPCUnsupportedPlugin
	server StrategyServer
}

func (a *adapter) GRPCServer(_ *plugin.GRPCBroker, s *grpc.Server) error {
	if a.server == nil {
		return errors.New("there is no strategy to serve; pass one to Plugins")
	}
	RegisterStrategyServer(s, a.server)
	if progress, ok := a.server.(ProgressServer); ok {
		RegisterProgressServer(s, progress)
	}
	return nil
}

func (*adapter) GRPCClient(_ context.Context, _ *plugin.GRPCBroker, conn *grpc.ClientConn) (any, error) {
	return client{StrategyClient: NewStrategyClient(conn), ProgressClient: NewProgressClient(conn)}, nil
}

type client struct {
	StrategyClient
	ProgressClient
}

// WalkerSeed derives the seed of a run's walker from its index among all the run's walkers.
func WalkerSeed(run int64, index int) uint64 {
	var key [32]byte
	binary.LittleEndian.PutUint64(key[:], uint64(run))
	binary.LittleEndian.PutUint64(key[8:], uint64(index))
	return rand.NewChaCha8(key).Uint64()
}

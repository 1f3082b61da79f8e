package strategytest

import (
	"context"
	"errors"
	"reflect"

	"google.golang.org/grpc"

	"polarsearch/plugins/protocol"
	"polarsearch/plugins/sdk"
)

// A Target is a strategy under test.
type Target interface {
	// Call runs fn on an instance of the strategy, the same one until Restart.
	Call(ctx context.Context, fn func(context.Context, protocol.StrategyClient) error) error
	// Restart discards the instance.
	Restart()
}

// ask makes one call of the protocol on a target. The method is one of protocol.StrategyClient.
func ask[Request, Reply any](
	ctx context.Context,
	t Target,
	method func(protocol.StrategyClient, context.Context, Request, ...grpc.CallOption) (Reply, error),
	request Request,
) (Reply, error) {
	var reply Reply
	err := t.Call(ctx, func(ctx context.Context, client protocol.StrategyClient) (err error) {
		reply, err = method(client, ctx, request)
		return err
	})
	return reply, err
}

// describe returns a target's description, once it has been checked.
func describe(ctx context.Context, t Target) (*protocol.Description, error) {
	if isNil(t) {
		return nil, errors.New("the target is nil")
	}
	d, err := ask(ctx, t, protocol.StrategyClient.Describe, &protocol.DescribeRequest{})
	if err != nil {
		return nil, err
	}
	return d, d.Check()
}

// isNil reports whether an interface holds nothing, or a nil pointer.
func isNil(x any) bool {
	v := reflect.ValueOf(x)
	return !v.IsValid() || v.Kind() == reflect.Pointer && v.IsNil()
}

// local is the Target that calls a strategy in this process.
type local struct {
	plugin sdk.Plugin
	server protocol.StrategyServer
}

func (l *local) Call(ctx context.Context, fn func(context.Context, protocol.StrategyClient) error) error {
	if isNil(l.plugin) {
		return errors.New("the plugin is nil; pass an sdk.Strategy")
	}
	if l.server == nil {
		l.server = l.plugin.Server()
	}
	if isNil(l.server) {
		return errors.New("the plugin's Server returned nil")
	}
	return fn(ctx, direct{server: l.server})
}

func (l *local) Restart() { l.server = nil }

// direct is a client that calls its server with no connection between them.
type direct struct {
	server protocol.StrategyServer
}

func (d direct) Describe(
	ctx context.Context, request *protocol.DescribeRequest, _ ...grpc.CallOption,
) (*protocol.Description, error) {
	return d.server.Describe(ctx, request)
}

func (d direct) Prepare(ctx context.Context, task *protocol.Task, _ ...grpc.CallOption) (*protocol.Plan, error) {
	return d.server.Prepare(ctx, task)
}

func (d direct) Round(
	ctx context.Context, request *protocol.RoundRequest, _ ...grpc.CallOption,
) (*protocol.RoundReply, error) {
	return d.server.Round(ctx, request)
}

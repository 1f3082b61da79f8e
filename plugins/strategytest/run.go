// Package strategytest runs a strategy without the host, for unit tests and
// debuggers, and holds the conformance test that `search plugin check` applies.
package strategytest

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"google.golang.org/grpc"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
	"polarsearch/plugins/protocol"
	"polarsearch/plugins/sdk"
)

// Options describe the run of one walker. It is the first walker of a run with the same seed.
type Options struct {
	// Space needs Family and M at least.
	Space  family.Space
	Seed   int64
	Rounds int
	// Steps is zero for the strategy's own plan.
	Steps  int64
	Params map[string]any
}

// Run advances one walker in this process, and returns the best good function
// that it offered. It is an error if there is none.
func Run(ctx context.Context, p sdk.Plugin, o Options) (*boolfn.Func, error) {
	target := &local{plugin: p}
	w, err := newWalker(ctx, target, o)
	if err != nil {
		return nil, err
	}
	for range cmp.Or(o.Rounds, 1) {
		reply, err := w.round(ctx, target)
		if err != nil {
			return nil, err
		}
		if reply.GetExhausted() {
			break
		}
	}
	if w.best == nil {
		return nil, errors.New("the strategy offered no good function")
	}
	return w.best, nil
}

// A Target is a strategy under test.
type Target interface {
	// Call runs fn on an instance of the strategy, the same one until Restart.
	Call(ctx context.Context, fn func(context.Context, protocol.StrategyClient) error) error
	// Restart discards the instance.
	Restart()
}

// local calls a strategy directly.
type local struct {
	plugin sdk.Plugin
	server protocol.StrategyServer
}

func (l *local) Call(ctx context.Context, fn func(context.Context, protocol.StrategyClient) error) error {
	if l.server == nil {
		l.server = l.plugin.Server()
	}
	return fn(ctx, l)
}

func (l *local) Restart() { l.server = nil }

func (l *local) Describe(ctx context.Context, in *protocol.DescribeRequest, _ ...grpc.CallOption) (*protocol.Description, error) {
	return l.server.Describe(ctx, in)
}

func (l *local) Prepare(ctx context.Context, in *protocol.Task, _ ...grpc.CallOption) (*protocol.Plan, error) {
	return l.server.Prepare(ctx, in)
}

func (l *local) Round(ctx context.Context, in *protocol.RoundRequest, _ ...grpc.CallOption) (*protocol.RoundReply, error) {
	return l.server.Round(ctx, in)
}

func describe(ctx context.Context, t Target) (d *protocol.Description, err error) {
	err = t.Call(ctx, func(ctx context.Context, c protocol.StrategyClient) (err error) {
		if d, err = c.Describe(ctx, &protocol.DescribeRequest{}); err == nil {
			err = d.Check()
		}
		return err
	})
	return d, err
}

// A refusal is a strategy's reason not to serve a task.
type refusal struct{ error }

// A walker plays the host's part for one walker.
type walker struct {
	frames  *family.List
	request *protocol.RoundRequest
	best    *boolfn.Func
}

var good = family.Requirements{OAI: true, Degree: true, FAA: true}

func newWalker(ctx context.Context, t Target, o Options) (*walker, error) {
	d, err := describe(ctx, t)
	if err != nil {
		return nil, err
	}
	if err := d.Serves(o.Space.Family); err != nil {
		return nil, refusal{err}
	}
	specs, err := o.Space.Frames(ctx)
	if err != nil {
		return nil, err
	}
	w := &walker{frames: family.NewList(specs)}
	task := &protocol.Task{M: int32(o.Space.M), Family: o.Space.Family, Require: &protocol.Requirements{Oai: true, Degree: true, Faa: true}}
	if task.Params, err = d.Resolve(o.Params); err != nil {
		return nil, err
	}
	if task.Frames, err = protocol.NewFrames(w.frames); err != nil {
		return nil, err
	}
	var plan *protocol.Plan
	err = t.Call(ctx, func(ctx context.Context, c protocol.StrategyClient) (err error) {
		plan, err = c.Prepare(ctx, task)
		return err
	})
	switch {
	case err != nil:
		return nil, err
	case plan.GetRefusal() != "":
		return nil, refusal{errors.New(plan.GetRefusal())}
	case plan.GetSteps() < 1:
		return nil, fmt.Errorf("it planned %d steps a round; plan at least 1", plan.GetSteps())
	}
	w.request = &protocol.RoundRequest{Task: task, Seed: protocol.WalkerSeed(o.Seed, 0), Walkers: 1, Round: 1, Steps: cmp.Or(o.Steps, plan.GetSteps())}
	return w, nil
}

// A breach is a reply that the host would drop a strategy for.
type breach struct {
	rule string
	error
}

// round plays the next round, and judges its candidates.
func (w *walker) round(ctx context.Context, t Target) (reply *protocol.RoundReply, err error) {
	err = t.Call(ctx, func(ctx context.Context, c protocol.StrategyClient) (err error) {
		reply, err = c.Round(ctx, w.request)
		return err
	})
	if err != nil {
		return nil, err
	}
	if err := reply.Check(w.request); err != nil {
		return nil, breach{ruleBudget, err}
	}
	members, scores, err := reply.ScoreMembers(ctx, w.frames)
	if err != nil {
		return nil, breach{ruleCandidates, fmt.Errorf("%w; choose a frame of the task, and in each of its groups `flips` different points below `size`", err)}
	}
	err = protocol.Accept(scores, int(w.request.GetBest()), func(i int) (string, error) {
		c := members[i]
		frame, err := w.frames.Frame(c.Frame)
		if err != nil {
			return "", err
		}
		if ok, err := frame.Meets(ctx, c.Points, good); !ok {
			return "not a good function", err
		}
		w.best, w.request.Best = frame.Func(c.Points), scores[i].GetNonlinearity()
		return "", nil
	})
	w.request.Round, w.request.State, w.request.Verdicts = w.request.GetRound()+1, reply.GetState(), scores
	return reply, err
}

package strategytest

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
	"polarsearch/core/immunity"
	"polarsearch/plugins/protocol"
)

// A refusal is a strategy's reason not to serve a task.
type refusal struct{ error }

// A breach is a reply that the host would drop a strategy for.
type breach struct {
	rule string
	error
}

// A walker plays the host's part for one walker.
type walker struct {
	frames  *family.List
	require family.Requirements
	// request is that of the next round.
	request *protocol.RoundRequest
	// withTables is the task for an instance that lacks the tables.
	withTables *protocol.Task
	best       *boolfn.Func
}

// newWalker has the target prepare for the task that the options describe.
func newWalker(ctx context.Context, t Target, o Options) (*walker, error) {
	description, err := describe(ctx, t)
	if err != nil {
		return nil, err
	}
	if err := description.Serves(o.Space.Family); err != nil {
		return nil, refusal{err}
	}
	if err := description.CheckKnows(o.Space.Family, o.Space.Variables(), o.requirements()); err != nil {
		return nil, refusal{err}
	}

	frames, err := o.Space.List(ctx, nil)
	if err != nil {
		return nil, err
	}
	task, err := newTask(description, frames, o)
	if err != nil {
		return nil, err
	}
	withTables, err := task.WithTables(frames.Tables())
	if err != nil {
		return nil, err
	}

	plan, err := ask(ctx, t, protocol.StrategyClient.Prepare, withTables)
	if err != nil {
		return nil, err
	}
	if plan.GetRefusal() != "" {
		return nil, refusal{errors.New(plan.GetRefusal())}
	}
	if plan.GetSteps() < 1 {
		return nil, fmt.Errorf("it planned %d steps a round; plan at least 1", plan.GetSteps())
	}

	request := &protocol.RoundRequest{
		Task:    task,
		Seed:    protocol.WalkerSeed(o.Seed, 0),
		Walkers: 1,
		Round:   1,
		Steps:   cmp.Or(o.Steps, plan.GetSteps()),
	}
	return &walker{frames: frames, require: o.requirements(), request: request, withTables: withTables}, nil
}

// requirements returns the space's, which by default are those of a good function.
func (o Options) requirements() family.Requirements {
	if o.Space.Require != nil {
		return *o.Space.Require
	}
	return family.Good()
}

// newTask returns the task that asks a strategy for a good function in the frames.
func newTask(description *protocol.Description, list *family.List, o Options) (*protocol.Task, error) {
	params, err := description.Resolve(o.Params)
	if err != nil {
		return nil, err
	}
	frames, err := protocol.NewFrames(list)
	if err != nil {
		return nil, err
	}
	return &protocol.Task{
		M:       int32(o.Space.Variables() / 2),
		N:       int32(o.Space.Variables()),
		Family:  o.Space.Family,
		Frames:  frames,
		Require: protocol.NewRequirements(o.requirements()),
		Params:  params,
	}, nil
}

// round plays the next round, and judges its candidates.
func (w *walker) round(ctx context.Context, t Target) (*protocol.RoundReply, error) {
	var reply *protocol.RoundReply
	err := t.Call(ctx, func(ctx context.Context, client protocol.StrategyClient) (err error) {
		reply, err = protocol.Play(ctx, client, w.request, w.withTables)
		return err
	})
	if err != nil {
		return nil, err
	}
	if err := reply.Check(w.request); err != nil {
		return nil, breach{rule: ruleBudget, error: err}
	}
	members, verdicts, err := reply.ScoreMembers(ctx, w.frames)
	if err != nil {
		const advice = "choose a frame of the task, and in each of its groups `flips` different points below `size`"
		return nil, breach{rule: ruleCandidates, error: fmt.Errorf("%w; %s", err, advice)}
	}

	err = protocol.Accept(verdicts, int(w.request.GetBest()), func(i int) (string, error) {
		return w.judge(ctx, members[i], verdicts[i].GetNonlinearity())
	})
	if err != nil {
		return nil, err
	}
	err = protocol.Explain(ctx, verdicts, func(i int) (*family.Witness, error) {
		return w.frames.Witness(ctx, members[i], w.require, family.MaxN, immunity.Options{Workers: 1})
	})
	if err != nil {
		return nil, err
	}

	w.request.Round++
	w.request.State = reply.GetState()
	w.request.Verdicts = verdicts
	return reply, nil
}

// judge makes a member the walker's best if it is a good function, and otherwise returns the words of refusal.
func (w *walker) judge(ctx context.Context, member family.Candidate, nonlinearity int32) (string, error) {
	frame, err := w.frames.Frame(member.Frame)
	if err != nil {
		return "", err
	}
	meets, err := frame.Meets(ctx, member.Points, w.require)
	if err != nil {
		return "", err
	}
	if !meets {
		return "not a good function", nil
	}

	w.best = frame.Func(member.Points)
	w.request.Best = nonlinearity
	return "", nil
}

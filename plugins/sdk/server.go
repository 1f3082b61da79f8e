package sdk

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"sync/atomic"

	"polarsearch/core/immunity"
	"polarsearch/plugins/protocol"
)

// usualSteps is the length of a round at m = 7, for a strategy that has no Plan.
const usualSteps = 20000

// A server answers the protocol's calls for a strategy.
type server[P, S any] struct {
	protocol.UnimplementedStrategyServer
	protocol.UnimplementedProgressServer
	strategy Strategy[P, S]
	tasks    taskCache
	// steps is how far the running round is. A host plays one round at a time on a process.
	steps atomic.Int64
}

func (s *server[P, S]) Describe(context.Context, *protocol.DescribeRequest) (*protocol.Description, error) {
	params, err := describeParams(s.strategy.Defaults)
	if err != nil {
		return nil, err
	}
	if err := checkState(reflect.TypeFor[S](), map[reflect.Type]bool{}); err != nil {
		return nil, err
	}
	families, err := servedFamilies(s.strategy.Needs, s.strategy.Families)
	if err != nil {
		return nil, err
	}
	return &protocol.Description{
		Name:            s.strategy.Name,
		Version:         s.strategy.Version,
		Summary:         s.strategy.Summary,
		Families:        families,
		Params:          params,
		Knows:           protocol.Known(),
		ReportsProgress: true,
	}, nil
}

func (s *server[P, S]) Steps(context.Context, *protocol.StepsRequest) (*protocol.StepsReply, error) {
	return &protocol.StepsReply{Steps: s.steps.Load()}, nil
}

func (s *server[P, S]) Prepare(_ context.Context, task *protocol.Task) (_ *protocol.Plan, err error) {
	defer recovered(&err)
	t, params, err := s.read(task)
	if err != nil {
		return nil, err
	}

	// A refusal is an answer, and not a failure of the call.
	if refusal := t.checkNeeds(s.strategy.Needs); refusal != nil {
		return &protocol.Plan{Refusal: refusal.Error()}, nil
	}
	if s.strategy.Plan == nil {
		return &protocol.Plan{Steps: t.Steps(usualSteps)}, nil
	}

	steps, refusal := s.strategy.Plan(t, params)
	plan := &protocol.Plan{Steps: steps}
	if refusal != nil {
		plan.Refusal = refusal.Error()
	}
	return plan, nil
}

func (s *server[P, S]) Round(ctx context.Context, request *protocol.RoundRequest) (_ *protocol.RoundReply, err error) {
	defer recovered(&err)
	defer s.steps.Store(0)
	if s.strategy.Round == nil {
		return nil, errors.New("the strategy has no Round function; set its field Round")
	}
	t, params, err := s.read(request.GetTask())
	if errors.Is(err, errNoTables) {
		return &protocol.RoundReply{NeedsTables: true}, nil
	}
	if err != nil {
		return nil, err
	}

	// The host sends the obstructions with the tables, so this has work only if they were too large for that.
	if err := t.frames.Survey(ctx, t.Require, immunity.Options{Workers: 1}); err != nil {
		return nil, err
	}

	var state saved[S]
	if len(request.GetState()) > 0 {
		if err := json.Unmarshal(request.GetState(), &state); err != nil {
			const advice = "change Version when the state changes"
			return nil, fmt.Errorf("the walker's state does not fit this strategy; %s: %w", advice, err)
		}
	}

	r, err := newRound(ctx, t, request, &state.Walker)
	if err != nil {
		return nil, err
	}
	r.shown = &s.steps
	r.scout()
	if err := s.strategy.Round(r, params, &state.State); err != nil {
		return nil, err
	}
	reply, err := r.finish()
	if err != nil {
		return nil, err
	}

	r.noteOffers()
	reply.State, err = json.Marshal(&state)
	if err != nil {
		return nil, fmt.Errorf("the walker's state cannot be saved: %w", err)
	}
	r.addOffers(reply)
	return reply, nil
}

// read returns a task and its parameters in the form that the strategy takes.
func (s *server[P, S]) read(task *protocol.Task) (*Task, P, error) {
	params := s.strategy.Defaults
	if err := setParams(&params, task.GetParams()); err != nil {
		return nil, params, err
	}
	t, err := s.tasks.get(task)
	if err != nil {
		return nil, params, err
	}
	t.needs = s.strategy.Needs
	return t, params, nil
}

// recovered turns a panic into an error that lists the calls which led to it. It must be deferred.
func recovered(err *error) {
	cause := recover()
	if cause == nil {
		return
	}

	// The first two callers are runtime.Callers and this function.
	callers := make([]uintptr, 12)
	count := runtime.Callers(2, callers)
	frames := runtime.CallersFrames(callers[:count])

	text := fmt.Sprint("panic: ", cause)
	for {
		// The author needs only the calls between the server and the runtime's own.
		frame, more := frames.Next()
		if !more || strings.Contains(frame.Function, "sdk.(*server") {
			break
		}
		if !strings.HasPrefix(frame.Function, "runtime.") {
			text += fmt.Sprintf("\n  in %s, at %s:%d", frame.Function, filepath.Base(frame.File), frame.Line)
		}
	}
	*err = errors.New(text)
}

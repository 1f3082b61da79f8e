// Package sdk turns one Go function into a search strategy.
//
// A run has walkers, and each advances in rounds. Write the [Strategy.Round]
// function and call [Serve]. The SDK reads the parameters, and saves the walker's
// state, random source and position between rounds. A round must depend on nothing
// else, such as the clock, global variables or the order of a map: that is what
// makes a search repeatable, and lets it survive a crash.
//
// docs/tutorial.md builds a strategy step by step.
package sdk

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"

	"polarsearch/plugins/protocol"
)

// A Strategy has parameters of type P, and keeps a state of type S for each walker.
//
// P is a struct. Each exported field is a parameter of type int, float64, bool or
// string, with the tags param (its name in configs), help, and optionally min and max.
// S is anything that encoding/json saves, so its fields must be exported. It starts as zero.
type Strategy[P, S any] struct {
	Name string
	// Version must change whenever a round would give another result.
	Version string
	Summary string
	// Families lists the families served. None stands for all.
	Families []string
	// Defaults holds the default of each parameter.
	Defaults P
	// Plan, unless nil, returns the steps in a round, or an error that says why the
	// strategy cannot serve the task. Without it a round has Task.Steps(20000).
	Plan func(t *Task, params P) (steps int64, err error)
	// Round advances one walker, until r.Step returns false.
	Round func(r *Round, params P, state *S) error
}

// A Plugin is any Strategy.
type Plugin interface {
	// Server returns a new instance, which shares no cache with any other.
	Server() protocol.StrategyServer
}

// Server implements Plugin.
func (s Strategy[P, S]) Server() protocol.StrategyServer { return &server[P, S]{strategy: s} }

type server[P, S any] struct {
	protocol.UnimplementedStrategyServer
	strategy Strategy[P, S]
	tasks    taskCache
}

// recovered turns a panic into an error that lists the calls which led to it.
func recovered(err *error) {
	r := recover()
	if r == nil {
		return
	}
	callers := make([]uintptr, 12)
	text, frames := fmt.Sprint("panic: ", r), runtime.CallersFrames(callers[:runtime.Callers(2, callers)])
	for f, more := frames.Next(); more && !strings.Contains(f.Function, "sdk.(*server"); f, more = frames.Next() {
		if !strings.HasPrefix(f.Function, "runtime.") {
			text += fmt.Sprintf("\n  in %s, at %s:%d", f.Function, filepath.Base(f.File), f.Line)
		}
	}
	*err = errors.New(text)
}

func (s *server[P, S]) Describe(context.Context, *protocol.DescribeRequest) (*protocol.Description, error) {
	params, err := describeParams(s.strategy.Defaults)
	err = cmp.Or(err, checkState(reflect.TypeFor[S](), map[reflect.Type]bool{}))
	return &protocol.Description{
		Name: s.strategy.Name, Version: s.strategy.Version, Summary: s.strategy.Summary,
		Families: s.strategy.Families, Params: params,
	}, err
}

func (s *server[P, S]) read(task *protocol.Task) (*Task, P, error) {
	params := s.strategy.Defaults
	if err := setParams(&params, task.GetParams()); err != nil {
		return nil, params, err
	}
	t, err := s.tasks.get(task)
	return t, params, err
}

func (s *server[P, S]) Prepare(_ context.Context, task *protocol.Task) (_ *protocol.Plan, err error) {
	defer recovered(&err)
	t, params, err := s.read(task)
	if err != nil {
		return nil, err
	}
	plan := &protocol.Plan{Steps: t.Steps(20000)}
	if s.strategy.Plan != nil {
		var refusal error
		if plan.Steps, refusal = s.strategy.Plan(t, params); refusal != nil {
			plan.Refusal = refusal.Error()
		}
	}
	return plan, nil
}

func (s *server[P, S]) Round(ctx context.Context, request *protocol.RoundRequest) (_ *protocol.RoundReply, err error) {
	defer recovered(&err)
	t, params, err := s.read(request.GetTask())
	if err != nil {
		return nil, err
	}
	var state saved[S]
	if len(request.GetState()) > 0 {
		if err := json.Unmarshal(request.GetState(), &state); err != nil {
			return nil, fmt.Errorf("the walker's state does not fit this strategy; change Version when the state changes: %w", err)
		}
	}
	r, err := newRound(ctx, t, request, &state.Walker)
	if err != nil {
		return nil, err
	}
	if err := s.strategy.Round(r, params, &state.State); err != nil {
		return nil, err
	}
	reply, err := r.finish()
	if err != nil {
		return nil, err
	}
	if reply.State, err = json.Marshal(&state); err != nil {
		return nil, fmt.Errorf("the walker's state cannot be saved: %w", err)
	}
	return reply, nil
}

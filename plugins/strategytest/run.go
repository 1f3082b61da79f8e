// Package strategytest runs a strategy without the host, for unit tests and
// debuggers, and holds the conformance test that `search plugin check` applies.
package strategytest

import (
	"context"
	"errors"
	"fmt"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
	"polarsearch/plugins/sdk"
)

// Options describe the run of one walker. It is the first walker of a run with the same seed.
type Options struct {
	// Space needs Family, and M or N, at least.
	// Its Require, if set, takes the place of the requirements of a good function.
	Space family.Space
	Seed  int64
	// Rounds is zero for one round.
	Rounds int
	// Steps is zero for the strategy's own plan.
	Steps  int64
	Params map[string]any
}

// Run advances one walker in this process, and returns the best good function
// that it offered. It is an error if there is none.
func Run(ctx context.Context, p sdk.Plugin, o Options) (*boolfn.Func, error) {
	if o.Rounds < 0 {
		return nil, fmt.Errorf("the option Rounds is %d; use 1 or more", o.Rounds)
	}
	if o.Steps < 0 {
		return nil, fmt.Errorf("the option Steps is %d; use 1 or more, or 0 for the strategy's own plan", o.Steps)
	}

	target := &local{plugin: p}
	w, err := newWalker(ctx, target, o)
	if err != nil {
		return nil, err
	}
	for range max(o.Rounds, 1) {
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

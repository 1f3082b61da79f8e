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
	"polarsearch/core/family"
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
	// Needs says what a frame must be like. The strategy serves each family that has such frames, and refuses
	// a task that has none. A task may have others beside them; [Task.Offers] tells them apart.
	Needs family.Traits
	// Families, unless it is empty, lists the only ones served. It is for a strategy on the mathematics of one family.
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

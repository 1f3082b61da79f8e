// Package checked guards the functions of the built-in strategies against missing arguments.
//
// The SDK never leaves one out. But the functions are exported fields, which a program can call itself.
package checked

import (
	"errors"

	"polarsearch/plugins/sdk"
)

// Round returns a function that refuses a round which the SDK did not make, and takes a nil state as a new one.
func Round[P, S any](round func(*sdk.Round, P, *S) error) func(*sdk.Round, P, *S) error {
	return func(r *sdk.Round, params P, state *S) error {
		if r == nil || r.Frames() == 0 {
			return errors.New("the round was not made by the SDK; to test a strategy, use strategytest.Run")
		}
		if state == nil {
			state = new(S)
		}
		return round(r, params, state)
	}
}

// Plan returns a function that refuses a nil task.
func Plan[P any](plan func(*sdk.Task, P) (int64, error)) func(*sdk.Task, P) (int64, error) {
	return func(t *sdk.Task, params P) (int64, error) {
		if t == nil {
			return 0, errors.New("there is no task to plan for")
		}
		return plan(t, params)
	}
}

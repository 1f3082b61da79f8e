// Package random is the baseline strategy: it draws members uniformly.
package random

import (
	"polarsearch/core/family"
	"polarsearch/plugins/sdk"
)

// Strategy draws a frame for each round, and a member for each step.
var Strategy = sdk.Strategy[struct{}, struct{}]{
	Name:    "random",
	Version: "1",
	Summary: "draws members uniformly; the baseline",
	Plan:    func(t *sdk.Task, _ struct{}) (int64, error) { return t.Steps(8000), nil },
	Round: func(r *sdk.Round, _ struct{}, _ *struct{}) error {
		index := r.Rand.IntN(r.Frames())
		for frame := r.Frame(index); r.Step(); {
			points := frame.Random(r.Rand)
			r.OfferMember(family.Candidate{Frame: index, Points: points}, frame.Func(points).Nonlinearity())
		}
		return nil
	},
}

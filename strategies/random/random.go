// Package random is the baseline strategy: it draws members uniformly.
package random

import (
	"polarsearch/core/family"
	"polarsearch/plugins/sdk"
	"polarsearch/strategies/internal/checked"
)

// Strategy draws a frame for each round, and a member for each step.
var Strategy = sdk.Strategy[struct{}, struct{}]{
	Name:    "random",
	Version: "1",
	Summary: "draws members uniformly; the baseline",
	Needs:   family.Unsteered,
	Plan:    checked.Plan(plan),
	Round:   checked.Round(round),
}

func plan(t *sdk.Task, _ struct{}) (int64, error) { return t.Steps(8000), nil }

func round(r *sdk.Round, _ struct{}, _ *struct{}) error {
	index := r.DrawFrame(func() int { return r.Rand.IntN(r.Frames()) })
	frame := r.Frame(index)
	for r.Step() {
		points := frame.Random(r.Rand)
		nonlinearity := frame.Func(points).Nonlinearity()
		r.OfferMember(family.Candidate{Frame: index, Points: points}, nonlinearity)
	}
	return nil
}

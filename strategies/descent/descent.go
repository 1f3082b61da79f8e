// Package descent is steepest descent over the orbits of a group, which goes on past each local minimum.
//
// Kavut, Maitra and Yücel searched the rotation-symmetric functions by such a descent, in "There exist Boolean
// functions on n (odd) variables having nonlinearity > 2^(n−1) − 2^((n−1)/2) if and only if n > 7" (2006).
package descent

import (
	"math"

	"polarsearch/core/family"
	"polarsearch/plugins/sdk"
	"polarsearch/strategies/internal/checked"
)

type params struct {
	Threshold int `param:"threshold" min:"0" max:"400" help:"the |W| at which the cost begins, in hundredths of 2^(n/2)"`
	Length    int `param:"length" min:"1" max:"1000000" help:"the steps after which it starts afresh"`
}

// Strategy flips the cheapest orbit that leads to a member which it has not visited since its last fresh start.
// Each round begins with a fresh start, so a walker has no state.
var Strategy = sdk.Strategy[params, struct{}]{
	Name:     "descent",
	Version:  "1",
	Summary:  "steepest descent over whole orbits that never visits a member twice",
	Needs:    family.FreeCounts,
	Defaults: params{Threshold: 120, Length: 3000},
	Plan:     checked.Plan(plan),
	Round:    checked.Round(round),
}

// plan gives the rounds of a user's frames about the same work, as that of a step grows with the square of the points.
func plan(t *sdk.Task, _ params) (int64, error) {
	const usualSteps = 150_000
	const leastSteps, mostSteps, effortOfRound = 20, 300_000, 350e6

	for i := range t.Frames() {
		if !t.Offers(i).Has(family.FreeCounts | family.Described) {
			continue
		}
		flipper, err := family.NewFlipperFor(t.Frame(i), t.Frame(i).First(), t.Require)
		if err != nil {
			return 0, err
		}
		return min(max(effortOfRound/flipper.Effort(), leastSteps), mostSteps), nil
	}
	return usualSteps, nil
}

func round(r *sdk.Round, p params, _ *struct{}) error {
	var start *family.Candidate
	hasOffered := false
	for r.Step() {
		if start == nil && r.Start != nil {
			start = r.Start
		} else {
			frame := r.DrawFrame(func() int { return r.Rand.IntN(r.Frames()) })
			start = &family.Candidate{Frame: frame, Points: r.Frame(frame).Random(r.Rand)}
		}

		offers, err := p.descend(r, *start)
		if err != nil {
			return err
		}
		hasOffered = hasOffered || offers > 0
	}

	// A descent leaves its start with its first step. In a frame of a few orbits, no other descent need come there.
	if start == nil || hasOffered || r.Best > 0 {
		return nil
	}
	_, err := offer(r, *start, r.Frame(start.Frame).Func(start.Points).Nonlinearity())
	return err
}

// maxRefusals ends a descent. One that meets so many high members that fail is mostly circling a bent function,
// and the test of each costs as much as a hundred steps.
const maxRefusals = 100

// descend walks from a start, and offers the members on its way. It returns how many it has offered.
func (p params) descend(r *sdk.Round, start family.Candidate) (offers int, err error) {
	flipper, err := family.NewFlipperFor(r.Frame(start.Frame), start.Points, r.Require)
	if err != nil {
		return 0, err
	}
	path := newPath(r.Rand, flipper.Orbits())

	// A square root is rounded in the same way on every processor.
	threshold := int(math.Sqrt(float64(int64(p.Threshold*p.Threshold)<<r.N))) / 100

	refusals := 0
	for range p.Length {
		if refusals == maxRefusals || !r.Step() {
			break
		}
		orbit, ok := path.extend(flipper.Prices(threshold))
		if !ok {
			break
		}
		flipper.Flip(orbit)

		nonlinearity := flipper.Nonlinearity()
		if !r.Wants(nonlinearity) || !flipper.IsMember() {
			continue
		}
		if flaw := flipper.Flaw(); flaw != "" {
			r.Withhold(flaw)
			continue
		}
		offered, err := offer(r, family.Candidate{Frame: start.Frame, Points: flipper.Choice()}, nonlinearity)
		if err != nil {
			return offers, err
		}
		if offered {
			offers++
		} else {
			refusals++
		}
	}
	return offers, nil
}

// Package tabu is tabu search on the prices that one transform gives for all flips.
package tabu

import (
	"slices"

	"polarsearch/core/family"
	"polarsearch/plugins/sdk"
)

type params struct {
	Steepness int `param:"steepness" min:"0" max:"200" help:"λ of the cost Σ exp(λ|W|/2), in hundredths; 0 takes the frame's"`
	Tenure    int `param:"tenure" min:"1" max:"100000" help:"the least number of steps for which a removed point stays out"`
	Patience  int `param:"patience" min:"1" help:"the steps without a gain after which it starts afresh"`
	Batch     int `param:"batch" min:"1" max:"1000" help:"the points swapped in a step"`
}

// A ban keeps a point where it is for some more steps.
type ban struct{ Group, Point, Steps int }

type state struct {
	Bans []ban
	Best int // since the last fresh start
	Idle int // steps since Best rose
}

// Strategy makes one swap a step: it removes the cheapest point of a random
// group, prices all flips again, and adds the cheapest that is allowed.
var Strategy = sdk.Strategy[params, state]{
	Name:     "tabu",
	Version:  "1",
	Summary:  "tabu search that prices all flips with one transform",
	Defaults: params{Tenure: 3, Patience: 4000, Batch: 1},
	Plan:     func(t *sdk.Task, _ params) (int64, error) { return max(t.Steps(4000), 100>>(2*max(t.M-11, 0))), nil },
	Round:    round,
}

// shortlist is how many points are priced exactly, and tried in turn.
const shortlist = 24

func round(r *sdk.Round, p params, s *state) error {
	tune := func(e *family.Evaluator) *family.Evaluator {
		if p.Steepness > 0 {
			e.SetSteepness(p.Steepness)
		}
		return e
	}
	for e := tune(r.Evaluator()); r.Step(); {
		if s.Idle++; s.Idle > p.Patience {
			e, *s = tune(r.Restart()), state{}
		}
		s.step(r, e, p)
		if r.Offer(); e.Nonlinearity() > s.Best {
			s.Best, s.Idle = e.Nonlinearity(), 0
		}
	}
	return nil
}

// banned returns the test for the points of a group.
func (s *state) banned(group int) func(int) bool {
	return func(point int) bool {
		return slices.ContainsFunc(s.Bans, func(b ban) bool { return b.Point == point && b.Group == group })
	}
}

// leaving picks the points to remove. Prices compare only between orbits of one size,
// so it draws the size: mostly the largest, as the short ones have few places to go.
func (s *state) leaving(r *sdk.Round, e *family.Evaluator, batch int) (group int, points []family.Flip) {
	groups := e.Frame().Groups()
	size := groups[e.RandomMove(r.Rand).Group].Orbit
	if r.Rand.IntN(4) > 0 {
		size = slices.MaxFunc(groups, func(a, b family.Group) int { return a.Orbit - b.Orbit }).Orbit
	}
	for g := range groups {
		if groups[g].Orbit != size {
			continue
		}
		if c := e.Cheapest(g, true, max(shortlist, batch), s.banned(g)); len(c) > 0 && (points == nil || c[0].Rank < points[0].Rank) {
			group, points = g, c[:min(len(c), batch)]
		}
	}
	return group, points
}

func (s *state) step(r *sdk.Round, e *family.Evaluator, p params) {
	group, leaving := s.leaving(r, e, p.Batch)
	size := e.Frame().Groups()[group]
	for _, out := range leaving {
		e.Remove(group, out.Point)
		tenure := min(p.Tenure, (size.Size-size.Flips)/(4*p.Batch))
		s.Bans = append(s.Bans, ban{group, out.Point, 1 + tenure + r.Rand.IntN(tenure+1)})
	}
	entering := e.Cheapest(group, false, shortlist+p.Batch, s.banned(group))
	for _, out := range leaving {
		in := out.Point // it goes back if no other is allowed
		if i := slices.IndexFunc(entering, func(f family.Flip) bool { return e.Allows(group, f.Point) }); i >= 0 {
			in, entering = entering[i].Point, entering[i+1:]
		}
		e.Add(group, in)
		s.Bans = append(s.Bans, ban{group, in, 2 + r.Rand.IntN(2)})
	}
	for i := range s.Bans {
		s.Bans[i].Steps--
	}
	s.Bans = slices.DeleteFunc(s.Bans, func(b ban) bool { return b.Steps <= 0 })
}

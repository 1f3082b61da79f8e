// Package tabu is tabu search on the prices that one transform gives for all flips.
package tabu

import (
	"fmt"
	"slices"

	"polarsearch/core/family"
	"polarsearch/plugins/sdk"
	"polarsearch/strategies/internal/checked"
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
	// Best is the highest nonlinearity since the last fresh start.
	Best int
	// Idle counts the steps since Best rose.
	Idle int
}

// Strategy makes one swap a step: it removes the cheapest point of a random
// group, prices all flips again, and adds the cheapest that is allowed.
var Strategy = sdk.Strategy[params, state]{
	Name:     "tabu",
	Version:  "1",
	Summary:  "tabu search that prices all flips with one transform",
	Defaults: params{Tenure: 3, Patience: 4000, Batch: 1},
	Plan:     checked.Plan(plan),
	Round:    checked.Round(round),
}

// plan keeps a round from growing too short to be worth its call, for which the evaluator is built afresh.
func plan(t *sdk.Task, _ params) (int64, error) {
	least := int64(100)
	if t.N > 22 {
		// Each further variable makes a step twice as dear.
		least >>= t.N - 22
	}
	return max(t.Steps(4000), least), nil
}

// shortlist is how many points are priced exactly, and tried in turn.
const shortlist = 24

func round(r *sdk.Round, p params, s *state) error {
	if p.Batch < 1 {
		return fmt.Errorf("batch is %d; use 1 or more", p.Batch)
	}
	if p.Tenure < 0 {
		return fmt.Errorf("tenure is %d; it cannot be negative", p.Tenure)
	}

	e := r.Evaluator()
	p.tune(r, e)
	for r.Step() {
		s.Idle++
		if s.Idle > p.Patience {
			e = r.Restart()
			p.tune(r, e)
			*s = state{}
		}

		s.step(r, e, p)
		r.Offer()
		if e.Nonlinearity() > s.Best {
			s.Best = e.Nonlinearity()
			s.Idle = 0
		}
	}
	return nil
}

// tune gives a new evaluator the config's steepness, if that sets one. Otherwise the walker
// aims for the next nonlinearity above its best, in the frames where that pays.
func (p params) tune(r *sdk.Round, e *family.Evaluator) {
	if p.Steepness > 0 {
		e.SetSteepness(p.Steepness)
		return
	}
	aimPays := e.Frame().Offers(r.Require).Has(family.AimPays)
	if aimPays && r.Best > 0 {
		e.AimAt(r.Best + 2)
	}
}

// step swaps a batch of points within one group, and bans each from moving back at once.
func (s *state) step(r *sdk.Round, e *family.Evaluator, p params) {
	group, leaving := s.leaving(r, e, p.Batch)

	// The bans must leave most of the points outside free to enter.
	counts := e.Frame().Groups()[group]
	outside := counts.Size - counts.Flips
	tenure := min(p.Tenure, outside/(4*p.Batch))
	for _, out := range leaving {
		e.Remove(group, out.Point)
		steps := 1 + tenure + r.Rand.IntN(tenure+1)
		s.Bans = append(s.Bans, ban{Group: group, Point: out.Point, Steps: steps})
	}

	entering := e.Cheapest(group, false, shortlist+p.Batch, s.banned(group))
	allowed := func(f family.Flip) bool { return e.Allows(group, f.Point) }
	for _, out := range leaving {
		// The point that left goes back if no other is allowed.
		in := out.Point
		if i := slices.IndexFunc(entering, allowed); i >= 0 {
			in = entering[i].Point
			entering = entering[i+1:]
		}
		e.Add(group, in)
		s.Bans = append(s.Bans, ban{Group: group, Point: in, Steps: 2 + r.Rand.IntN(2)})
	}

	for i := range s.Bans {
		s.Bans[i].Steps--
	}
	s.Bans = slices.DeleteFunc(s.Bans, func(b ban) bool { return b.Steps <= 0 })
}

// leaving picks the points to remove: the cheapest batch of the group that has the cheapest point.
func (s *state) leaving(r *sdk.Round, e *family.Evaluator, batch int) (group int, points []family.Flip) {
	orbit := drawOrbit(r, e)
	for g, counts := range e.Frame().Groups() {
		if counts.Orbit != orbit {
			continue
		}
		cheapest := e.Cheapest(g, true, max(shortlist, batch), s.banned(g))
		if len(cheapest) == 0 {
			continue
		}
		if points == nil || cheapest[0].Rank < points[0].Rank {
			group = g
			points = cheapest[:min(len(cheapest), batch)]
		}
	}
	return group, points
}

// drawOrbit draws the size of the orbits to swap, since prices compare only between orbits of one size.
// It mostly takes the largest, as the short ones have few places to go.
func drawOrbit(r *sdk.Round, e *family.Evaluator) int {
	groups := e.Frame().Groups()
	drawn := groups[e.RandomMove(r.Rand).Group]
	if r.Rand.IntN(4) == 0 {
		return drawn.Orbit
	}
	largest := slices.MaxFunc(groups, func(a, b family.Group) int { return a.Orbit - b.Orbit })
	return largest.Orbit
}

// banned returns the test of whether a point of the group is banned.
func (s *state) banned(group int) func(int) bool {
	return func(point int) bool {
		return slices.ContainsFunc(s.Bans, func(b ban) bool { return b.Point == point && b.Group == group })
	}
}

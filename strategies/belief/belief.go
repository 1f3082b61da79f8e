// Package belief searches by passing messages between the points and the spectrum, and makes no moves.
// It is for frames with hundreds of changes or more, where it ends well above a walk.
package belief

import (
	"cmp"
	"fmt"
	"slices"

	"polarsearch/core/family"
	"polarsearch/plugins/sdk"
	"polarsearch/strategies/internal/checked"
)

type params struct {
	Aim int `param:"aim" min:"0" max:"8388608" help:"the nonlinearity that every round aims for; 0 estimates one, and then follows the results"`
}

// level is the step between the nonlinearities of balanced functions.
const level = 2

type state struct {
	// Aim is that of the next round, or 0 before the first.
	Aim int
}

// Strategy goes from even chances to a member in each round. It takes the frames in turn.
var Strategy = sdk.Strategy[params, state]{
	Name:    "belief",
	Version: "1",
	Summary: "belief propagation that settles all points at once, for frames with many changes",
	Needs:   family.NearBase | family.Unsteered,
	Plan:    checked.Plan(plan),
	Round:   checked.Round(round),
}

// plan gives a round the same steps at any n, since more gain little.
func plan(t *sdk.Task, p params) (int64, error) {
	if p.Aim < 0 || p.Aim%level != 0 {
		return 0, fmt.Errorf("aim is %d; use an even number, as the nonlinearity of a balanced function is", p.Aim)
	}

	// By Parseval's identity, the square of max|W| is at least 2^n.
	size := int64(1) << t.N
	peak := size - 2*int64(p.Aim)
	if peak < 0 || peak*peak < size {
		return 0, fmt.Errorf("aim is %d, which no function of %d variables reaches; lower it", p.Aim, t.N)
	}
	return 600, nil
}

// A find is a member that the beliefs have favoured.
type find struct {
	points       family.Choice
	nonlinearity int
}

func round(r *sdk.Round, p params, s *state) error {
	turn := int64(r.Walker) + max(r.Number-1, 0)*int64(r.Walkers)
	frame := r.DrawFrame(func() int { return int(turn % int64(r.Frames())) })

	aim := cmp.Or(p.Aim, s.aimAbove(r.Best))
	beliefs := family.NewBeliefs(r.Frame(frame), r.Rand, aim, r.Left())

	var finds []find
	for r.Step() {
		points, nonlinearity, ok := beliefs.Step()
		if ok {
			finds = keep(finds, find{points: points, nonlinearity: nonlinearity})
		}
	}
	if len(finds) == 0 {
		return nil
	}

	offer := func(f find) bool {
		return r.OfferMember(family.Candidate{Frame: frame, Points: f.points}, f.nonlinearity)
	}
	bestFailed := !offer(finds[0])
	for _, f := range finds[1:] {
		offer(f)
	}
	s.Aim = nextAim(beliefs.Aim(), finds[0].nonlinearity, bestFailed)
	return nil
}

// aimAbove returns the next aim, raised if need be to gain on the walker's best. It is 0 in the first round.
func (s *state) aimAbove(best int) int {
	if s.Aim == 0 {
		return 0
	}
	return max(s.Aim, best+level)
}

// nextAim goes beyond an aim that was reached, keeps one that was just missed, and else takes a step back.
// It also steps back if what was reached failed the cheap tests, since a hard aim favours changes that lack rank.
func nextAim(aim, reached int, failed bool) int {
	switch {
	case failed || reached < aim-level:
		return max(aim-level, level)
	case reached < aim:
		return aim
	}
	return reached + level
}

// mostFinds is few, since the members of one round differ little, and mostly pass or fail together.
const mostFinds = 6

// keep puts a find among the best so far, which are in falling order, unless it is there already.
func keep(finds []find, f find) []find {
	place := 0
	for place < len(finds) && finds[place].nonlinearity >= f.nonlinearity {
		if finds[place].points.Equal(f.points) {
			return finds
		}
		place++
	}

	finds = slices.Insert(finds, place, f)
	return finds[:min(len(finds), mostFinds)]
}

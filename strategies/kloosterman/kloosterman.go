// Package kloosterman searches the polar family by its Kloosterman sums.
//
// They give each generator a ceiling, and single out the hot rows of its spectrum.
// On those the strategy asks for the next nonlinearity up, and removes the violations
// by tabu search with rising weights on the coefficients that stay violated.
package kloosterman

import (
	"fmt"
	"slices"

	"polarsearch/core/family"
	"polarsearch/plugins/sdk"
	"polarsearch/strategies/internal/checked"
)

type params struct {
	Patience int `param:"patience" min:"1" help:"the swaps without a gain after which it starts afresh"`
}

type state struct {
	// At is the walker's member, or nil before its first.
	At *family.Candidate
	// Target is the nonlinearity sought.
	Target int
	// Idle counts the swaps since Target last rose.
	Idle int
}

// gain is the step from one nonlinearity of a balanced function to the next, as they are all even.
const gain = 2

// Strategy serves the polar family alone.
var Strategy = sdk.Strategy[params, state]{
	Name:     "kloosterman",
	Version:  "1",
	Summary:  "ranks generators by their Kloosterman ceilings, and searches on the hot rows",
	Families: []string{family.Polar},
	Defaults: params{Patience: 20000},
	Plan:     checked.Plan(plan),
	Round:    checked.Round(round),
}

// plan counts priced swaps, of which one move has more as q grows.
func plan(t *sdk.Task, _ params) (int64, error) {
	m := min(max(t.M, 0), 8)
	return 100_000 << m, nil
}

func round(r *sdk.Round, p params, s *state) error {
	if p.Patience < 1 {
		return fmt.Errorf("patience is %d; use 1 or more", p.Patience)
	}
	if r.Start != nil {
		s.At = r.Start
	}
	ranking := contenders(r)
	if len(ranking) == 0 {
		r.Exhaust()
		return nil
	}

	for r.Left() > 0 && r.Context().Err() == nil {
		promising := s.At != nil && s.Idle < p.Patience && slices.Contains(ranking, s.At.Frame)
		if !promising {
			s.restart(r, ranking)
		}
		pause, err := climb(r, p, s)
		if err != nil {
			return err
		}
		if pause {
			break
		}
	}
	return nil
}

// restart moves the walker to a random member. Its first start is in the frame that is ranked
// first. After that, each frame is taken half as often as the one ranked before it.
func (s *state) restart(r *sdk.Round, ranking []int) {
	rank := 0
	if s.At != nil {
		for r.Rand.IntN(2) == 0 {
			rank = (rank + 1) % len(ranking)
		}
	}
	frame := ranking[rank]
	points := r.Frame(frame).Random(r.Rand)
	*s = state{At: &family.Candidate{Frame: frame, Points: points}}
}

// contenders lists the frames whose ceiling is above the walker's best, highest first.
// A shift changes no criterion, so only the first frame of each generator is listed.
func contenders(r *sdk.Round) []int {
	var frames []int
	ceilings := make([]int, r.Frames())
	seen := map[int]bool{}
	for i := range r.Frames() {
		frame := r.Frame(i)
		generator := frame.Spec().Generator
		if seen[generator] {
			continue
		}
		seen[generator] = true

		ceilings[i], _ = frame.Ceiling()
		if ceilings[i] > r.Best {
			frames = append(frames, i)
		}
	}
	slices.SortStableFunc(frames, func(a, b int) int { return ceilings[b] - ceilings[a] })
	return frames
}

// pauseAfter is the number of swaps after a gain at which a round ends early,
// so that the host need not wait a whole round for the gain.
const pauseAfter = 300

// climb offers the walker's member, and searches until the next nonlinearity is
// reached, or patience or the budget runs out. It reports whether the round should end early.
func climb(r *sdk.Round, p params, s *state) (pause bool, err error) {
	frame := r.Frame(s.At.Frame)
	nonlinearity := frame.Func(s.At.Points).Nonlinearity()
	target := nonlinearity + gain
	if !r.OfferMember(*s.At, nonlinearity) {
		// The member fails a cheap test, so look for one as good that passes.
		target = nonlinearity
	}

	rows, err := family.NewHotRows(frame, s.At.Points, max(target, s.Target))
	if err != nil {
		return false, err
	}
	if target > s.Target {
		s.Target = target
		s.Idle = 0
	}

	w := newWalk(r, rows)
	for s.Idle < p.Patience && r.Spend(w.batch()) {
		w.swap()
		s.Idle++
		if rows.Violations() == 0 {
			break
		}
		hasNews := s.Target-gain > r.Best
		if hasNews && s.Idle == pauseAfter {
			pause = true
			break
		}
	}
	s.At = &family.Candidate{Frame: s.At.Frame, Points: rows.Choice()}
	return pause, nil
}

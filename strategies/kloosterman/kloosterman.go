// Package kloosterman searches the polar family by its Kloosterman sums.
//
// They give each generator a ceiling, and single out the hot rows of its spectrum.
// On those the strategy asks for the next nonlinearity up, and removes the violations
// by tabu search with rising weights on the coefficients that stay violated.
package kloosterman

import (
	"slices"

	"polarsearch/core/family"
	"polarsearch/plugins/sdk"
)

type params struct {
	Patience int `param:"patience" min:"1" help:"the swaps without a gain after which it starts afresh"`
}

type state struct {
	At     *family.Candidate
	Target int // the nonlinearity sought
	Idle   int // swaps since it last rose
}

// Strategy serves the polar family alone.
var Strategy = sdk.Strategy[params, state]{
	Name:     "kloosterman",
	Version:  "1",
	Summary:  "ranks generators by their Kloosterman ceilings, and searches on the hot rows",
	Families: []string{family.Polar},
	Defaults: params{Patience: 20000},
	Plan:     func(t *sdk.Task, _ params) (int64, error) { return 100_000 << min(t.M, 8), nil },
	Round:    round,
}

func round(r *sdk.Round, p params, s *state) error {
	if r.Start != nil {
		s.At = r.Start
	}
	ranking := contenders(r)
	if len(ranking) == 0 {
		r.Exhaust()
		return nil
	}
	for r.Left() > 0 && r.Context().Err() == nil {
		if s.At == nil || s.Idle >= p.Patience || !slices.Contains(ranking, s.At.Frame) {
			// Each frame is taken half as often as the one ranked before it.
			i := 0
			for s.At != nil && r.Rand.IntN(2) == 0 {
				i = (i + 1) % len(ranking)
			}
			*s = state{At: &family.Candidate{Frame: ranking[i], Points: r.Frame(ranking[i]).Random(r.Rand)}}
		}
		if pause, err := climb(r, p, s); pause || err != nil {
			return err
		}
	}
	return nil
}

// contenders lists the frames whose ceiling is above the walker's best, highest first.
// A shift changes no criterion, so only the first frame of each generator is listed.
func contenders(r *sdk.Round) (frames []int) {
	ceilings, seen := make([]int, r.Frames()), map[int]bool{}
	for i := range ceilings {
		if frame := r.Frame(i); !seen[frame.Spec().Generator] {
			seen[frame.Spec().Generator] = true
			if ceilings[i], _ = frame.Ceiling(); ceilings[i] > r.Best {
				frames = append(frames, i)
			}
		}
	}
	slices.SortStableFunc(frames, func(a, b int) int { return ceilings[b] - ceilings[a] })
	return frames
}

// pauseAfter is the swaps after its last gain at which a round ends early.
const pauseAfter = 300

// climb offers the walker's member, and searches until the next nonlinearity is
// reached, or patience or the budget runs out.
func climb(r *sdk.Round, p params, s *state) (pause bool, err error) {
	frame := r.Frame(s.At.Frame)
	nonlinearity := frame.Func(s.At.Points).Nonlinearity()
	target := nonlinearity + 2
	if !r.OfferMember(*s.At, nonlinearity) {
		target = nonlinearity // look for one as good that is admissible
	}
	rows, err := family.NewHotRows(frame, s.At.Points, max(target, s.Target))
	if err != nil {
		return false, err
	}
	if target > s.Target {
		s.Target, s.Idle = target, 0
	}
	w := newWalk(r, rows)
	for s.Idle < p.Patience && r.Spend(w.batch()) {
		w.swap()
		if s.Idle++; rows.Violations() == 0 {
			break
		}
		// The host should not wait a whole round for a gain.
		if pause = s.Idle == pauseAfter && s.Target-2 > r.Best; pause {
			break
		}
	}
	s.At = &family.Candidate{Frame: s.At.Frame, Points: rows.Choice()}
	return pause, nil
}

// Package exhaustive enumerates the polar family up to its symmetries.
package exhaustive

import (
	"cmp"
	"fmt"

	"polarsearch/core/family"
	"polarsearch/plugins/sdk"
)

type state struct {
	Frames int // how many of the walker's frames are done
	Sets   family.Enumeration
}

// Strategy deals the frames out to its walkers. It skips a frame whose ceiling is
// not above the walker's best, or that differs from an earlier one only by its shift.
// It tests the requirements itself, so that it passes over no member that meets them.
var Strategy = sdk.Strategy[struct{}, state]{
	Name:     "exhaustive",
	Version:  "1",
	Summary:  "tries every member up to symmetry, and so proves the optimum for m ≤ 5",
	Families: []string{family.Polar},
	Plan: func(t *sdk.Task, _ struct{}) (int64, error) {
		if t.M > family.MaxEnumerableM {
			return 0, fmt.Errorf("it could never finish at m = %d, with over 10^16 classes of Λ' a generator; use m ≤ %d, or kloosterman", t.M, family.MaxEnumerableM)
		}
		return 20_000_000, nil
	},
	Round: round,
}

func round(r *sdk.Round, _ struct{}, s *state) error {
	const chunk = 1 << 20
	best := r.Best
	for {
		index := r.Walker + s.Frames*r.Walkers
		if index >= r.Frames() {
			r.Exhaust()
			return nil
		}
		frame := r.Frame(index)
		if ceiling, _ := frame.Ceiling(); s.Sets.Done || ceiling <= best || index > 0 && r.Frame(index-1).Spec().Generator == frame.Spec().Generator {
			*s = state{Frames: s.Frames + 1}
			continue
		}
		var failure error
		tried, err := s.Sets.Run(frame, min(r.Left(), chunk), best, func(c family.Choice, nonlinearity int) int {
			if good, err := frame.Meets(r.Context(), c, r.Require); err != nil {
				failure = err
			} else if good {
				best = nonlinearity
				r.OfferMember(family.Candidate{Frame: index, Points: c}, nonlinearity)
			}
			return best
		})
		if err := cmp.Or(err, failure); err != nil || !r.Spend(tried) {
			return err
		}
	}
}

// Package exhaustive enumerates the polar family up to its symmetries.
package exhaustive

import (
	"fmt"

	"polarsearch/core/family"
	"polarsearch/plugins/sdk"
	"polarsearch/strategies/internal/checked"
)

type state struct {
	// Frames counts the walker's frames that are done.
	Frames int
	// Sets is how far the enumeration of the next one has come.
	Sets family.Enumeration
}

// Strategy deals the frames out to its walkers. It skips a frame whose ceiling is
// not above the walker's best, or that differs from an earlier one only by its shift.
// It tests the requirements itself, so that it passes over no member that meets them.
var Strategy = sdk.Strategy[struct{}, state]{
	Name:     "exhaustive",
	Version:  "1",
	Summary:  "tries every member up to symmetry, and so proves the optimum for m ≤ 5",
	Families: []string{family.Polar},
	Plan:     checked.Plan(plan),
	Round:    checked.Round(round),
}

func plan(t *sdk.Task, _ struct{}) (int64, error) {
	if t.M > family.MaxEnumerableM {
		const cause = "it could never finish at m = %d, with over 10^16 classes of Λ' a generator"
		return 0, fmt.Errorf(cause+"; use m ≤ %d, or kloosterman", t.M, family.MaxEnumerableM)
	}
	return 20_000_000, nil
}

// chunk is the most members that are tried between two looks at the budget and the context.
const chunk = 1 << 20

func round(r *sdk.Round, _ struct{}, s *state) error {
	best := r.Best
	for {
		index := r.Walker + s.Frames*r.Walkers
		if index >= r.Frames() {
			r.Exhaust()
			return nil
		}
		if s.Sets.Done || !canImprove(r, index, best) {
			*s = state{Frames: s.Frames + 1}
			continue
		}

		// The enumeration calls offer for each member above the floor, and takes the result as the new floor.
		frame := r.Frame(index)
		var failure error
		offer := func(c family.Choice, nonlinearity int) int {
			meets, err := frame.Meets(r.Context(), c, r.Require)
			if err != nil {
				failure = err
				return best
			}
			if meets {
				best = nonlinearity
				r.OfferMember(family.Candidate{Frame: index, Points: c}, nonlinearity)
			}
			return best
		}

		tried, err := s.Sets.Run(frame, min(r.Left(), chunk), best, offer)
		if err != nil {
			return err
		}
		if failure != nil {
			return failure
		}
		if !r.Spend(tried) {
			return nil
		}
	}
}

// canImprove reports whether a frame may hold a member above best that no earlier frame has.
func canImprove(r *sdk.Round, index, best int) bool {
	frame := r.Frame(index)
	if ceiling, _ := frame.Ceiling(); ceiling <= best {
		return false
	}
	// The frames of one generator stand together, and differ by a shift, which changes no criterion.
	onlyShifted := index > 0 && r.Frame(index-1).Spec().Generator == frame.Spec().Generator
	return !onlyShifted
}

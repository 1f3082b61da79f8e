package family

import (
	"context"
	"errors"
	"fmt"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/search/frame"
)

// ErrNoMember is the error of [List.Find] for a function that is in none of the frames.
var ErrNoMember = errors.New("it is a member of none of the frames")

// Find returns a function as a candidate in the first frame that has it. If none does, the
// error wraps ErrNoMember, and says what keeps the function out of the frame that comes nearest.
func (l *List) Find(ctx context.Context, f *boolfn.Func) (Candidate, error) {
	if f == nil || f.N() == 0 {
		return Candidate{}, errors.New("there is no function to find")
	}
	if !f.Balanced() {
		const cause = "%w: they are all balanced, and it has weight %d of %d"
		return Candidate{}, fmt.Errorf(cause, ErrNoMember, f.Weight(), 1<<f.N())
	}

	var nearest *frame.Misfit
	var nearestFrame Spec
	for i := range l.specs {
		if err := ctx.Err(); err != nil {
			return Candidate{}, err
		}
		frame, err := l.Frame(i)
		if err != nil {
			return Candidate{}, err
		}
		if frame.spec.Variables() != f.N() {
			continue
		}

		points, misfit := frame.inner.PointsOf(f)
		if misfit == nil {
			return Candidate{Frame: i, Points: points}, nil
		}
		if nearest == nil || misfit.Inputs < nearest.Inputs {
			nearest = misfit
			nearestFrame = frame.spec
		}
	}

	if nearest == nil {
		return Candidate{}, fmt.Errorf("%w: none has %d variables", ErrNoMember, f.N())
	}
	return Candidate{}, fmt.Errorf("%w. In the nearest (%s), %s", ErrNoMember, nearestFrame.Words(), nearest.Cause)
}

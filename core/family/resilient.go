package family

import (
	"context"
	"slices"
	"strings"

	"polarsearch/core/internal/require"
	"polarsearch/core/internal/room"
)

// Resiliency returns the order of resiliency that is asked for, which is 0 or 1.
func (r Requirements) Resiliency() int { return r.Level(require.Resiliency) }

// GoodResilient returns the requirements of a good 1-resilient function: it is 1-resilient, OAI
// and FAA-good, and has degree n − 2, which is the highest that resiliency leaves.
func GoodResilient() Requirements {
	r := Good()
	r.store(placeOf(require.Resiliency), 1)
	return r
}

func (s *Space) resilient() bool { return s.requirements().Resiliency() > 0 }

// checkResiliency refuses a space whose settings keep a search from the resiliency that it is for.
func (s *Space) checkResiliency(family *room.Family) error {
	if !s.resilient() {
		return nil
	}

	if !family.Resilient {
		var able []string
		for _, f := range families {
			if f.Resilient {
				able = append(able, f.Name)
			}
		}
		const cause = "%s frees too few inputs for a search to reach resiliency; use %s, or drop require.resiliency"
		return room.Errorf("name", cause, family.Name, strings.Join(able, " or "))
	}

	isSteered := get(s, s.numbers(), room.RebaseKey) == 0
	if isSteered && s.Symmetry > 1 {
		advice := "use symmetry = 1, or drop require.resiliency"
		if _, canRebase := findKey(family.Keys(s.Variables()), room.RebaseKey); canRebase {
			advice += ", or set rebase = 1"
		}
		const cause = "a search reaches resiliency by moving single inputs, and not orbits of %d; %s"
		return room.Errorf("symmetry", cause, s.Symmetry, advice)
	}
	return nil
}

// MayBeResilient reports false if it can show that a search of the frame reaches no 1-resilient member.
func (f *Frame) MayBeResilient() bool { return f.room.MayBeResilient() }

// NeedsSteering reports whether the frame's members are 1-resilient only if a search leads them there, as
// an [Evaluator] does. In the other frames a change of variables makes a member resilient, where one can.
func (f *Frame) NeedsSteering() bool { return !f.room.ResilientLast }

// checkResilientFrames refuses a list if it can show that no member of any frame is 1-resilient.
func (l *List) checkResilientFrames(ctx context.Context) error {
	for i := range l.specs {
		if err := ctx.Err(); err != nil {
			return err
		}
		f, err := l.Frame(i)
		if err != nil {
			return err
		}
		if f.MayBeResilient() {
			return nil
		}
	}

	const cause = "no member is 1-resilient, as the changes cannot bring W to 0 at every unit vector; "
	hasT := slices.ContainsFunc(l.specs, func(s Spec) bool { return s.T > 0 })
	if hasT {
		return &SpecError{Key: "t", Cause: cause + "give a larger t or leave it out, or let more inputs change"}
	}
	return &SpecError{Key: "name", Cause: cause + "use other settings or another family"}
}

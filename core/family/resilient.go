package family

import (
	"context"
	"slices"
	"strings"

	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/require"
	"polarsearch/core/internal/search/setting"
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

// checkResiliency refuses a search for resiliency in a family that cannot reach it.
func (s *Space) checkResiliency(family *frame.Family) error {
	if !s.resilient() || family.Resilient {
		return nil
	}

	var able []string
	for _, f := range families {
		if f.Resilient {
			able = append(able, f.Name)
		}
	}
	const cause = "%s frees too few inputs for a search to reach resiliency; use %s, or drop require.resiliency"
	return setting.Errorf("name", cause, family.Name, strings.Join(able, " or "))
}

// MayBeResilient reports false if it can show that a search of the frame reaches no 1-resilient member.
func (f *Frame) MayBeResilient() bool { return f.inner.MayBeResilient() }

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

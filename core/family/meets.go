package family

import (
	"context"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/search/require"
)

// Facts are what is known of a function, for [Requirements.Judge]. What is not known is nil.
type Facts struct {
	N        int
	Balanced bool
	// Func is the function itself, for a test that does its own work on the table.
	Func    *boolfn.Func
	Degree  *int
	AI      *int
	FAAGood *bool
	// AIAtMost is a bound that a witness has shown.
	AIAtMost *int
	// Resilient is set if the function is known to be 1-resilient, which spares a look at Func.
	Resilient bool
}

// Judge returns the words of the cheapest requirement that the facts show to fail.
// If there is none, settled reports whether they show that all are met.
func (r Requirements) Judge(f Facts) (refusal string, settled bool) {
	return r.levels().Judge(require.Facts(f))
}

// NeedsAI reports whether Judge needs the algebraic immunity to settle the requirements.
func (r Requirements) NeedsAI() bool { return r.levels().Needs(require.Immunity) }

// NeedsFAA reports whether Judge needs the verdict on fast algebraic attacks to settle the requirements.
func (r Requirements) NeedsFAA() bool { return r.levels().Needs(require.Profile) }

func (f *Frame) member(c Choice) require.Member {
	return require.Member{Frame: f.inner, Changed: f.inner.Changed(c)}
}

// Admits runs the cheap tests that a member must pass to meet the requirements, such as its
// degree, and for bent the independence of the changed points. It is false if c is no member.
func (f *Frame) Admits(c Choice, r Requirements) bool {
	return f.Flaw(c, r) == ""
}

// notAMember is the flaw of a choice that its frame does not have.
const notAMember = "not a member"

// Flaw says in a few words why c fails [Frame.Admits]. It returns "" if c passes.
func (f *Frame) Flaw(c Choice, r Requirements) string {
	if f.Check(c) != nil {
		return notAMember
	}
	return r.levels().Flaw(f.member(c))
}

// Meets checks the requirements in full, by rank. That is quick up to n = 16.
// It returns the error of Check if c is no member.
func (f *Frame) Meets(ctx context.Context, c Choice, r Requirements) (bool, error) {
	if err := f.Check(c); err != nil {
		return false, err
	}
	asked := r.levels()
	if asked.Flaw(f.member(c)) != "" {
		return false, nil
	}
	return asked.Meets(ctx, f.Func(c))
}

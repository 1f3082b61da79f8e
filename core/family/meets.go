package family

import (
	"context"

	"polarsearch/core/immunity"
	"polarsearch/core/internal/require"
)

// Facts are what is known of a function, for Judge: its N and whether it is Balanced, and where they
// are not nil its Func, Degree, AI, FAAGood and a bound AIAtMost.
type Facts = require.Facts

// Judge returns the words of the cheapest requirement that the facts show to fail.
// If there is none, settled reports whether they show that all are met.
func (r Requirements) Judge(f Facts) (refusal string, settled bool) { return r.levels().Judge(f) }

// NeedsAI reports whether Judge needs the algebraic immunity to settle the requirements.
func (r Requirements) NeedsAI() bool { return r.levels().Needs(require.Immunity) }

// NeedsFAA reports whether Judge needs the verdict on fast algebraic attacks to settle the requirements.
func (r Requirements) NeedsFAA() bool { return r.levels().Needs(require.Profile) }

func (f *Frame) member(c Choice) require.Member {
	return require.Member{Frame: f.room, Changed: f.room.Changed(c)}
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

	// Each stage costs far more than the one before, so it runs only if the verdict is still open.
	member := f.Func(c)
	facts := Facts{N: member.N(), Balanced: member.Balanced(), Func: member, Degree: new(member.Degree())}
	if refusal, settled := asked.Judge(facts); settled {
		return refusal == "", nil
	}

	oneCore := immunity.Options{Workers: 1}
	ai, _, err := immunity.Algebraic(ctx, member, oneCore)
	if err != nil {
		return false, err
	}
	facts.AI = &ai
	if refusal, settled := asked.Judge(facts); settled {
		return refusal == "", nil
	}

	profile := immunity.NewProfile(member, ai)
	if err := profile.Check(ctx, profile.MaxE(), oneCore); err != nil {
		return false, err
	}
	good, _ := profile.Good()
	facts.FAAGood = &good
	refusal, settled := asked.Judge(facts)
	return settled && refusal == "", nil
}

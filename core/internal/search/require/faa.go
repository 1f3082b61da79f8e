package require

import (
	"polarsearch/core/internal/search/guard"
	"polarsearch/core/internal/search/setting"
)

// faa asks for e + d(e) ≥ n − 1 at every e. Its cheap test is for frames that know
// what obstructs their base, and package guard explains it.
var faa = Rule{
	Key:    setting.Key{Name: "faa", Kind: setting.Flag, Help: "accept only FAA-good functions; by default true"},
	Good:   true,
	Needs:  Profile,
	Test:   testFAA,
	Flaw:   lacksRank,
	Follow: followRank,
	Admits: hasFullRank,

	Obstructions: guard.FAAKinds,
}

func testFAA(f Facts, _ Levels) (refusal string, settled bool) {
	if f.FAAGood == nil {
		return "", false
	}
	if !*f.FAAGood {
		return "not FAA-good", true
	}
	return "", true
}

func followRank(m Member, _ Levels) Follower {
	if !m.Frame.Guarded {
		return nil
	}
	return guard.New(m.Frame.Obstructions(), m.Changed)
}

// hasFullRank is quicker than a new guard, and serves at sizes where a guard does not pay.
func hasFullRank(m Member, _ Levels) bool {
	if m.Frame.Obstructions == nil {
		return true
	}
	return m.Frame.Obstructions().Shortfall(m.Changed) == 0
}

package require

import (
	"polarsearch/core/internal/search/setting"
)

// Resiliency is the key of the requirement of that name.
const Resiliency = "resiliency"

// resiliency asks for W = 0 at the n unit vectors, beside the balance that every member has.
//
// It has no Follower, because every single swap leads from a resilient member to one that is not.
// An evaluator steers towards it instead, as package steer explains.
var resiliency = Rule{
	Key: setting.Key{
		Name: Resiliency, Kind: setting.Integer, Most: 1,
		Help:    "with 1, accept only 1-resilient functions, and let degree mean n − 2; by default 0",
		Allowed: "1, or 0 for none. The search cannot steer to a higher order, though `search eval` computes any",
	},
	Needs:  Counts,
	Test:   testResiliency,
	Flaw:   NotResilient,
	Admits: endsResilient,
}

func endsResilient(m Member, _ Levels) bool {
	return m.Frame.Last.Apply(m.Frame.FlippedAt(m.Changed)).IsResilient()
}

func testResiliency(f Facts, _ Levels) (refusal string, settled bool) {
	if f.Resilient {
		return "", true
	}
	if f.Func == nil {
		return "", false
	}
	if !f.Func.IsResilient() {
		return NotResilient, true
	}
	return "", true
}

// Package custom is the family of the functions that differ from a user's own function at t inputs.
//
// The base may be any function. The changes must balance it, and must have full rank on each of
// its spaces of obstructions, as package guard explains. Family bent is one case of this.
//
// With a symmetry the changes are whole orbits, and a linear function balances the member afterwards.
package custom

import (
	"fmt"

	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/setting"
)

// Name is the family's name.
const Name = "custom"

// Family is the family's entry in the list.
var Family = frame.Family{
	Name:      Name,
	Keys:      keys,
	Frames:    frames,
	NewFrame:  newFrame,
	Words:     words,
	Remedy:    remedy,
	Resilient: true,
	Traits:    traits,
	MayOffer:  frame.NearBase | frame.GivenBase | frame.SingleInputs | frame.AimPays,
}

func traits(s frame.Spec) frame.Traits {
	if s.Int("symmetry") > 1 {
		return frame.NearBase | frame.GivenBase | frame.AimPays
	}
	return frame.NearBase | frame.GivenBase | frame.SingleInputs
}

func keys(n int) []setting.Key {
	return []setting.Key{
		{
			Name: "base", Kind: setting.Function, Required: true,
			Help: "the function to start from",
		},
		{
			Name: "free", Kind: setting.Function,
			Help: "a function that is 1 where the base may change; by default everywhere",
		},
		{
			Name: "t", Kind: setting.Integers,
			Help: "how many inputs are changed; by default several values, from the least that the base allows",
		},
		{
			Name: "linear", Kind: setting.Integers,
			Help: "the a for which a·x is added to the base first; by default 0, and if free those nearest to balance",
		},
		{
			Name: "symmetry", Kind: setting.Integer, Least: 1, Most: n,
			Help: "change whole orbits of the Frobenius map of this order, which must keep the base; by default 1",
		},
		{
			Name: "set", Kind: setting.Integers,
			Help: "with a symmetry, how many of the t changes set an input; by default a few values near t/2",
		},
	}
}

func words(s frame.Spec) string {
	base := fmt.Sprintf("base %.8s", s.Word("base"))
	if a := s.Int("linear"); a != 0 {
		base += fmt.Sprintf(", linear = %d", a)
	}
	if symmetry := s.Int("symmetry"); symmetry > 1 {
		return fmt.Sprintf("%s, symmetry %d, t = %d, set = %d", base, symmetry, s.Int("t"), s.Int("set"))
	}
	return fmt.Sprintf("%s, t = %d", base, s.Int("t"))
}

func remedy(s frame.Space) string {
	if s.Int("symmetry") > 1 {
		return "give a larger t, or leave out symmetry"
	}
	if s.Values("linear").Free {
		return "give a larger t, or let `search improve` choose the search for this base"
	}
	return `give a larger t and set linear = "free", or let ` + "`search improve` choose the search for this base"
}

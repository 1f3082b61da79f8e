// Package invariant is the family of all the functions that a group of linear maps keeps.
//
// A member is any union of its orbits. If it is to be exact, it must be balanced itself. Otherwise it is made balanced
// last, and 1-resilient where it can be. With a hundred orbits or so the space is small enough for a search
// to reach functions that are far from any bent one, and those have few obstructions to FAA.
package invariant

import (
	"fmt"
	"slices"

	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/setting"
)

// Name is the family's name.
const Name = "invariant"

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
	MayOffer:  frame.FreeCounts | frame.LargeOrbits | frame.Rebased | frame.Described,
}

func traits(s frame.Spec) frame.Traits {
	t := frame.FreeCounts | frame.LargeOrbits
	if lastStep(s).Rebases {
		t |= frame.Rebased
	}
	if isDescribed(s) {
		t |= frame.Described
	}
	return t
}

// isDescribed is false for the small frames of one field that are balanced last.
// Stored configs fix how those are searched, which is with each class of the spectrum counted once.
func isDescribed(s frame.Spec) bool {
	const smallN, smallOrbits = 15, 1024
	if s.Structure("group") != nil || isExact(s) || s.N > smallN {
		return true
	}
	g := groupOf(s)
	return g.check() == nil && g.countOrbits(smallOrbits) > smallOrbits
}

func keys(int) []setting.Key {
	return []setting.Key{
		{
			Name: "group", Kind: setting.Structure,
			Help: "the group: " + groupForms,
		},
		{
			Name: "exact", Kind: setting.Flag,
			Help: "whether the group keeps the result itself, so that nothing is added last; by default true with group",
		},
		{
			Name: "field", Kind: setting.Integers,
			Help: "the k for which the group acts on the low k bits as on GF(2^k); by default n and n − 1",
		},
		{
			Name: "multiplier", Kind: setting.Integers,
			Help: "the order of the c in the group's map x ↦ cx, which divides 2^k − 1; by default free",
		},
		{
			Name: "frobenius", Kind: setting.Integers,
			Help: "the order of the group's Frobenius map, which divides k; by default free",
		},
		{
			Name: "stray", Kind: setting.Integers,
			Help: "1 to set one input apart from its orbit, or else 0; by default 1 where degree n − 1 needs it",
		},
	}
}

func words(s frame.Spec) string {
	text := groupWords(s)
	if hasStray(s) {
		text += fmt.Sprintf(", a stray input: the base is 1 at %d", strayInput)
	}
	if isExact(s) {
		text += ", exact"
	}
	return text
}

func groupWords(s frame.Spec) string {
	given := s.Structure("group")
	if given == nil {
		g := groupOf(s)
		return fmt.Sprintf("GF(2^%d), multiplier %d, Frobenius %d", g.field, g.multiplier, g.frobenius)
	}
	if name := nameIn(given); namedGroups[name] != nil {
		return "the " + name + " group"
	}
	return "the given group"
}

func remedy(s frame.Space) string {
	isListed := func(key string) bool { return s.Values(key).List != nil }
	switch {
	case wantsExact(s):
		return "set exact = false, which lets a linear function be added last, or use a smaller group"
	case s.Structure("group") != nil:
		return "use a smaller group, or set oai and faa to false and repair the finds with `search improve --each-line`"
	case slices.ContainsFunc(groupKeys, isListed):
		return "leave out field, multiplier and frobenius, so that many groups are tried, and use descent"
	}
	return "use descent with more steps, or another family"
}

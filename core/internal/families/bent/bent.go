// Package bent is the family of the functions that differ from a bent function at t inputs.
//
// The base is a partial-spread bent function, which has the highest nonlinearity there is, but is
// neither balanced nor FAA-good. The changes must mend both. Each costs nonlinearity, so t should be
// small, and package guard explains how small it can be.
package bent

import (
	"fmt"

	"polarsearch/core/internal/algebra/spread"
	"polarsearch/core/internal/search/finish"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/setting"
)

// Name is the family's name.
const Name = "bent"

// Family is the family's entry in the list.
var Family = frame.Family{
	Name:      Name,
	EvenOnly:  true,
	Keys:      keys,
	Frames:    frames,
	NewFrame:  newFrame,
	Words:     words,
	Remedy:    remedy,
	Resilient: true,
	Traits:    traits,
	MayOffer:  frame.NearBase | frame.SingleInputs | frame.Rebased,
	Doubt:     doubt,
}

// rebaseKey is the key by which a config asks for resiliency by a change of variables.
const rebaseKey = "rebase"

func lastStep(settings setting.Map) finish.Step {
	return finish.Step{Rebases: settings.Int(rebaseKey) == 1}
}

func traits(s frame.Spec) frame.Traits {
	t := frame.NearBase
	if s.Int("symmetry") <= 1 {
		t |= frame.SingleInputs
	}
	if lastStep(s.Map).Rebases {
		t |= frame.Rebased
	}
	return t
}

func keys(n int) []setting.Key {
	m := n / 2
	return []setting.Key{
		{
			Name: "spread", Kind: setting.Word, Words: spread.Names(),
			Help: "the spread of the bent function; by default the one that needs the fewest changes",
		},
		{
			Name: "half", Kind: setting.Integers,
			Help: "the number of the half of the spread that is the support; by default free",
		},
		{
			Name: "t", Kind: setting.Integers,
			Help: "how many inputs are changed; by default the least that FAA allows, and more with resiliency",
		},
		{
			Name: "symmetry", Kind: setting.Integer, Least: 1, Most: m,
			Help: "change whole orbits of the Frobenius map of this order; by default 1",
		},
		{
			Name: "lines", Kind: setting.Integer, Least: 0, Most: 1<<m - 1,
			Help: "how many lines take most of the changes; by default 0",
		},
		{
			Name: rebaseKey, Kind: setting.Integer, Least: 0, Most: 1,
			Help: "1 to reach resiliency by a change of variables, which allows a symmetry; by default 0",
		},
		{
			Name: "keep", Kind: setting.Integer, Least: 1, Most: frame.FewFrames, IdleWith: "half",
			Help: "how many halves to take when they are free; by default up to 32, depending on m",
		},
	}
}

func words(s frame.Spec) string {
	text := fmt.Sprintf("%s spread, t = %d", s.Word("spread"), s.Int("t"))
	if lastStep(s.Map).Rebases {
		text += ", rebased"
	}
	return text
}

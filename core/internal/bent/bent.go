// Package bent is the family of the functions that differ from a bent function at t inputs.
//
// The base is a partial-spread bent function, which has the highest nonlinearity there is, but is
// neither balanced nor FAA-good. The changes must mend both. Each costs nonlinearity, so t should be
// small, and package guard explains how small it can be.
package bent

import (
	"fmt"

	"polarsearch/core/internal/room"
	"polarsearch/core/internal/spread"
)

// Name is the family's name.
const Name = "bent"

// Family is the family's entry in the list.
var Family = room.Family{
	Name:      Name,
	EvenOnly:  true,
	Keys:      keys,
	Frames:    frames,
	NewFrame:  newFrame,
	Words:     words,
	Remedy:    remedy,
	Resilient: true,
	Doubt:     doubt,
}

func keys(n int) []room.Key {
	m := n / 2
	return []room.Key{
		{
			Name: "spread", Kind: room.Word, Words: spread.Names(),
			Help: "the spread of the bent function; by default the one that needs the fewest changes",
		},
		{
			Name: "half", Kind: room.Integers,
			Help: "the number of the half of the spread that is the support; by default free",
		},
		{
			Name: "t", Kind: room.Integers,
			Help: "how many inputs are changed; by default the least that FAA allows, and more with resiliency",
		},
		{
			Name: "symmetry", Kind: room.Integer, Least: 1, Most: m,
			Help: "change whole orbits of the Frobenius map of this order; by default 1",
		},
		{
			Name: "lines", Kind: room.Integer, Least: 0, Most: 1<<m - 1,
			Help: "how many lines take most of the changes; by default 0",
		},
		{
			Name: room.RebaseKey, Kind: room.Integer, Least: 0, Most: 1,
			Help: "1 to reach resiliency by a change of variables, which allows a symmetry; by default 0",
		},
		{
			Name: "keep", Kind: room.Integer, Least: 1, Most: room.MaxFrames, IdleWith: "half",
			Help: "how many halves to take when they are free; by default up to 32, depending on m",
		},
	}
}

func words(s room.Spec) string {
	text := fmt.Sprintf("%s spread, t = %d", s.Words["spread"], s.Numbers["t"])
	if s.Numbers[room.RebaseKey] != 0 {
		text += ", rebased"
	}
	return text
}

package family

import (
	"math/bits"

	"polarsearch/core/boolfn"
)

// A Derivation says how a member h is made from its frame's base b. For custom, b is the user's function as it is.
//
// Let g be b with the inputs of the member's points flipped. Then h(y) = g(x) + Linear·x, where y is x unless there
// are Variables. So h can be far from b after a few flips, and need not have the symmetry that g has.
type Derivation struct {
	// Flipped counts the inputs of the points.
	Flipped int `json:"flipped"`
	Linear  int `json:"linear"`
	// Variables gives bit i of y as Variables[i]·x. It is nil if the variables were not changed.
	Variables []uint32 `json:"variables,omitempty"`

	// The rest is read off the member's own table.

	// Distance counts the inputs at which h differs from b.
	Distance int `json:"distance"`
	// Symmetric says whether the frame's symmetry keeps h. It is nil if the frame has none.
	Symmetric *bool `json:"symmetric,omitempty"`
}

// Derivation returns that of a member, or nil if c is no member.
func (f *Frame) Derivation(c Choice) *Derivation {
	if f.Check(c) != nil {
		return nil
	}

	flipped := f.inner.Flipped(c)
	base := f.inner.Layout().Base
	d := &Derivation{Flipped: distance(base, flipped)}

	step := f.inner.Last.Change(flipped)
	member := step.Apply(flipped)
	d.Linear = int(step.Linear)
	d.Variables = step.Variables

	// A frame on a user's table may have added a linear function first. The order makes no difference.
	if given := f.inner.Base; given != nil {
		base = given.Table.Func
		d.Linear ^= int(given.Linear)
	}

	d.Distance = distance(base, member)
	if !f.inner.Symmetry.IsTrivial() {
		d.Symmetric = new(f.inner.Symmetry.Keeps(member))
	}
	return d
}

func distance(f, g *boolfn.Func) int {
	count := 0
	for i, word := range f.Words() {
		count += bits.OnesCount64(word ^ g.Words()[i])
	}
	return count
}

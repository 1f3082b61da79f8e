package frame

// Traits is a set of things that a frame is like. Code outside a family goes by these, and never by the family's name.
type Traits uint

// Package family explains the first six to the authors of strategies.
const (
	FreeCounts Traits = 1 << iota
	SingleInputs
	NearBase
	GivenBase
	AimPays
	Described

	// LargeOrbits is set if a point may stand for thousands of inputs, under a group with several generators.
	// Without it the symmetry has one generator, keeps the base, and has an order of at most MaxN.
	LargeOrbits
	// Rebased is set if the last step makes a member 1-resilient where it can.
	Rebased
	// Irregular is set if the points are any sets of inputs. They need not be orbits, nor have one size
	// within a group, and the base need not have one value on them.
	Irregular
)

// Has reports whether t has all of some traits.
func (t Traits) Has(all Traits) bool { return t&all == all }

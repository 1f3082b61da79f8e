package guard

// maxFollowed is the largest dimension that a Set follows. A guard takes the cube of its dimension to
// build, which a search does in each round, and past this one that takes longer than the round.
const maxFollowed = 8192

// A Set follows several spaces at once. Its shortfall is the sum of theirs.
type Set []*Guard

// NewSet returns the guards of a member with the given changed inputs.
// It leaves out the spaces that are empty, and those that are too large to follow.
func NewSet(spaces []*Space, changed []uint32) Set {
	var set Set
	for _, space := range spaces {
		if 0 < space.dimension && space.dimension <= maxFollowed {
			set = append(set, New(space, changed))
		}
	}
	return set
}

// Add takes in inputs that are now changed.
func (s Set) Add(inputs []uint32) {
	for _, g := range s {
		g.Add(inputs)
	}
}

// Remove lets go of inputs that are no longer changed.
func (s Set) Remove(inputs []uint32) {
	for _, g := range s {
		g.Remove(inputs)
	}
}

// Shortfall is 0 if the changed inputs have full rank on each space.
func (s Set) Shortfall() int {
	sum := 0
	for _, g := range s {
		sum += g.Shortfall()
	}
	return sum
}

// ShortfallWith returns what the shortfall would be after Add(inputs), for the inputs of one point.
func (s Set) ShortfallWith(inputs []uint32) int {
	sum := 0
	for _, g := range s {
		sum += g.ShortfallWith(inputs)
	}
	return sum
}

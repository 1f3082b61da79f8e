package family

import (
	"math/rand/v2"

	"polarsearch/core/internal/search/belief"
)

// Beliefs give each point of a frame a chance of being flipped. Over a set number of steps the chances
// go to 0 or 1, and so to a member, in a way that keeps the spectrum within what a nonlinearity allows.
// They know nothing of the requirements, so a member must still pass [Frame.Admits].
type Beliefs struct{ search *belief.Search }

// NewBeliefs begins at even chances. It aims for a nonlinearity, or if that is 0 for one that looks within reach.
// A higher aim is not better: one that is out of reach ends further below it.
func NewBeliefs(f *Frame, rng *rand.Rand, nonlinearity int, steps int64) *Beliefs {
	return &Beliefs{search: belief.New(f.inner, rng, nonlinearity, steps)}
}

// Aim returns the nonlinearity that the beliefs aim for.
func (b *Beliefs) Aim() int { return b.search.Aim() }

// Step revises all the chances once, by two transforms. In the last tenth of the steps, and in any after
// those, it returns the likeliest member and its nonlinearity. Before that, ok is false.
func (b *Beliefs) Step() (likeliest Choice, nonlinearity int, ok bool) {
	b.search.Step()
	if !b.search.Ripe() {
		return nil, 0, false
	}
	likeliest, nonlinearity = b.search.Member()
	return likeliest, nonlinearity, true
}

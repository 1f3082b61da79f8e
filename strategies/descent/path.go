package descent

import (
	"math"
	"math/rand/v2"
)

// A path remembers the members of one descent. It knows each by the XOR of a random key for each flip that led to it.
// If two members ever shared that, the descent would only pass over one of them.
type path struct {
	keys    []uint64
	at      uint64
	visited map[uint64]bool
}

func newPath(rng *rand.Rand, orbits int) *path {
	p := &path{keys: make([]uint64, orbits), visited: map[uint64]bool{0: true}}
	for orbit := range p.keys {
		p.keys[orbit] = rng.Uint64()
	}
	return p
}

// extend takes the cheapest flip that leads to a new member, and the first of equals. ok is false if there is none.
func (p *path) extend(prices []int32) (orbit int, ok bool) {
	least := int32(math.MaxInt32)
	for i, price := range prices {
		if price < least && !p.visited[p.at^p.keys[i]] {
			orbit = i
			least = price
			ok = true
		}
	}
	if !ok {
		return 0, false
	}

	p.at ^= p.keys[orbit]
	p.visited[p.at] = true
	return orbit, true
}

package krylov

import (
	"cmp"
	"math/bits"
	"slices"

	"polarsearch/core/internal/kernel/sliced"
)

// A tail is the short part of a vector.
type tail [tailBits / 64]uint64

// A selection marks some of the stored vectors.
type selection [stored / 64]uint64

// A plan says what a step does. It follows from the stored vectors' levels and tails alone.
type plan struct {
	// rank is the bound that the stored vectors give on the rank of the system.
	rank int

	// Each lane maps a sum of stored vectors whose tails cancel, and the image replaces one of
	// them. That one has the least level among them, and so the sum has its level too.
	sums   [sliced.Lanes]selection
	places [sliced.Lanes]int
}

// A sum is the tail of a sum of stored vectors, and which those are.
type sum struct {
	tail tail
	of   selection
}

// newPlan eliminates the tails, from the highest level down.
func newPlan(levels *[stored]int32, tails *[stored]tail) *plan {
	var order [stored]int
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order[:], func(a, b int) int { return cmp.Compare(levels[b], levels[a]) })

	p := &plan{}
	var basis echelon
	dependent := 0
	for _, place := range order {
		vector := sum{tail: tails[place]}
		vector.of[place/64] = 1 << (place % 64)
		if basis.insert(&vector) {
			p.rank += int(levels[place]) + 1
			continue
		}

		// There are at least as many such vectors as lanes. The last ones stay, as they have the lowest levels.
		lane := dependent % sliced.Lanes
		p.sums[lane] = vector.of
		p.places[lane] = place
		dependent++
	}
	return p
}

// An echelon holds sums with independent tails. The lowest bit of the tail of entry i is i, unless the entry is zero.
type echelon [tailBits]sum

// insert adds entries to the vector until its tail is zero or has a new lowest bit.
// In the second case it keeps the vector, and returns true.
func (e *echelon) insert(vector *sum) bool {
	for word := range vector.tail {
		for vector.tail[word] != 0 {
			entry := &e[64*word+bits.TrailingZeros64(vector.tail[word])]
			if entry.tail[word] == 0 {
				*entry = *vector
				return true
			}

			for i := range vector.tail {
				vector.tail[i] ^= entry.tail[i]
			}
			for i := range vector.of {
				vector.of[i] ^= entry.of[i]
			}
		}
	}
	return false
}

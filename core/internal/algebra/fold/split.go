package fold

import (
	"math/rand/v2"
	"slices"

	"polarsearch/core/internal/algebra/linear"
)

// split returns the bases of two subspaces that a symmetry keeps, and whose direct sum is the whole space.
// They are as near in size as it can find. The symmetry is given by its powers.
//
// By Fitting's lemma, any map that commutes with the symmetry gives such a pair:
// the image and the kernel of a high power of that map.
func split(powers []linear.Map) (low, high []uint32) {
	n := len(powers[0])
	symmetry := powers[1]

	// If the two halves of the bits will do, they are best, since neighbouring inputs then stay close in memory.
	lowHalf := linear.Of(n, func(x uint32) uint32 { return x % (1 << (n / 2)) })
	if slices.Equal(lowHalf.After(symmetry), symmetry.After(lowHalf)) {
		e := lowHalf.Eliminate()
		return e.Image, e.Kernel
	}

	// No result depends on the split, but a fixed seed keeps the speed the same from run to run.
	const tries = 256
	rng := rand.New(rand.NewPCG(1, 1))
	high = powers[0]
	for try := 0; try < tries && len(low) < n/2; try++ {
		commuting := randomCommuting(powers, rng)
		for exponent := 1; exponent < n; exponent *= 2 {
			commuting = commuting.After(commuting)
		}

		e := commuting.Eliminate()
		smaller, larger := e.Image, e.Kernel
		if len(smaller) > len(larger) {
			smaller, larger = larger, smaller
		}
		if len(smaller) > len(low) {
			low, high = smaller, larger
		}
	}
	return low, high
}

// randomCommuting returns the sum of a random map's conjugates, which commutes with the symmetry.
func randomCommuting(powers []linear.Map, rng *rand.Rand) linear.Map {
	n := len(powers[0])
	random := linear.Of(n, func(uint32) uint32 { return rng.Uint32N(1 << n) })

	sum := make(linear.Map, n)
	for k, power := range powers {
		inverse := powers[(len(powers)-k)%len(powers)]
		for i, image := range power.After(random).After(inverse) {
			sum[i] ^= image
		}
	}
	return sum
}

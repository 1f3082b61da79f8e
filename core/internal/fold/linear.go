package fold

import (
	"math/bits"
	"math/rand/v2"
	"slices"
)

// A matrix is a linear map over GF(2). Entry i is the image of the unit vector with bit i.
type matrix []uint32

// matrixOf returns a linear map of vectors of n bits as a matrix.
func matrixOf(n int, linear func(uint32) uint32) matrix {
	m := make(matrix, n)
	for i := range m {
		m[i] = linear(1 << i)
	}
	return m
}

func identity(n int) matrix { return matrixOf(n, func(x uint32) uint32 { return x }) }

func (m matrix) apply(x uint32) uint32 {
	var image uint32
	for ; x != 0; x &= x - 1 {
		image ^= m[bits.TrailingZeros32(x)]
	}
	return image
}

// after returns the map that applies first, and then m.
func (m matrix) after(first matrix) matrix {
	return matrixOf(len(first), func(x uint32) uint32 { return m.apply(first.apply(x)) })
}

// transposed returns the map t with t(a)·x = a·m(x).
func (m matrix) transposed() matrix {
	t := make(matrix, len(m))
	for i, image := range m {
		for j := range t {
			t[j] |= (image >> j & 1) << i
		}
	}
	return t
}

// table returns the images of all vectors.
func (m matrix) table() []uint32 {
	images := make([]uint32, 1<<len(m))
	for i, unit := range m {
		for x, image := range images[:1<<i] {
			images[x|1<<i] = image ^ unit
		}
	}
	return images
}

// A tabulated map has a table for each byte of a vector of at most 24 bits.
type tabulated [3][256]uint32

func (m matrix) tabulate() tabulated {
	var t tabulated
	for i := 0; i < len(m); i += 8 {
		copy(t[i/8][:], m[i:min(i+8, len(m))].table())
	}
	return t
}

func (t *tabulated) apply(x uint32) uint32 {
	return t[0][uint8(x)] ^ t[1][uint8(x>>8)] ^ t[2][uint8(x>>16)]
}

// powers returns those of a permutation, from the identity on, up to its order.
func (m matrix) powers() []matrix {
	powers := []matrix{identity(len(m))}
	for next := m; !slices.Equal(next, powers[0]); next = m.after(next) {
		powers = append(powers, next)
	}
	return powers
}

// An elimination is what Gauss and Jordan's method shows of a map.
type elimination struct {
	// kernel and image are bases, and the map takes preimage[i] to image[i].
	kernel, image, preimage []uint32
}

func (m matrix) eliminate() elimination {
	var e elimination
	for i, image := range m {
		// Each vector of the image has a pivot, its lowest bit, which no other has.
		preimage := uint32(1) << i
		for j, earlier := range e.image {
			if image&earlier&-earlier != 0 {
				image ^= earlier
				preimage ^= e.preimage[j]
			}
		}
		if image == 0 {
			e.kernel = append(e.kernel, preimage)
			continue
		}

		for j, earlier := range e.image {
			if earlier&image&-image != 0 {
				e.image[j] ^= image
				e.preimage[j] ^= preimage
			}
		}
		e.image = append(e.image, image)
		e.preimage = append(e.preimage, preimage)
	}
	return e
}

// inverse returns that of a permutation, whose image eliminates to the unit vectors.
func (m matrix) inverse() matrix {
	e := m.eliminate()
	inverse := make(matrix, len(m))
	for i, unit := range e.image {
		inverse[bits.TrailingZeros32(unit)] = e.preimage[i]
	}
	return inverse
}

// split returns the bases of two subspaces that a symmetry keeps, and whose direct sum is the whole space.
// They are as near in size as it can find. The symmetry is given by its powers.
//
// By Fitting's lemma, any map that commutes with the symmetry gives such a pair:
// the image and the kernel of a high power of that map.
func split(powers []matrix) (low, high []uint32) {
	n := len(powers[0])
	symmetry := powers[1]

	// If the two halves of the bits will do, they are best, since neighbouring inputs then stay close in memory.
	lowHalf := matrixOf(n, func(x uint32) uint32 { return x % (1 << (n / 2)) })
	if slices.Equal(lowHalf.after(symmetry), symmetry.after(lowHalf)) {
		e := lowHalf.eliminate()
		return e.image, e.kernel
	}

	// No result depends on the split, but a fixed seed keeps the speed the same from run to run.
	const tries = 256
	rng := rand.New(rand.NewPCG(1, 1))
	high = powers[0]
	for try := 0; try < tries && len(low) < n/2; try++ {
		commuting := randomCommuting(powers, rng)
		for exponent := 1; exponent < n; exponent *= 2 {
			commuting = commuting.after(commuting)
		}

		e := commuting.eliminate()
		smaller, larger := e.image, e.kernel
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
func randomCommuting(powers []matrix, rng *rand.Rand) matrix {
	n := len(powers[0])
	random := matrixOf(n, func(uint32) uint32 { return rng.Uint32N(1 << n) })

	sum := make(matrix, n)
	for k, power := range powers {
		inverse := powers[(len(powers)-k)%len(powers)]
		for i, image := range power.after(random).after(inverse) {
			sum[i] ^= image
		}
	}
	return sum
}

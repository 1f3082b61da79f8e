package fold

import "math/bits"

// A necklace stands for a subset of an orbit and all its rotations. The symmetry takes the XOR of one
// to that of the next, so a folded table has the same value at all of them.
type necklace struct {
	// Bit k of the subset stands for σᵏx. It is cut into the low and the high half of its bits.
	low, high       uint16
	size, rotations uint8
}

// necklacesOf returns those of an orbit.
func necklacesOf(orbit int) []necklace {
	var necklaces []necklace
	all := uint32(1)<<orbit - 1
	rotate := func(subset uint32) uint32 { return (subset<<1 | subset>>(orbit-1)) & all }

	for subset := uint32(1); subset <= all; subset++ {
		rotations := uint8(1)
		next := rotate(subset)
		for ; next > subset; next = rotate(next) {
			rotations++
		}
		if next < subset {
			// The necklace was listed at that smaller subset.
			continue
		}

		low, high := cut(subset, 1<<(orbit/2))
		size := uint8(bits.OnesCount32(subset))
		necklaces = append(necklaces, necklace{low: uint16(low), high: uint16(high), size: size, rotations: rotations})
	}
	return necklaces
}

// SumSubsets takes the orbit of x, which must have len(bySize) − 1 inputs. For each subset but the empty one, it
// adds a transform at its XOR to the entry for its size: the even one for an even size, and else the odd one.
// The transforms are those that [Spectrum.Transforms] last returned.
func (s *Spectrum) SumSubsets(bySize []int64, x uint32) {
	p := s.plan
	orbit := len(bySize) - 1

	// These two tables hold the XORs of the subsets of each half of the orbit.
	low := s.xors[:1<<(orbit/2)]
	high := s.xors[len(low):][:1<<(orbit-orbit/2)]
	pair := p.pairOf.Apply(x)
	for _, xors := range [2][]uint32{low, high} {
		xors[0] = 0
		for filled := 1; filled < len(xors); filled *= 2 {
			for i, xor := range xors[:filled] {
				xors[filled+i] = xor ^ pair
			}
			pair = p.symmetry.Apply(pair)
		}
	}

	byParity := [2][]int32{s.even, s.odd}
	for _, n := range p.necklaces[orbit]() {
		cell := p.cellOfPair(low[n.low] ^ high[n.high])
		bySize[n.size] += int64(n.rotations) * int64(byParity[n.size%2][cell])
	}
}

package guard

import "math/bits"

// A basis is a list of functions, each given as a vector.
//
// The functions lie in blocks, and a block holds word 0 of each of its functions, then word 1 of
// each, and so on. So vector instructions can work on a block with one function in each lane.
type basis struct {
	count, words int
	slices       []slice
}

// blockSize is the number of functions in a block. Zeros fill the last one.
const blockSize = 8

// A slice holds one word of each function of a block.
type slice = [blockSize]uint64

// ownBasis returns that of a space itself, in which function i has only bit i.
func ownBasis(s *Space) basis {
	blocks := (s.dimension + blockSize - 1) / blockSize
	b := basis{count: s.dimension, words: s.words(), slices: make([]slice, blocks*s.words())}
	for i := range b.count {
		block, lane := b.find(i)
		block[i/64][lane] = 1 << (i % 64)
	}
	return b
}

// find returns the block that holds function i, and its lane there.
func (b *basis) find(i int) (block []slice, lane uint) {
	return b.slices[uint(i)/blockSize*uint(b.words):][:b.words], uint(i) % blockSize
}

// at returns the value of function i at an input, given the values of the space's own basis there.
func (b *basis) at(i int, values vector) uint64 {
	block, lane := b.find(i)
	var sum uint64
	for w, word := range values[:len(block)] {
		sum ^= block[w][lane] & word
	}
	return parity(sum)
}

func parity(word uint64) uint64 { return uint64(bits.OnesCount64(word) & 1) }

func (b *basis) swap(i, j int) {
	first, firstLane := b.find(i)
	second, secondLane := b.find(j)
	for w := range first {
		first[w][firstLane], second[w][secondLane] = second[w][secondLane], first[w][firstLane]
	}
}

// clearOthers adds function i, which must be 1 at an input, to each other function that is 1 there.
// It takes most of a guard's time. scratch must be a vector of the space.
func (b *basis) clearOthers(i int, values, scratch vector) {
	block, lane := b.find(i)
	for w := range block {
		scratch[w] = block[w][lane]
	}

	// That adds the function to itself as well, so it is put back.
	clearAt(b.slices, scratch, values)
	for w := range block {
		block[w][lane] = scratch[w]
	}
}

// clearAtGo adds chosen to each function of some blocks that is 1 at an input.
func clearAtGo(blocks []slice, chosen, values vector) {
	values = values[:len(chosen)]
	for ; len(blocks) > 0; blocks = blocks[len(chosen):] {
		block := blocks[:len(chosen)]

		// The sums of half a block fit the registers.
		for lane := 0; lane < blockSize; lane += 4 {
			var a, b, c, d uint64
			for w, word := range values {
				four := (*[4]uint64)(block[w][lane&4:])
				a ^= four[0] & word
				b ^= four[1] & word
				c ^= four[2] & word
				d ^= four[3] & word
			}

			// A branch on a value could not be predicted, so it becomes a mask.
			a, b, c, d = -parity(a), -parity(b), -parity(c), -parity(d)
			for w, word := range chosen {
				four := (*[4]uint64)(block[w][lane&4:])
				four[0] ^= word & a
				four[1] ^= word & b
				four[2] ^= word & c
				four[3] ^= word & d
			}
		}
	}
}

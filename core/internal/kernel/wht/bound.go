package wht

import "math"

// small is above |W/2| for a random function of 15 variables, and low enough for five more stages.
const small = 1 << 9

// packedBound returns a bound on the magnitudes in lanes of 16 bits, all of which are below 2^15.
// It is their peak, unless all are small. The number of words is a multiple of 8.
func packedBound(words []uint64) int {
	bound := small
	words = skipSmall(words, small*eachLane)
	for {
		words = skipWithin(words, bound)
		if len(words) == 0 {
			return bound
		}

		for _, word := range words[:8] {
			bound = max(bound, wordPeak(word))
		}
		words = words[8:]
	}
}

// skipSmall drops runs of eight words from the start, as long as their lanes are from −small to small − 1.
// With the bias of small in each lane, those have no high bit. That takes half the work of skipWithin.
func skipSmall(words []uint64, bias uint64) []uint64 {
	const lowBits = (2*small - 1) * eachLane
	for i := 0; i < len(words)-7; i += 8 {
		w := (*[8]uint64)(words[i : i+8])
		seen := (w[0] + bias) | (w[1] + bias) | (w[2] + bias) | (w[3] + bias)
		seen |= (w[4] + bias) | (w[5] + bias) | (w[6] + bias) | (w[7] + bias)
		if seen&^lowBits != 0 {
			return words[i:]
		}
	}
	return nil
}

// skipWithin drops runs of eight words from the start, as long as it is sure that no magnitude in them passes limit.
func skipWithin(words []uint64, limit int) []uint64 {
	room := roomAbove(limit)
	for i := 0; i < len(words)-7; i += 8 {
		w := (*[8]uint64)(words[i : i+8])
		signs := eitherWay(room, w[0]) | eitherWay(room, w[1]) | eitherWay(room, w[2]) | eitherWay(room, w[3])
		signs |= eitherWay(room, w[4]) | eitherWay(room, w[5]) | eitherWay(room, w[6]) | eitherWay(room, w[7])
		if signs&laneSigns != 0 {
			return words[i:]
		}
	}
	return nil
}

// roomAbove returns what sets the top bit of a lane of 16 bits if it is added to a value above limit.
func roomAbove(limit int) uint64 { return uint64(math.MaxInt16-limit) * eachLane }

// eitherWay sets the top bit of some lane if a magnitude in word is above the limit that gave room. A lane could
// lose that bit to a borrow, but only from a lane that has gone negative, and so has its own top bit set.
func eitherWay(room, word uint64) uint64 { return (room + word) | (room - word) }

// wordPeak returns the largest magnitude in four lanes of 16 bits.
func wordPeak(word uint64) int {
	word = (word + laneSigns) ^ laneSigns
	a, b, c, d := int(int16(word)), int(int16(word>>16)), int(int16(word>>32)), int(int16(word>>48))
	return max(a, -a, b, -b, c, -c, d, -d)
}

package wht

import (
	"math"
	"math/bits"
)

// This is the plain Go transform of a truth table. It does six stages with eight lanes in a word, and the
// others with four. The lanes hold W/2 and cannot saturate, so no pass is begun unless its sums are sure to fit.

const (
	// minPacked is the least n that is transformed in packed words. Its table is one word.
	minPacked = 6
	// maxPacked is the largest n at which a random function is seen to fit lanes of 16 bits.
	maxPacked = 24
	// wordSpectrum is the number of words that the spectrum of one word of a table takes.
	wordSpectrum = 16

	// eachByte and eachLane have a 1 in each lane of 8 and of 16 bits.
	eachByte = 0x0101010101010101
	eachLane = 0x0001000100010001
	// laneSigns has the top bit of each lane of 16 bits.
	laneSigns = eachLane << 15
)

// packedSpectra holds W/2 for each function of three variables, in lanes of 8 bits.
// The even lanes have a = 0 to 3, and the odd ones have a = 4 to 7.
var packedSpectra = func() (spectra [256]uint64) {
	for f := range spectra {
		for a, linear := range [8]int{0x00, 0xaa, 0xcc, 0x66, 0xf0, 0x5a, 0x3c, 0x96} {
			half := 4 - bits.OnesCount(uint(f^linear))
			lane := 2*(a%4) + a/4
			spectra[f] += uint64(half) << (8 * lane)
		}
	}
	return spectra
}()

// packedHalves sets words to W/2, in lanes of 16 bits, for the function at the start of table.
// It returns a bound on their magnitudes. It gives up, and fits is false, if a lane might overflow.
func packedHalves(words, table []uint64) (bound int, fits bool) {
	if len(words) <= cachedWords {
		cachedHalves(words, table)
		inputs := 4 * len(words)
		return inputs / 2, true
	}

	// Each coefficient is a signed sum of one from each part.
	join, length := lastPass(len(words))
	for i := 0; i < len(words); i += length {
		partBound, fits := packedHalves(words[i:i+length], table[i/wordSpectrum:])
		if !fits {
			return 0, false
		}
		bound += partBound
	}

	// Most functions stay far below that bound, which a look at the parts shows.
	if bound > math.MaxInt16 {
		bound = 0
		for i := 0; i < len(words); i += length {
			bound += packedPeak(words[i : i+length])
		}
	}
	if bound > math.MaxInt16 {
		return 0, false
	}

	join(words)
	return bound, true
}

// cachedHalves is packedHalves for a function that is too small to overflow a lane.
func cachedHalves(words, table []uint64) {
	// With six variables |W/2| is at most 32, so this bias leaves no lane of 8 bits negative.
	const bias = 32

	table = table[:len(words)/wordSpectrum]
	spectra := &packedSpectra
	for i, t := range table {
		// What is added to the first input of a transform is added to every output.
		first := spectra[byte(t)] + bias*eachByte
		a, b, c, d := twoStages(first, spectra[byte(t>>8)], spectra[byte(t>>16)], spectra[byte(t>>24)])
		e, f, g, h := twoStages(spectra[byte(t>>32)], spectra[byte(t>>40)], spectra[byte(t>>48)], spectra[t>>56])

		out := (*[wordSpectrum]uint64)(words[i*wordSpectrum:])
		out[0], out[1] = evenAndOddBytes(a + e)
		out[8], out[9] = evenAndOddBytes(a - e)
		out[2], out[3] = evenAndOddBytes(b + f)
		out[10], out[11] = evenAndOddBytes(b - f)
		out[4], out[5] = evenAndOddBytes(c + g)
		out[12], out[13] = evenAndOddBytes(c - g)
		out[6], out[7] = evenAndOddBytes(d + h)
		out[14], out[15] = evenAndOddBytes(d - h)
	}
	joinAll(words, wordSpectrum)

	// All runs had the same bias, so it has added up in the first, and cancelled in the others.
	for i := range wordSpectrum {
		words[i] -= uint64(len(table)) * bias * eachLane
	}
}

// evenAndOddBytes widens eight lanes, none of which is negative, to 16 bits.
func evenAndOddBytes(word uint64) (even, odd uint64) {
	const lowBytes = 0xff * eachLane
	return word & lowBytes, word >> 8 & lowBytes
}

// packedPeak returns the largest magnitude in lanes of 16 bits, all of which are below 2^15.
// The number of words is a multiple of 8.
func packedPeak(words []uint64) int {
	peak := 0
	for {
		words = skipWithin(words, peak)
		if len(words) == 0 {
			return peak
		}

		for _, word := range words[:8] {
			a, b, c, d := lanesOf(word)
			peak = max(peak, int(max(a, -a, b, -b)), int(max(c, -c, d, -d)))
		}
		words = words[8:]
	}
}

// skipWithin drops runs of eight words from the start, as long as it is sure that no magnitude in them passes limit.
//
// With the room between limit and 2^15 − 1 added, a lane above limit has its top bit set. A lane could lose that
// bit to a borrow, but only from a lane that has gone negative, and so has its own top bit set.
func skipWithin(words []uint64, limit int) []uint64 {
	room := uint64(math.MaxInt16-limit) * eachLane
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

// eitherWay returns the bits that are set in room + word or in room − word.
func eitherWay(room, word uint64) uint64 { return (room + word) | (room - word) }

// lanesOf returns the four lanes of 16 bits.
func lanesOf(word uint64) (a, b, c, d int32) {
	word = (word + laneSigns) ^ laneSigns
	return int32(int16(word)), int32(word) >> 16, int32(int16(word >> 32)), int32(int64(word) >> 48)
}

// plainSpectrum is Spectrum in plain Go.
func plainSpectrum(w []int32, table []uint64) {
	if len(w) < 1<<minPacked {
		for x := range w {
			w[x] = 1 - 2*int32(table[0]>>x&1)
		}
		Plain(w)
		return
	}

	// The narrow lanes take the second half of w, so that widening overwrites only what it has read.
	words := wordsOf(w)
	halves := words[len(words)/2:]
	if len(w) <= 1<<maxPacked {
		if _, fits := packedHalves(halves, table); fits {
			doubleLanes(w, halves)
			return
		}
	}
	wideSpectrum(w, table)
}

// doubleLanes sets w to twice the lanes of halves.
func doubleLanes(w []int32, halves []uint64) {
	for i, word := range halves {
		a, b, c, d := lanesOf(word)
		four := (*[4]int32)(w[4*i : 4*i+4])
		four[0], four[1], four[2], four[3] = 2*a, 2*b, 2*c, 2*d
	}
}

// wideSpectrum serves a function whose spectrum may not fit lanes of 16 bits. Those of its pieces do,
// so only the passes that join pieces need lanes of 32.
func wideSpectrum(w []int32, table []uint64) {
	words := wordsOf(w)
	depthFirst(words, 0, 2*cachedWords, func(piece []uint64, start int) {
		halves := piece[len(piece)/2:]
		cachedHalves(halves, table[2*start/64:])
		for i, word := range halves {
			a, b, c, d := lanesOf(word)
			piece[2*i] = 2 * pair(int64(a), int64(b))
			piece[2*i+1] = 2 * pair(int64(c), int64(d))
		}
	})
	unpackPairs(words)
}

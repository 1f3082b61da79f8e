package wht

import (
	"math"
	"math/bits"

	"golang.org/x/sys/cpu"
)

// Plain is Transform without vector instructions. Entries of 64 bits may have any values.
func Plain[T int32 | int64](data []T) {
	if len(data) < 4 {
		if len(data) == 2 {
			data[0], data[1] = data[0]+data[1], data[0]-data[1]
		}
		return
	}

	switch data := any(data).(type) {
	case []int32:
		plain32(data)
	case []int64:
		plain64(data)
	}
}

// plain64 has one lane in each word.
func plain64(data []int64) {
	depthFirst(wordsOf(data), 0, cachedWords, func(piece []uint64, _ int) {
		for i := 1; i < len(piece); i += 2 {
			piece[i-1], piece[i] = butterfly(piece[i-1], piece[i])
		}
		joinAll(piece, 2)
	})
}

// plain32 packs each two entries into the word that they occupy.
func plain32(data []int32) {
	// A lower lane that wraps would carry into the upper one. So a stage that may wrap is done entry by entry.
	if len(data) > neverWraps && sumOfMagnitudes(data) > math.MaxInt32 {
		low := data[:len(data)/2]
		high := data[len(low):][:len(low)]
		plain32(low)
		plain32(high)
		for i := range low {
			low[i], high[i] = low[i]+high[i], low[i]-high[i]
		}
		return
	}

	depthFirst(wordsOf(data), 0, cachedWords, func(piece []uint64, _ int) {
		beginPairs(piece)
		joinAll(piece, 2)
	})
	unpackPairs(wordsOf(data))
}

// neverWraps is the most entries below 2^15 whose sum fits 32 bits.
const neverWraps = 1 << 16

// sumOfMagnitudes returns Σ|data|, for a length that 4 divides.
func sumOfMagnitudes(data []int32) int64 {
	magnitude := func(v int32) int64 { return max(int64(v), -int64(v)) }

	var sum int64
	for i := 0; i < len(data)-3; i += 4 {
		sum += magnitude(data[i]) + magnitude(data[i+1]) + magnitude(data[i+2]) + magnitude(data[i+3])
	}
	return sum
}

// inMemoryOrder turns two lanes in two's complement into the word that two int32 make in memory, and back.
func inMemoryOrder(word uint64) uint64 {
	if cpu.IsBigEndian {
		return bits.RotateLeft64(word, 32)
	}
	return word
}

// beginPairs replaces each four entries, which take two words, by their packed transform.
func beginPairs(words []uint64) {
	last := len(words) - 1
	for i := 0; i < last; i += 2 {
		words[i], words[i+1] = butterfly(firstStage(words[i]), firstStage(words[i+1]))
	}
}

// firstStage returns the packed transform of the two entries that a word holds.
func firstStage(word uint64) uint64 {
	word = inMemoryOrder(word)
	a := int64(int32(word))
	b := int64(word) >> 32
	return uint64((a + b) + (a-b)<<32)
}

// unpackPairs replaces each word by its two lanes as entries.
func unpackPairs(words []uint64) {
	last := len(words) - 1
	for i := 0; i < last; i += 2 {
		words[i] = inMemoryOrder(unborrowed(words[i]))
		words[i+1] = inMemoryOrder(unborrowed(words[i+1]))
	}
}

// unborrowed gives the upper lane back what a negative lower one took, so that each is in two's complement.
func unborrowed(word uint64) uint64 {
	const bias = 1 << 31
	return (word + bias) ^ bias
}

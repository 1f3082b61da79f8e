package wht

import (
	"math/bits"

	"golang.org/x/sys/cpu"
)

// Plain transforms data in place without vector instructions. The caller keeps Σ|data| within the type.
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
	depthFirst(wordsOf(data), 0, cachedWords, func(piece []uint64, _ int) {
		beginPairs(piece)
		joinAll(piece, 2)
	})
	unpackPairs(wordsOf(data))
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

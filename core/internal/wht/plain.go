package wht

import "unsafe"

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

// pair packs two lanes of 32 bits.
func pair(low, high int64) uint64 { return uint64(low + high<<32) }

// beginPairs replaces each four entries, which take two words, by their packed transform.
func beginPairs(words []uint64) {
	for i := 0; i < len(words)-1; i += 2 {
		two := (*[2]uint64)(words[i : i+2])
		four := (*[4]int32)(unsafe.Pointer(two))
		a, b, c, d := int64(four[0]), int64(four[1]), int64(four[2]), int64(four[3])
		two[0], two[1] = butterfly(pair(a+b, a-b), pair(c+d, c-d))
	}
}

// unpackPairs replaces each word by its two lanes as entries, in the machine's order of bytes.
func unpackPairs(words []uint64) {
	for i := 0; i < len(words)-1; i += 2 {
		two := (*[2]uint64)(words[i : i+2])
		four := (*[4]int32)(unsafe.Pointer(two))
		first := unborrowed(two[0])
		second := unborrowed(two[1])
		four[0], four[1] = int32(first), int32(first>>32)
		four[2], four[3] = int32(second), int32(second>>32)
	}
}

// unborrowed gives the upper lane back what a negative lower one took, so that each is in two's complement.
func unborrowed(word uint64) uint64 {
	const bias = 1 << 31
	return (word + bias) ^ bias
}

// Package wht computes Walsh-Hadamard transforms.
//
// A packed truth table is transformed in 16-bit lanes that hold W/2. In vectors, additions
// saturate, and a butterfly never lowers the larger magnitude of its pair, so an
// overflow at any stage shows in the final peak. Plain Go keeps several lanes in a
// word, and foresees an overflow. Only then is the work done again in 32 bits.
//
// A transform of length 2^n has n stages, one for each variable. A stage joins each two neighbouring transforms into one
// of twice the length, by butterflies: it replaces a and b by a + b and a − b. A pass does up to three stages while it
// reads the data once. A leaf does the first stages of a short run, all in registers. A lane is one value of a vector.
//
// This file drives the vector kernels, which tools/asm and tools/neon write. Their plain twins are in the others:
//
//   - words.go has the passes, on words that hold lanes of any width.
//   - plain.go transforms entries of 32 and of 64 bits.
//   - halves.go takes a truth table to W/2 in narrow lanes, and bound.go foresees when those would overflow.
//   - quarters.go does its last two stages, on the way to the peak or to the spectrum.
package wht

import (
	"math"
	"math/bits"
	"sync"
	"unsafe"

	"polarsearch/core/internal/kernel/lanes"
)

const (
	// minVector is the least n that the vector kernels take.
	minVector = 8
	// narrowBlock and wideBlock are lengths that fill a 32 KiB cache.
	narrowBlock = 1 << 14
	wideBlock   = 1 << 13
	// maxExact is the most inputs at which no function overflows 16-bit lanes.
	maxExact = 1 << 15
	// maxNarrow is the largest n at which a random function fits 16-bit lanes.
	maxNarrow = 26
	// maxStages is the most stages that one pass does. Its eight vectors still fit the registers.
	maxStages = 3
)

// kernels are the vector routines of one instruction level. Lengths are powers
// of two, and at least 2^minVector.
type kernels struct {
	// leaf16 and leaf32 transform each run of some length by itself, and return that length.
	leaf16 func(dst []int16, table []uint64) int
	leaf32 func(data []int32) int

	pass16 passes[int16]
	pass32 passes[int32]

	// peak16 returns the largest magnitude.
	peak16 func(data []int16) int
	// widen sets dst to twice src.
	widen func(dst []int32, src []int16)

	// A level may leave out the following, which only save time.

	// wrap16 is pass16 without saturation, which more of a processor's units can do.
	wrap16 passes[int16]
	// joinedPeak16 returns the largest magnitude that a pass over the eighths of data would give.
	joinedPeak16 func(data []int16) int
}

// Entry k of passes joins 2^k neighbouring transforms of stride bytes each. Entry 0 is nil.
type passes[T any] [maxStages + 1]func(data *T, stride int)

// narrowBuffers[n] holds spare buffers of 2^n lanes.
var narrowBuffers [maxNarrow + 1]sync.Pool

func narrowBuffer(n int) *[]int16 {
	if buffer, ok := narrowBuffers[n].Get().(*[]int16); ok {
		return buffer
	}
	buffer := make([]int16, 1<<n)
	return &buffer
}

// Peak returns max|W| for the n-variable function packed in table.
func Peak(table []uint64, n int) int {
	half, fits := narrowPeak(table, n)
	if fits {
		return 2 * half
	}

	w := make([]int32, 1<<n)
	if triedWords := vector() == nil && n >= minPacked; triedWords {
		wideSpectrum(w, table)
	} else {
		Spectrum(w, table)
	}
	return int(lanes.Peak(w))
}

// narrowPeak returns max|W/2|, if lanes of 16 bits can give it.
func narrowPeak(table []uint64, n int) (half int, fits bool) {
	k := vector()
	usesVectors := k != nil && n >= minVector && n <= maxNarrow
	usesWords := k == nil && n >= minPacked && n <= maxPacked
	if !usesVectors && !usesWords {
		return 0, false
	}

	buffer := narrowBuffer(n)
	defer narrowBuffers[n].Put(buffer)

	if usesVectors {
		half = k.peak(*buffer, table)
		saturated := half >= math.MaxInt16
		return half, !saturated
	}
	return plainPeak(wordsOf(*buffer), table)
}

// Spectrum sets w to the transform of (−1)^f, for the function f packed in table.
func Spectrum(w []int32, table []uint64) {
	k := vector()
	if k == nil || len(w) < 1<<minVector {
		plainSpectrum(w, table)
		return
	}

	// No coefficient of one block can overflow 16 bits, so each block is transformed
	// in narrow lanes, and only the stages that join blocks need wide ones.
	size := min(len(w), wideBlock)
	n := bits.TrailingZeros(uint(size))
	buffer := narrowBuffer(n)
	blocked(w, 0, wideBlock, &k.pass32, func(block []int32, start int) int {
		k.narrow(*buffer, table[start>>6:])
		k.widen(block, *buffer)
		return size
	})
	narrowBuffers[n].Put(buffer)
}

// Transform transforms data in place. The caller keeps Σ|data| below 2^31, or else each
// magnitude below 2^15. In that case the results are modulo 2^32, at every level.
func Transform(data []int32) {
	k := vector()
	if k == nil || len(data) < 1<<minVector {
		Plain(data)
		return
	}
	blocked(data, 0, wideBlock, &k.pass32, func(block []int32, _ int) int {
		return k.leaf32(block)
	})
}

// peak returns max|W/2|, saturated, for the function packed in table. It works in buffer.
func (k *kernels) peak(buffer []int16, table []uint64) int {
	eighth := len(buffer) / 8
	if k.joinedPeak16 == nil || eighth < 1<<minVector {
		k.narrow(buffer, table)
		return k.peak16(buffer)
	}

	for i := 0; i < len(buffer); i += eighth {
		k.narrow(buffer[i:i+eighth], table[i>>6:])
	}
	return k.joinedPeak16(buffer)
}

// narrow sets dst to W/2, saturated, for the function packed at the start of table.
func (k *kernels) narrow(dst []int16, table []uint64) {
	withinBlock := &k.wrap16
	if withinBlock[1] == nil {
		withinBlock = &k.pass16
	}
	blocked(dst, 0, narrowBlock, &k.pass16, func(block []int16, start int) int {
		done := k.leaf16(block, table[start>>6:])
		withinBlock.join(block, done)
		return len(block)
	})
}

// blocked transforms data depth first, so that each part is finished while it is in the cache.
//
// start is the index of data within the whole. leaf begins a part of at most blockSize
// entries, given with its start, and returns the length of the runs that it has transformed.
func blocked[T any](data []T, start, blockSize int, pass *passes[T], leaf func([]T, int) int) {
	// Each run of done entries has been transformed by itself.
	var done int
	if len(data) <= blockSize {
		done = leaf(data, start)
	} else {
		done = max(blockSize, len(data)>>maxStages)
		for i := 0; i < len(data); i += done {
			blocked(data[i:i+done], start+i, blockSize, pass, leaf)
		}
	}
	pass.join(data, done)
}

// join ends the transform of data, breadth first. Each run of done entries has been transformed by itself.
func (pass *passes[T]) join(data []T, done int) {
	laneBytes := int(unsafe.Sizeof(data[0]))
	for done < len(data) {
		stagesLeft := bits.TrailingZeros(uint(len(data) / done))
		stages := min(maxStages, stagesLeft)
		joined := done << stages
		for i := 0; i < len(data); i += joined {
			pass[stages](&data[i], done*laneBytes)
		}
		done = joined
	}
}

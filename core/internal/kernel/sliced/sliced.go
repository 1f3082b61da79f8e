// Package sliced works on 64 vectors over GF(2) at once. They are bit-sliced: word i holds coordinate i
// of all of them, and each vector has one bit of every word, which is its lane.
package sliced

import "math/bits"

// Lanes is the number of vectors.
const Lanes = 64

// Add adds src to the start of dst.
func Add(dst, src []uint64) { add(dst[:len(src)], src) }

func addGo(dst, src []uint64) {
	dst = dst[:len(src)]
	for i, x := range src {
		dst[i] ^= x
	}
}

// keepGo clears each word whose bit is not set in marks. There are 64 words for each word of marks.
func keepGo(words, marks []uint64) {
	for i, mark := range marks {
		group := (*[64]uint64)(words[64*i:])
		for j := range group {
			group[j] &= -(mark & 1)
			mark >>= 1
		}
	}
}

const (
	// runLevels is the number of variables whose part of the Möbius transform is done in registers.
	runLevels = 5
	runSize   = 1 << runLevels
	// passLevels is the most variables that one pass over memory takes.
	passLevels = 3
)

// mobius replaces each word v by the sum of the words x ⊆ v. The length is a power of two, from runSize on.
func mobius(words []uint64) {
	transformRuns(words)

	variables := bits.Len(uint(len(words))) - 1
	for done := runLevels; done < variables; done += passLevels {
		levels := min(passLevels, variables-done)
		stride := 1 << done
		for from := 0; from < len(words); from += stride << levels {
			butterflies(words[from:], levels, stride, stride)
		}
	}
}

// transformRunsGo does the Möbius transform of each run of runSize words.
func transformRunsGo(words []uint64) {
	for ; len(words) >= runSize; words = words[runSize:] {
		run := (*[runSize]uint64)(words)
		for i := 0; i < runSize; i += 8 {
			w := (*[8]uint64)(run[i:])
			w[1], w[2], w[3], w[4], w[5], w[6], w[7] = mobiusOfEight(w[0], w[1], w[2], w[3], w[4], w[5], w[6], w[7])
		}
		for i := range 8 {
			second := run[i+8] ^ run[i]
			run[i+24] ^= run[i+16] ^ second
			run[i+16] ^= run[i]
			run[i+8] = second
		}
	}
}

// mobiusOfEight is the transform on three variables. The first value stays as it is, and is left out.
func mobiusOfEight(a, b, c, d, e, f, g, h uint64) (_, _, _, _, _, _, _ uint64) {
	b ^= a
	d ^= c ^ b
	c ^= a
	f ^= e
	return b, c, d, e ^ a, f ^ b, g ^ e ^ c, h ^ g ^ f ^ d
}

// butterfliesGo does the Möbius transform across 2^levels rows, for up to passLevels levels.
// The rows begin stride words apart, and each has count words, which is a multiple of 8.
func butterfliesGo(words []uint64, levels, stride, count int) {
	row := func(i int) []uint64 { return words[i*stride:][:count] }

	switch levels {
	case 1:
		addGo(row(1), row(0))
	case 2:
		a, b, c, d := row(0), row(1), row(2), row(3)
		for i, first := range a {
			second := b[i] ^ first
			d[i] ^= c[i] ^ second
			c[i] ^= first
			b[i] = second
		}
	case 3:
		a, b, c, d, e, f, g, h := row(0), row(1), row(2), row(3), row(4), row(5), row(6), row(7)
		for i := range a {
			b[i], c[i], d[i], e[i], f[i], g[i], h[i] = mobiusOfEight(a[i], b[i], c[i], d[i], e[i], f[i], g[i], h[i])
		}
	}
}

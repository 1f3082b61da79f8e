// Package cube has the word-level facts about the Boolean cube that packed
// truth tables need. Point x is bit x%64 of word x/64, so the low six variables
// choose the bit and the others choose the word.
package cube

import "math/bits"

// WordVariables is the number of variables whose whole table is one word.
const WordVariables = 6

var (
	// Supersets[u] marks the points x < 64 with u ⊆ x.
	Supersets [64]uint64
	// Layer[k] marks the points x < 64 of weight k.
	Layer [WordVariables + 1]uint64
	// lighter[k] marks the points x < 64 of weight below k.
	lighter [WordVariables + 2]uint64
)

func init() {
	for x := range 64 {
		Layer[bits.OnesCount(uint(x))] |= 1 << x
		for u := range 64 {
			if u&x == u {
				Supersets[u] |= 1 << x
			}
		}
	}
	for k, layer := range Layer {
		lighter[k+1] = lighter[k] | layer
	}
}

// Ball marks the points of weight at most d in word i.
func Ball(i, d int) uint64 {
	// The word's number takes part of the weight, and the rest is left for the bit's.
	left := d - bits.OnesCount(uint(i))
	return lighter[min(max(left+1, 0), len(lighter)-1)]
}

// Valid marks the bits of a word that a table on n variables uses.
func Valid(n int) uint64 {
	used := 1 << min(n, WordVariables)
	return ^uint64(0) >> (64 - used)
}

// Lowest returns the least of the points that marks has in word i. There must be one.
func Lowest(i int, marks uint64) uint32 { return uint32(64*i + bits.TrailingZeros64(marks)) }

// Mobius replaces each bit v of a table on n variables by the sum of the bits
// x ⊆ v. It maps truth tables to ANF coefficients, and back.
//
// For each variable in turn, it adds the points without that variable to those with it.
func Mobius(table []uint64, n int) {
	if half := len(table) / 2; half > 0 {
		low, high := table[:half], table[half:][:half]
		Mobius(low, n-1)
		Mobius(high, n-1)
		for i, x := range low {
			high[i] ^= x
		}
		return
	}

	// Within a word, each mask marks the points that have one of the six variables.
	x := table[0]
	x ^= x << 1 & 0xaaaaaaaaaaaaaaaa
	x ^= x << 2 & 0xcccccccccccccccc
	x ^= x << 4 & 0xf0f0f0f0f0f0f0f0
	x ^= x << 8 & 0xff00ff00ff00ff00
	x ^= x << 16 & 0xffff0000ffff0000
	x ^= x << 32
	table[0] = x & Valid(n)
}

// BallSize returns the number of points of weight at most d on n variables,
// which is the number of monomials of degree at most d.
func BallSize(n, d int) (size int) {
	binomial := 1
	for k := 0; k <= min(d, n); k++ {
		size += binomial
		// C(n, k + 1) = C(n, k)·(n − k)/(k + 1), and the division is exact.
		binomial = binomial * (n - k) / (k + 1)
	}
	return size
}

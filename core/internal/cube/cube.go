// Package cube has the word-level facts about the Boolean cube that packed
// truth tables need. Point x is bit x%64 of word x/64.
package cube

import "math/bits"

var (
	// Supersets[u] marks the points x < 64 with u ⊆ x.
	Supersets [64]uint64
	// Layer[k] marks the points x < 64 of weight k.
	Layer [7]uint64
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
		ball[k+1] = ball[k] | layer
	}
}

var ball [8]uint64

// Ball marks the points of weight at most d in word i.
func Ball(i, d int) uint64 { return ball[min(max(d-bits.OnesCount(uint(i))+1, 0), 7)] }

// Valid marks the bits of a word that a table on n variables uses.
func Valid(n int) uint64 { return ^uint64(0) >> (64 - 1<<min(n, 6)) }

// Mobius replaces each bit v of a table on n variables by the sum of the bits
// x ⊆ v. It maps truth tables to ANF coefficients, and back.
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
	for k, binomial := 0, 1; k <= min(d, n); k++ {
		size += binomial
		binomial = binomial * (n - k) / (k + 1)
	}
	return size
}

// Package wht computes Walsh-Hadamard transforms.
//
// A packed truth table is transformed in 16-bit lanes that hold W/2. Additions
// saturate, and a butterfly never lowers the larger magnitude of its pair, so an
// overflow at any stage shows in the final peak. Only then is the work done
// again in 32 bits.
package wht

import (
	"math"
	"math/bits"
	"slices"
	"sync"
)

const (
	// minVector is the least n that the vector kernels take.
	minVector = 8
	// narrowBlock and wideBlock are lengths that fill a 32 KiB cache.
	narrowBlock = 1 << 14
	wideBlock   = 1 << 13
	// maxNarrow is the largest n at which a random function fits 16-bit lanes.
	maxNarrow = 26
)

// kernels are the vector routines of one instruction level. Lengths are powers
// of two, and at least 2^minVector.
type kernels struct {
	// leaf16 and leaf32 transform each run of some length by itself, and return that length.
	leaf16 func(dst []int16, table []uint64) int
	leaf32 func(data []int32) int
	// pass16[k] and pass32[k] join 2^k neighbouring transforms of stride bytes each.
	pass16 [4]func(data *int16, stride int)
	pass32 [4]func(data *int32, stride int)
	peak16 func(data []int16) int
	// widen sets dst to twice src.
	widen func(dst []int32, src []int16)
}

var narrowBuffers [maxNarrow + 1]sync.Pool

func narrowBuffer(n int) *[]int16 {
	if b, ok := narrowBuffers[n].Get().(*[]int16); ok {
		return b
	}
	b := make([]int16, 1<<n)
	return &b
}

// Peak returns max|W| for the n-variable function packed in table.
func Peak(table []uint64, n int) int {
	if k := vector(); k != nil && n >= minVector && n <= maxNarrow {
		buffer := narrowBuffer(n)
		k.narrow(*buffer, table)
		half := k.peak16(*buffer)
		narrowBuffers[n].Put(buffer)
		if half < math.MaxInt16 {
			return 2 * half
		}
	}
	w := make([]int32, 1<<n)
	Spectrum(w, table)
	var peak int32
	for _, v := range w {
		peak = max(peak, v, -v)
	}
	return int(peak)
}

// Spectrum sets w to the transform of (−1)^f, for the function f packed in table.
func Spectrum(w []int32, table []uint64) {
	k := vector()
	if k == nil || len(w) < 1<<minVector {
		for x := range w {
			w[x] = 1 - 2*int32(table[x>>6]>>(x&63)&1)
		}
		Plain(w)
		return
	}
	size := min(len(w), wideBlock)
	n := bits.TrailingZeros(uint(size))
	buffer := narrowBuffer(n)
	blocked(w, 0, wideBlock, &k.pass32, 4, func(block []int32, start int) int {
		k.narrow(*buffer, table[start>>6:])
		k.widen(block, *buffer)
		return size
	})
	narrowBuffers[n].Put(buffer)
}

// Transform transforms data in place. The caller keeps Σ|data| below 2^31.
func Transform(data []int32) {
	k := vector()
	if k == nil || len(data) < 1<<minVector {
		Plain(data)
		return
	}
	blocked(data, 0, wideBlock, &k.pass32, 4, func(block []int32, _ int) int { return k.leaf32(block) })
}

func (k *kernels) narrow(dst []int16, table []uint64) {
	blocked(dst, 0, narrowBlock, &k.pass16, 2, func(block []int16, start int) int {
		return k.leaf16(block, table[start>>6:])
	})
}

// blocked transforms data depth first, so that each part is finished while it is
// in the cache. leaf begins a block that starts at the given index of the whole.
func blocked[T any](data []T, start, block int, pass *[4]func(*T, int), bytes int, leaf func([]T, int) int) {
	var done int
	if len(data) <= block {
		done = leaf(data, start)
	} else {
		done = max(block, len(data)/8)
		for i := 0; i < len(data); i += done {
			blocked(data[i:i+done], start+i, block, pass, bytes, leaf)
		}
	}
	for done < len(data) {
		stages := min(3, bits.TrailingZeros(uint(len(data)/done)))
		for i := 0; i < len(data); i += done << stages {
			pass[stages](&data[i], done*bytes)
		}
		done <<= stages
	}
}

// Plain transforms data in place without vector instructions.
func Plain[T int32 | int64](data []T) {
	const cached = 1 << 12
	done := 1
	switch {
	case len(data) > cached:
		done = len(data) / 4
		for part := range slices.Chunk(data, done) {
			Plain(part)
		}
	case bits.TrailingZeros(uint(len(data)))%2 == 1:
		done = 2
		for i := 0; i+1 < len(data); i += 2 {
			data[i], data[i+1] = data[i]+data[i+1], data[i]-data[i+1]
		}
	case len(data) > 1:
		done = 4
		for rest := data; len(rest) >= 4; rest = rest[4:] {
			rest[0], rest[1], rest[2], rest[3] = twoStages(rest[0], rest[1], rest[2], rest[3])
		}
	}
	for ; done < len(data); done *= 4 {
		for rest := data; len(rest) > 0; rest = rest[4*done:] {
			a, b, c, d := rest[:done], rest[done:][:done], rest[2*done:][:done], rest[3*done:][:done]
			for i := range a {
				a[i], b[i], c[i], d[i] = twoStages(a[i], b[i], c[i], d[i])
			}
		}
	}
}

func twoStages[T int32 | int64](a, b, c, d T) (T, T, T, T) {
	p, q, r, s := a+b, a-b, c+d, c-d
	return p + r, q + s, p - r, q - s
}

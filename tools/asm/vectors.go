package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// This file has the pieces that the kernels of several packages share.

// A shuffle of four parts takes a pattern, which has two bits for each part of the result that name its source.
const (
	swapNeighbours = 0b10_11_00_01
	swapHalves     = 0b01_00_11_10
	swapMiddle     = 0b11_01_10_00
)

// butterflies transforms across the vectors of v, lane by lane.
func butterflies(w width, v []VecVirtual, add, sub binary) {
	for h := 1; h < len(v); h *= 2 {
		for i := range v {
			if i&h == 0 {
				difference := w.reg()
				sub(v[i+h], v[i], difference)
				add(v[i+h], v[i], v[i])
				v[i+h] = difference
			}
		}
	}
}

// storeAll stores the vectors one after another, and moves dst past them.
func storeAll(w width, v []VecVirtual, dst Register) {
	for i := range v {
		w.move(v[i], at(dst, i*w.bytes))
	}
	ADDQ(U32(len(v)*w.bytes), dst)
}

// largest reads count runs of four vectors, and leaves their largest magnitudes in an XMM register.
func largest(w width, data, count Register, abs, maximum binary) Register {
	top := []VecVirtual{w.zero(), w.zero(), w.zero(), w.zero()}
	repeat("scan", count, func() {
		for i := range top {
			v := w.reg()
			abs(at(data, i*w.bytes), v)
			maximum(v, top[i], top[i])
		}
		ADDQ(U32(4*w.bytes), data)
	})
	for _, t := range top[1:] {
		maximum(t, top[0], top[0])
	}
	return w.reduce(top[0], maximum)
}

// reduce combines the 128-bit parts of a vector, lane by lane.
func (w width) reduce(v VecVirtual, combine binary) Register {
	half := YMM()
	quarter := XMM()
	if w.wide() {
		VEXTRACTI64X4(U8(1), v, half)
		combine(half, v.AsY(), v.AsY())
	}
	VEXTRACTI128(U8(1), v.AsY(), quarter)
	combine(v.AsX(), quarter, quarter)
	return quarter
}

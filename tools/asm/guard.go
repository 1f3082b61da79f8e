package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// clearAt adds chosen to each function whose dot product with values is 1.
// A block has a slice for each word, with that word of each of its eight functions.
func clearAt(w width) {
	const sliceBytes = 64

	function("clearAt"+w.name, "func(blocks *[8]uint64, count int, chosen, values *uint64, words int)")
	block := arg("blocks")
	chosen := arg("chosen")
	values := arg("values")
	words := arg("words")

	// sweep emits body for each part of each slice of the block, with the vector's word in every lane.
	// It returns the address of the next block.
	sweep := func(label string, vector Register, body func(part int, m Mem, word VecVirtual)) Register {
		slice := GP64()
		index := GP64()
		MOVQ(block, slice)
		XORQ(index, index)
		Label(label)
		word := w.reg()
		VPBROADCASTQ(Mem{Base: vector, Index: index, Scale: 8}, word)
		for part := range sliceBytes / w.bytes {
			body(part, at(slice, part*w.bytes), word)
		}
		ADDQ(U8(sliceBytes), slice)
		INCQ(index)
		CMPQ(index, words)
		JB(LabelRef(label))
		return slice
	}

	zero := w.zero()
	repeat("block", arg("count"), func() {
		sums := make([]VecVirtual, sliceBytes/w.bytes)
		for part := range sums {
			sums[part] = w.zero()
		}
		sweep("dot", values, func(part int, m Mem, word VecVirtual) {
			v := w.reg()
			w.and(m, word, v)
			w.xor(v, sums[part], sums[part])
		})

		// Each sum becomes a mask: its parity gathers in its top bit, which then fills the lane.
		for _, sum := range sums {
			for shift := 32; shift > 0; shift /= 2 {
				v := w.reg()
				VPSLLQ(U8(shift), sum, v)
				w.xor(v, sum, sum)
			}
			VPSRLQ(U8(63), sum, sum)
			VPSUBQ(sum, zero, sum)
		}

		next := sweep("add", chosen, func(part int, m Mem, word VecVirtual) {
			v := w.reg()
			w.and(sums[part], word, v)
			w.xor(m, v, v)
			w.move(v, m)
		})
		MOVQ(next, block)
	})
	finish()
}

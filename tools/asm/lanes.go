package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func laneKernels(w width) {
	peak32(w)
	addCharacter(w)
	above(w)
	addRows(w)
}

func peak32(w width) {
	function("peak"+w.name, "func(data *int32, runs int, out *[4]int32)")
	top := largest(w, arg("data"), arg("runs"), VPABSD, VPMAXSD)
	VMOVDQU(top, at(arg("out"), 0))
	finish()
}

// addCharacter adds one of two patterns to each run of 64 lanes, by the parity of run & high.
func addCharacter(w width) {
	function("addCharacter"+w.name, "func(data *int32, runs int, high int, patterns *[2][64]int32)")
	data, runs, high, patterns := arg("data"), arg("runs"), arg("high"), arg("patterns")
	run := GP64()
	XORQ(run, run)
	repeat("run", runs, func() {
		p := GP64()
		MOVQ(run, p)
		ANDQ(high, p)
		POPCNTQ(p, p)
		ANDQ(U8(1), p)
		SHLQ(U8(8), p)
		ADDQ(patterns, p)
		for offset := 0; offset < 256; offset += w.bytes {
			v := w.load(at(data, offset))
			VPADDD(at(p, offset), v, v)
			w.move(v, at(data, offset))
		}
		ADDQ(U32(256), data)
		INCQ(run)
	})
	finish()
}

// above writes one bit a lane: whether its magnitude exceeds floor.
func above(w width) {
	function("above"+w.name, "func(mask *uint64, data *int32, runs int, floor *int32)")
	mask, data, floor := arg("mask"), arg("data"), w.reg()
	VPBROADCASTD(at(arg("floor"), 0), floor)
	repeat("run", arg("runs"), func() {
		for i := range 256 / w.bytes {
			v := w.reg()
			VPABSD(at(data, i*w.bytes), v)
			if w.bytes == 64 {
				k := K()
				VPCMPGTD(floor, v, k)
				KMOVW(k, at(mask, 2*i))
			} else {
				bits := GP32()
				VPCMPGTD(floor, v, v)
				VMOVMSKPS(v, bits)
				MOVB(bits.As8(), at(mask, i))
			}
		}
		ADDQ(U32(256), data)
		ADDQ(U8(8), mask)
	})
	finish()
}

// addRows adds to each run of 32 lanes the weights of the rows whose masks are set there.
func addRows(w width) {
	function("addRows"+w.name, "func(sum *int16, runs int, masks *int16, rows *int32, count int)")
	sum, masks, rows, count := arg("sum"), arg("masks"), arg("rows"), arg("count")
	repeat("run", arg("runs"), func() {
		var total []VecVirtual
		for offset := 0; offset < 64; offset += w.bytes {
			total = append(total, w.load(at(sum, offset)))
		}
		row, left := GP64(), GP64()
		MOVQ(rows, row)
		MOVQ(count, left)
		repeat("row", left, func() {
			start, weight := GP64(), w.reg()
			MOVLQZX(at(row, 0), start)
			VPBROADCASTW(at(row, 4), weight)
			for i := range total {
				v, mask := w.reg(), Mem{Base: masks, Index: start, Scale: 2, Disp: i * w.bytes}
				if w.bytes == 64 {
					VPANDQ(mask, weight, v)
				} else {
					VPAND(mask, weight, v)
				}
				VPADDW(v, total[i], total[i])
			}
			ADDQ(U8(8), row)
		})
		storeAll(w, total, sum)
		ADDQ(U8(64), masks)
	})
	finish()
}

package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func laneKernels(w width) {
	peak32(w)
	addCharacter(w)
	weigh(w)
	addRows(w)
	least(w)
	nonNegative(w)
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

// weigh is lanes.Weight on every lane. It stores the weights, and the weights with the signs of the lanes.
func weigh(w width) {
	function("weigh"+w.name, "func(even, odd, data *int32, vectors int, constants *[7]int32)")
	even, odd, data, constants := arg("even"), arg("odd"), arg("data"), arg("constants")
	var c [7]VecVirtual
	for i := range c {
		c[i] = w.reg()
		VPBROADCASTD(at(constants, 4*i), c[i])
	}
	peak, reach, slope, fraction, square, linear, full := c[0], c[1], c[2], c[3], c[4], c[5], c[6]
	and, xor := binary(func(o ...Op) { VPAND(o[0], o[1], o[2]) }), binary(func(o ...Op) { VPXOR(o[0], o[1], o[2]) })
	if w.bytes == 64 {
		and, xor = VPANDD, VPXORD
	}
	repeat("vector", arg("vectors"), func() {
		sign, y, f, v := w.load(at(data, 0)), w.reg(), w.reg(), w.reg()
		VPABSD(sign, y)
		VPSUBD(y, peak, y)
		VPMINSD(reach, y, y)
		VPMADDWD(slope, y, y) // these factors fit 15 bits
		and(fraction, y, f)
		VPMADDWD(square, f, v)
		VPSRLD(U8(12), v, v)
		VPSUBD(v, linear, v)
		VPMADDWD(f, v, v)
		VPSRLD(U8(12), v, v)
		VPSUBD(v, full, v)
		VPSRLD(U8(12), y, y)
		VPSRLVD(y, v, v)
		storeAll(w, []VecVirtual{v}, even)
		VPSRAD(U8(31), sign, sign)
		xor(sign, v, v)
		VPSUBD(sign, v, v)
		storeAll(w, []VecVirtual{v}, odd)
		ADDQ(U8(w.bytes), data)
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

// least leaves the least of the lanes, which are not negative, in the low half of its result.
func least(w width) {
	function("least"+w.name, "func(data *int16, vectors int) uint32")
	data := arg("data")
	low := w.load(at(data, 0))
	repeat("vector", arg("vectors"), func() {
		VPMINUW(at(data, 0), low, low)
		ADDQ(U8(w.bytes), data)
	})
	quarter, result := w.fold(low, VPMINUW), GP32()
	VPHMINPOSUW(quarter, quarter)
	VMOVD(quarter, result)
	Store(result, ReturnIndex(0))
	finish()
}

// nonNegative writes one bit a lane, for each run of 32.
func nonNegative(w width) {
	function("nonNegative"+w.name, "func(marks *uint32, data *int16, runs int)")
	marks, data := arg("marks"), arg("data")
	repeat("run", arg("runs"), func() {
		v, signs := w.load(at(data, 0)), GP32()
		if w.bytes == 64 {
			k := K()
			VPMOVW2M(v, k)
			KMOVD(k, signs)
		} else {
			VPACKSSWB(at(data, 32), v, v)
			VPERMQ(U8(0xd8), v, v)
			VPMOVMSKB(v, signs)
		}
		NOTL(signs)
		MOVL(signs, at(marks, 0))
		ADDQ(U8(64), data)
		ADDQ(U8(4), marks)
	})
	finish()
}

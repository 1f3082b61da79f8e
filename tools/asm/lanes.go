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
	squaredExcess(w)
}

// peak32 leaves four values in out, of which the largest is the largest magnitude in data.
func peak32(w width) {
	function("peak"+w.name, "func(data *int32, runs int, out *[4]int32)")
	top := largest(w, arg("data"), arg("runs"), VPABSD, VPMAXSD)
	VMOVDQU(top, at(arg("out"), 0))
	finish()
}

// addCharacter adds one of two patterns to each run of 64 lanes, by the parity of run & high.
func addCharacter(w width) {
	function("addCharacter"+w.name, "func(data *int32, runs int, high int, patterns *[2][64]int32)")
	data := arg("data")
	runs := arg("runs")
	high := arg("high")
	patterns := arg("patterns")
	run := GP64()
	XORQ(run, run)
	repeat("run", runs, func() {
		// p points to the pattern: a pattern takes 2^8 bytes.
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
	even := arg("even")
	odd := arg("odd")
	data := arg("data")
	constants := arg("constants")
	constant := func(i int) VecVirtual {
		v := w.reg()
		VPBROADCASTD(at(constants, 4*i), v)
		return v
	}
	peak := constant(0)
	reach := constant(1)
	slope := constant(2)
	fraction := constant(3)
	square := constant(4)
	linear := constant(5)
	full := constant(6)

	repeat("vector", arg("vectors"), func() {
		sign := w.load(at(data, 0))
		y := w.reg()
		f := w.reg()
		v := w.reg()

		// y is the distance below the peak, times the slope. It has 12 bits of fraction.
		VPABSD(sign, y)
		VPSUBD(y, peak, y)
		VPMINSD(reach, y, y)
		VPMADDWD(slope, y, y) // Both factors fit 15 bits, so the 16-bit product is exact.

		// The weight is 2^−y: a parabola in the fraction f, shifted right by the whole part.
		w.and(fraction, y, f)
		VPMADDWD(square, f, v)
		VPSRLD(U8(12), v, v)
		VPSUBD(v, linear, v)
		VPMADDWD(f, v, v)
		VPSRLD(U8(12), v, v)
		VPSUBD(v, full, v)
		VPSRLD(U8(12), y, y)
		VPSRLVD(y, v, v)
		storeAll(w, []VecVirtual{v}, even)

		// With s = 0 or −1 for the sign, (v XOR s) − s is v or −v.
		VPSRAD(U8(31), sign, sign)
		w.xor(sign, v, v)
		VPSUBD(sign, v, v)
		storeAll(w, []VecVirtual{v}, odd)
		ADDQ(U8(w.bytes), data)
	})
	finish()
}

// addRows adds to each run of 32 lanes the weights of the rows whose masks are set there.
func addRows(w width) {
	function("addRows"+w.name, "func(sum *int16, runs int, masks *int16, rows *int32, count int)")
	sum := arg("sum")
	masks := arg("masks")
	rows := arg("rows")
	count := arg("count")
	repeat("run", arg("runs"), func() {
		var total []VecVirtual
		for offset := 0; offset < 64; offset += w.bytes {
			total = append(total, w.load(at(sum, offset)))
		}

		// A row is two int32s: where its masks start, and its weight.
		row := GP64()
		left := GP64()
		MOVQ(rows, row)
		MOVQ(count, left)
		repeat("row", left, func() {
			start := GP64()
			weight := w.reg()
			MOVLQZX(at(row, 0), start)
			VPBROADCASTW(at(row, 4), weight)
			for i := range total {
				v := w.reg()
				mask := Mem{Base: masks, Index: start, Scale: 2, Disp: i * w.bytes}
				if w.wide() {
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
	quarter := w.reduce(low, VPMINUW)
	result := GP32()
	VPHMINPOSUW(quarter, quarter)
	VMOVD(quarter, result)
	Store(result, ReturnIndex(0))
	finish()
}

// nonNegative writes one bit a lane, for each run of 32.
func nonNegative(w width) {
	function("nonNegative"+w.name, "func(marks *uint32, data *int16, runs int)")
	marks := arg("marks")
	data := arg("data")
	repeat("run", arg("runs"), func() {
		v := w.load(at(data, 0))
		signs := GP32()
		if w.wide() {
			k := K()
			VPMOVW2M(v, k)
			KMOVD(k, signs)
		} else {
			// Packing keeps the signs but interleaves the two vectors, which the permutation undoes.
			VPACKSSWB(at(data, 32), v, v)
			VPERMQ(U8(swapMiddle), v, v)
			VPMOVMSKB(v, signs)
		}
		NOTL(signs)
		MOVL(signs, at(marks, 0))
		ADDQ(U8(64), data)
		ADDQ(U8(4), marks)
	})
	finish()
}

// squaredExcess writes one sum for each row: that of the squares by which |row + data| exceeds the limit.
func squaredExcess(w width) {
	function("squaredExcess"+w.name, "func(sums *int32, count int, rows, data *int16, vectors int, limit *int16)")
	sums := arg("sums")
	rows := arg("rows")
	data := arg("data")
	vectors := arg("vectors")
	limit := w.reg()
	VPBROADCASTW(at(arg("limit"), 0), limit)

	repeat("row", arg("count"), func() {
		total := w.zero()
		next := GP64()
		left := GP64()
		MOVQ(data, next)
		MOVQ(vectors, left)
		repeat("vector", left, func() {
			v := w.load(at(rows, 0))
			VPADDW(at(next, 0), v, v)
			VPABSW(v, v)
			VPSUBUSW(limit, v, v) // The difference stops at zero.
			VPMADDWD(v, v, v)
			VPADDD(v, total, total)
			ADDQ(U8(w.bytes), rows)
			ADDQ(U8(w.bytes), next)
		})

		// Two exchanges, of the halves and then of neighbours, add up the last four lanes.
		quarter := w.reduce(total, VPADDD)
		exchanged := XMM()
		VPSHUFD(U8(swapHalves), quarter, exchanged)
		VPADDD(exchanged, quarter, quarter)
		VPSHUFD(U8(swapNeighbours), quarter, exchanged)
		VPADDD(exchanged, quarter, quarter)
		VMOVD(quarter, at(sums, 0))
		ADDQ(U8(4), sums)
	})
	finish()
}

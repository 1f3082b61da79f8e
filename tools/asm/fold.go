package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// stripColumns is the number of 32-bit cells in a row of a folded table's strip.
const stripColumns = 16

func foldKernels(w width) {
	// A join needs a register for each of its vectors and one more. There are 16, and 32 with AVX-512.
	for radix := 2; radix <= w.bytes/4; radix *= 2 {
		joinRuns(w, radix)
	}
	transposeSquares(w)
	markBelow(w)
}

// joinRuns joins each group of radix neighbouring transforms into one. dst may be src.
func joinRuns(w width, radix int) {
	function(fmt.Sprintf("join%d%s", radix, w.name), "func(dst, src *int32, runBytes, groups int)")
	dst := arg("dst")
	src := arg("src")
	run := arg("runBytes")
	groups := arg("groups")
	threeRuns := GP64()
	LEAQ(Mem{Base: run, Index: run, Scale: 2}, threeRuns)

	// walk visits one vector of each run of a group. An address reaches four runs from its base.
	walk := func(first Register, visit func(i int, m Mem)) {
		base := GP64()
		MOVQ(first, base)
		for i := range radix {
			if i > 0 && i%4 == 0 {
				LEAQ(Mem{Base: base, Index: run, Scale: 4}, base)
			}
			places := [4]Mem{
				{Base: base},
				{Base: base, Index: run, Scale: 1},
				{Base: base, Index: run, Scale: 2},
				{Base: base, Index: threeRuns, Scale: 1},
			}
			visit(i, places[i%4])
		}
	}

	otherRuns := GP64()
	IMUL3Q(U32(radix-1), run, otherRuns)
	repeat("group", groups, func() {
		left := GP64()
		MOVQ(run, left)
		Label("vector")
		v := make([]VecVirtual, radix)
		walk(src, func(i int, m Mem) { v[i] = w.load(m) })
		butterflies(w, v, VPADDD, VPSUBD)
		walk(dst, func(i int, m Mem) { w.move(v[i], m) })
		ADDQ(U8(w.bytes), src)
		ADDQ(U8(w.bytes), dst)
		SUBQ(U8(w.bytes), left)
		JNZ(LabelRef("vector"))

		ADDQ(otherRuns, src)
		ADDQ(otherRuns, dst)
	})
	finish()
}

// transposeSquares copies squares of 16 by 16 cells, whose rows lie at the given offsets, and transposes them.
func transposeSquares(w width) {
	function("transpose"+w.name, "func(dst *int32, dstRows *uint32, src *int32, srcRows *uint32, squares int)")
	dst := arg("dst")
	dstRows := arg("dstRows")
	src := arg("src")
	srcRows := arg("srcRows")
	cell := func(strip, rows Register, row, column int) Mem {
		offset := GP64()
		MOVLQZX(at(rows, 4*row), offset)
		return Mem{Base: strip, Index: offset, Scale: 4, Disp: 4 * column}
	}

	// The work goes by tiles with as many rows as a vector has cells.
	side := w.bytes / 4
	repeat("square", arg("squares"), func() {
		for column := 0; column < stripColumns; column += side {
			for row := 0; row < stripColumns; row += side {
				tile := make([]VecVirtual, side)
				for i := range tile {
					tile[i] = w.load(cell(src, srcRows, row+i, column))
				}
				transposeTile(w, tile)
				for i := range tile {
					w.move(tile[i], cell(dst, dstRows, column+i, row))
				}
			}
		}
		ADDQ(U8(4*stripColumns), srcRows)
		ADDQ(U8(4*stripColumns), dstRows)
	})
	finish()
}

// transposeTile transposes a square of 32-bit cells, of which each vector is a row.
func transposeTile(w width, v []VecVirtual) {
	// mix replaces two rows by what a pair of shuffles makes of them.
	mix := func(i, j int, low, high binary) {
		first := w.reg()
		low(v[j], v[i], first)
		high(v[j], v[i], v[j])
		v[i] = first
	}
	with := func(shuffle binary, pattern uint8) binary {
		return func(operands ...Op) { shuffle(append([]Op{U8(pattern)}, operands...)...) }
	}

	// First each four rows are transposed within each lane of 128 bits.
	for i := 0; i < len(v); i += 4 {
		mix(i, i+1, VPUNPCKLDQ, VPUNPCKHDQ)
		mix(i+2, i+3, VPUNPCKLDQ, VPUNPCKHDQ)
		mix(i, i+2, VPUNPCKLQDQ, VPUNPCKHQDQ)
		mix(i+1, i+3, VPUNPCKLQDQ, VPUNPCKHQDQ)
		v[i+1], v[i+2] = v[i+2], v[i+1]
	}

	// Then the lanes are transposed, by taking the even ones and the odd ones of two rows.
	even := with(VSHUFI64X2, 0x88)
	odd := with(VSHUFI64X2, 0xdd)
	if !w.wide() {
		permute := func(operands ...Op) { VPERM2I128(operands[0], operands[1], operands[2], operands[3]) }
		even = with(permute, 0x20)
		odd = with(permute, 0x31)
	}
	for distance := 4; distance < len(v); distance *= 2 {
		for i := range v {
			if i&distance == 0 {
				mix(i, i+distance, even, odd)
			}
		}
	}
}

// markBelow writes one bit for each cell, 64 to a word: whether the cell, XORed with flip, is below the limit.
func markBelow(w width) {
	function("markBelow"+w.name, "func(marks *uint64, words int, cells *int32, flip, limit int32)")
	marks := arg("marks")
	cells := arg("cells")
	constant := func(name string) VecVirtual {
		v := w.reg()
		VMOVD(Load(Param(name), GP32()), v.AsX())
		VPBROADCASTD(v.AsX(), v)
		return v
	}
	flip := constant("flip")
	limit := constant("limit")

	lanes := w.bytes / 4
	repeat("word", arg("words"), func() {
		for i := range 64 / lanes {
			v := w.reg()
			w.xor(at(cells, i*w.bytes), flip, v)
			if w.wide() {
				below := K()
				VPCMPGTD(v, limit, below)
				KMOVW(below, at(marks, 2*i))
			} else {
				below := GP32()
				VPCMPGTD(v, limit, v)
				VMOVMSKPS(v, below)
				MOVB(below.As8(), at(marks, i))
			}
		}
		ADDQ(U32(4*64), cells)
		ADDQ(U8(8), marks)
	})
	finish()
}

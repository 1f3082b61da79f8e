package main

import (
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// A row of a block takes 2^6 bytes.
const (
	log2RowBytes = 6
	rowBytes     = 1 << log2RowBytes
)

// mulAddTables is the method of the Four Russians for one word of depth. It cuts the word into fields
// of a width in bits, tabulates the sums of b's rows for each field, and looks up a's fields.
func mulAddTables(name string, fieldBits int) {
	function(name, "func(c, a, b *uint64, rows int, tables *[4096]uint64)")
	c := arg("c")
	a := arg("a")
	b := arg("b")
	tables := arg("tables")
	tableBytes := rowBytes << fieldBits

	table := GP64()
	left := GP64()
	MOVQ(tables, table)
	MOVQ(U32(64/fieldBits), left)
	repeat("table", left, func() {
		tabulate(table, b, fieldBits)
		ADDQ(U32(fieldBits*rowBytes), b)
		ADDQ(U32(tableBytes), table)
	})
	if lastBits := 64 % fieldBits; lastBits > 0 {
		tabulate(table, b, lastBits)
	}

	repeat("row", arg("rows"), func() {
		word := GP64()
		MOVQ(at(a, 0), word)
		TESTQ(word, word)
		JZ(LabelRef("next"))
		sum := []VecVirtual{avx2.load(at(c, 0)), avx2.load(at(c, 32))}
		for field := 0; field*fieldBits < 64; field++ {
			// Rotating the field to begin at bit 6 gives the offset of its entry in the table.
			start := field * fieldBits
			values := 1 << min(fieldBits, 64-start)
			entry := GP64()
			RORXQ(U8((start+64-log2RowBytes)%64), word, entry)
			ANDL(U32((values-1)*rowBytes), entry.As32())
			for i := range sum {
				VPXOR(Mem{Base: tables, Index: entry, Scale: 1, Disp: field*tableBytes + 32*i}, sum[i], sum[i])
			}
		}
		VMOVDQU(sum[0], at(c, 0))
		VMOVDQU(sum[1], at(c, 32))
		Label("next")
		ADDQ(U8(rowBytes), a)
		ADDQ(U8(rowBytes), c)
	})
	finish()
}

// tabulate stores at table the sums of all subsets of the first count rows of b.
func tabulate(table, b Register, count int) {
	var rows [][2]VecVirtual
	for i := range count {
		rows = append(rows, [2]VecVirtual{avx2.load(at(b, i*rowBytes)), avx2.load(at(b, i*rowBytes+32))})
	}

	// The sums are made in Gray order, so that each adds one row to the last.
	sum := [2]VecVirtual{avx2.zero(), avx2.zero()}
	for i := range 1 << count {
		gray := i ^ (i >> 1)
		for half := range sum {
			if i > 0 {
				VPXOR(rows[bits.TrailingZeros(uint(i))][half], sum[half], sum[half])
			}
			VMOVDQU(sum[half], at(table, gray*rowBytes+32*half))
		}
	}
}

// zip interleaves the bytes of eight vectors, rounds times. Within each 128-bit
// lane a byte has a 7-bit address (vector, place), and a round rotates it left
// by one. So three rounds turn 8 rows into 8×8 tiles, and four more turn them back.
func zip(v []VecVirtual, rounds int) []VecVirtual {
	for range rounds {
		next := make([]VecVirtual, 8)
		for i := range 4 {
			next[2*i], next[2*i+1] = ZMM(), ZMM()
			VPUNPCKLBW(v[i+4], v[i], next[2*i])
			VPUNPCKHBW(v[i+4], v[i], next[2*i+1])
		}
		v = next
	}
	return v
}

// loadRows loads eight rows that lie step bytes apart.
func loadRows(base Register, offset, step int) []VecVirtual {
	v := make([]VecVirtual, 8)
	for i := range v {
		v[i] = avx512.load(at(base, offset+i*step))
	}
	return v
}

// packGFNI cuts each eight rows into the matrix operands of GF2P8AFFINEQB,
// whose byte 7−i is column i of a tile. The instruction itself transposes them.
func packGFNI() {
	function("packGFNI", "func(tiles *[4096]uint64, b *uint64, groups int)")
	tiles := arg("tiles")
	b := arg("b")

	// Each byte of unit has one bit, so applying a tile to it picks out one column of the tile.
	diagonal := GP64()
	unit := ZMM()
	MOVQ(U64(0x0102040810204080), diagonal)
	VPBROADCASTQ(diagonal, unit)

	repeat("group", arg("groups"), func() {
		v := zip(loadRows(b, 7*64, -64), 3)
		for i := range v {
			VGF2P8AFFINEQB(U8(0), v[i], unit, v[i])
		}
		storeAll(avx512, v, tiles)
		ADDQ(U32(512), b)
	})
	finish()
}

// mulAddGFNI keeps 16 rows of the product in registers, over the depth words from..to−1.
func mulAddGFNI() {
	function("mulAddGFNI", "func(c, a *uint64, tiles *[4096]uint64, strips, from, to int, left *[128]uint64)")
	c := arg("c")
	a := arg("a")
	left := arg("left")
	repeat("strip", arg("strips"), func() {
		// Cut the strip's 16 rows of a into tiles, in two groups of eight.
		var sum [2][]VecVirtual
		for g := range sum {
			for i, v := range zip(loadRows(a, 512*g, 64), 3) {
				VMOVDQU64(v, at(left, 512*g+64*i))
			}
		}

		// Clear the sums, and fetch this strip of c and the next of a while the product is made.
		for i := range 16 {
			PREFETCHT0(at(c, 64*i))
			PREFETCHT0(at(a, 1024+64*i))
			sum[i/8] = append(sum[i/8], avx512.zero())
		}

		word := arg("from")
		to := arg("to")
		tiles := arg("tiles")
		Label("word")
		multiplyWord(sum, left, word, tiles)
		ADDQ(U32(4096), tiles)
		INCQ(word)
		CMPQ(word, to)
		JLT(LabelRef("word"))

		// Turn the tiles back into rows, and add them to c.
		for g := range sum {
			rows := zip(sum[g], 4)
			for i, v := range rows {
				VPXORQ(at(c, 64*i), v, v)
			}
			storeAll(avx512, rows, c)
		}
		ADDQ(U32(1024), a)
	})
	finish()
}

// multiplyWord adds the products of eight tiles of depth. zip left tile
// 16·lane + 2·vector + j of a at byte 64·vector + 16·lane + 8·j.
func multiplyWord(sum [2][]VecVirtual, left, word, tiles Register) {
	start := GP64()
	lane := GP64()
	MOVQ(word, start)
	ANDQ(U8(1), start)
	SHLQ(U8(8), start)
	ADDQ(left, start)
	MOVQ(word, lane)
	ANDQ(U8(6), lane)
	LEAQ(Mem{Base: start, Index: lane, Scale: 8}, start)

	// This is the truth table of x XOR y XOR z, for VPTERNLOGQ.
	const xorOfThree = 0x96
	for pair := range 4 {
		var x [2][2]VecVirtual
		for g := range x {
			for j := range x[g] {
				x[g][j] = ZMM()
				VPBROADCASTQ(at(start, 512*g+64*pair+8*j), x[g][j])
			}
		}
		for column := range 8 {
			first := avx512.load(at(tiles, 1024*pair+64*column))
			second := avx512.load(at(tiles, 1024*pair+512+64*column))
			for g := range x {
				p := ZMM()
				q := ZMM()
				VGF2P8AFFINEQB(U8(0), first, x[g][0], p)
				VGF2P8AFFINEQB(U8(0), second, x[g][1], q)
				VPTERNLOGQ(U8(xorOfThree), p, q, sum[g][column])
			}
		}
	}
}

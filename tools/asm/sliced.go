package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

// slicedKernels writes the kernels on bit-sliced words. A step of a row is 8 words, which is two vectors.
func slicedKernels() {
	slicedAdd()
	slicedKeep()
	slicedRuns()
	slicedButterflies(4)
	slicedButterflies(8)
	slicedTranspose()
}

func slicedAdd() {
	function("addAVX2", "func(dst, src *uint64, steps int)")
	dst := arg("dst")
	src := arg("src")
	repeat("step", arg("steps"), func() {
		for offset := 0; offset < 64; offset += 32 {
			sum := avx2.load(at(src, offset))
			VPXOR(at(dst, offset), sum, sum)
			VMOVDQU(sum, at(dst, offset))
		}
		ADDQ(U8(64), dst)
		ADDQ(U8(64), src)
	})
	finish()
}

// slicedKeep moves each word's mark to its sign bit, which is what a masked load reads.
func slicedKeep() {
	distances := GLOBL("distancesToSign", RODATA|NOPTR)
	for word := range 4 {
		DATA(8*word, U64(3-word))
	}

	function("keepAVX2", "func(words, marks *uint64, count int)")
	words := arg("words")
	marks := arg("marks")
	shifts := avx2.load(distances)
	repeat("mark", arg("count"), func() {
		signs := YMM()
		VPBROADCASTQ(at(marks, 0), signs)
		VPSLLVQ(shifts, signs, signs)

		// The signs are now the marks of the last four words, and each shift brings those of the four before.
		for offset := 512 - 32; offset >= 0; offset -= 32 {
			kept := YMM()
			VPMASKMOVQ(at(words, offset), signs, kept)
			VMOVDQU(kept, at(words, offset))
			VPSLLQ(U8(4), signs, signs)
		}
		ADDQ(U32(512), words)
		ADDQ(U8(8), marks)
	})
	finish()
}

// mobiusAcross does the Möbius transform across vectors, whose number is a power of two.
func mobiusAcross(v []VecVirtual) {
	for bit := 1; bit < len(v); bit *= 2 {
		for i := range v {
			if i&bit != 0 {
				VPXOR(v[i-bit], v[i], v[i])
			}
		}
	}
}

// slicedRuns transforms runs of 32 words: two variables within each vector, and three across eight vectors.
func slicedRuns() {
	// This makes VPERM2I128 move the low half of a vector up, and put zeros in its place.
	const lowHalfUp = 0x08

	function("transformRunsAVX2", "func(words *uint64, runs int)")
	words := arg("words")
	repeat("run", arg("runs"), func() {
		v := make([]VecVirtual, 8)
		for i := range v {
			v[i] = avx2.load(at(words, 32*i))
			moved := YMM()
			VPSLLDQ(U8(8), v[i], moved)
			VPXOR(moved, v[i], v[i])
			VPERM2I128(U8(lowHalfUp), v[i], v[i], moved)
			VPXOR(moved, v[i], v[i])
		}
		mobiusAcross(v)
		for i := range v {
			VMOVDQU(v[i], at(words, 32*i))
		}
		ADDQ(U32(256), words)
	})
	finish()
}

// slicedButterflies does the Möbius transform across so many rows, which begin stride words apart.
func slicedButterflies(count int) {
	function(fmt.Sprintf("butterflies%dAVX2", count), "func(words *uint64, stride, steps int)")
	stride := arg("stride")
	rows := []Register{arg("words")}
	for len(rows) < count {
		next := GP64()
		LEAQ(Mem{Base: rows[len(rows)-1], Index: stride, Scale: 8}, next)
		rows = append(rows, next)
	}

	column := GP64()
	XORQ(column, column)
	repeat("step", arg("steps"), func() {
		for offset := 0; offset < 64; offset += 32 {
			place := func(row int) Mem { return Mem{Base: rows[row], Index: column, Scale: 1, Disp: offset} }
			v := make([]VecVirtual, count)
			for row := range v {
				v[row] = avx2.load(place(row))
			}
			mobiusAcross(v)

			// The first row stays as it is.
			for row := 1; row < count; row++ {
				VMOVDQU(v[row], place(row))
			}
		}
		ADDQ(U8(64), column)
	})
	finish()
}

// slicedTranspose exchanges the off-diagonal quarters of the squares of side 64 to 2, in two passes over a tile.
func slicedTranspose() {
	function("transposeAVX2", "func(tile *uint64)")
	exchangePass(8, 64)
	exchangePass(1, 512)
	finish()
}

// exchangePass takes the rows in eight groups, which begin advance bytes apart. A group's eight
// rows lie least rows apart, so it can exchange the quarters whose side is 1, 2 or 4 times that.
func exchangePass(least, advance int) {
	tile := arg("tile")
	var masks [3]VecVirtual
	for level := range masks {
		masks[level] = lowHalves(least << level)
	}

	groups := GP64()
	MOVQ(U32(8), groups)
	repeat(fmt.Sprintf("group%d", least), groups, func() {
		for offset := 0; offset < 64; offset += 32 {
			v := make([]VecVirtual, 8)
			for i := range v {
				v[i] = avx2.load(at(tile, offset+64*least*i))
			}
			for level, mask := range masks {
				for i := range v {
					if bit := 1 << level; i&bit == 0 {
						exchange(v[i], v[i+bit], mask, least<<level)
					}
				}
			}
			for i := range v {
				VMOVDQU(v[i], at(tile, offset+64*least*i))
			}
		}
		ADDQ(U32(advance), tile)
	})
}

// lowHalves returns a vector that marks the first side bits of each 2·side.
func lowHalves(side int) VecVirtual {
	word := GP64()
	MOVQ(U64(^uint64(0)/(1<<side+1)), word)

	mask := YMM()
	VMOVQ(word, mask.AsX())
	VPBROADCASTQ(mask.AsX(), mask)
	return mask
}

// exchange swaps the marked bits of lower with the bits of upper that lie side places above them.
func exchange(upper, lower, mask VecVirtual, side int) {
	difference := YMM()
	VPSRLQ(U8(side), upper, difference)
	VPXOR(lower, difference, difference)
	VPAND(mask, difference, difference)
	VPXOR(difference, lower, lower)
	VPSLLQ(U8(side), difference, difference)
	VPXOR(difference, upper, upper)
}

package main

import (
	"fmt"
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	. "github.com/mmcloughlin/avo/reg"
)

func transformKernels(w width) {
	if w.wide() {
		leaf16(w)
	} else {
		leaf16ByBytes(w)
	}
	leaf32(w)
	for _, radix := range []int{2, 4, 8} {
		pass(w, "pass", 16, radix, VPADDSW, VPSUBSW)
		pass(w, "wrap", 16, radix, VPADDW, VPSUBW)
		pass(w, "pass", 32, radix, VPADDD, VPSUBD)
	}
	joinedPeak(w, "passPeak", VPADDSW, VPSUBSW, VPADDUSW)
	joinedPeak(w, "wrapPeak", VPADDW, VPSUBW, VPADDW)
	peak16(w)
	widen(w)
}

// leaf16 turns packed bits into transforms of eight vectors each. A table gives
// the first three stages of each byte, and signs spread them over a vector.
func leaf16(w width) {
	const signature = "func(dst *int16, src *uint64, leaves int, table *[256][8]int16, signs *[4][32]int16)"
	function("leaf16"+w.name, signature)
	dst := arg("dst")
	src := arg("src")
	leaves := arg("leaves")
	table := arg("table")
	signs := arg("signs")

	// Each byte of the source fills one part of a vector, of 16 bytes.
	parts := w.bytes / 16
	sign := make([]VecVirtual, parts)
	for p := 1; p < parts; p++ {
		sign[p] = w.load(at(signs, 64*p))
	}

	repeat("leaf", leaves, func() {
		v := make([]VecVirtual, 8)
		for i := range v {
			for p := range parts {
				index := GP64()
				t := w.reg()
				MOVBQZX(at(src, i*parts+p), index)
				ADDQ(index, index)
				entry := Mem{Base: table, Index: index, Scale: 8}
				VBROADCASTI32X4(entry, t)
				if p == 0 {
					v[i] = t
					continue
				}
				VPMULLW(sign[p], t, t)
				VPADDW(t, v[i], v[i])
			}
		}
		butterflies(w, v, VPADDW, VPSUBW)
		storeAll(w, v, dst)
		ADDQ(U8(8*parts), src)
	})
	finish()
}

// leaf16ByBytes is leaf16 for AVX2, whose eight vectors would hold only seven stages. It does those
// in lanes of 8 bits, with two functions in alternate lanes. The eighth stage joins them, and widens.
func leaf16ByBytes(w width) {
	const signature = "func(dst *int16, src *uint64, leaves int, tables *[2][256][16]int8, signs *[3][32]int8)"
	function("leaf16"+w.name, signature)
	dst := arg("dst")
	src := arg("src")
	leaves := arg("leaves")
	tables := arg("tables")
	signs := arg("signs")
	byHalf := w.load(at(signs, 0))
	byParity := w.load(at(signs, 32))
	ones := w.load(at(signs, 64))

	// interleave returns the spectra of two bytes of the source, in the even and the odd lanes of both halves.
	interleave := func(even, odd int) VecVirtual {
		spectra := []VecVirtual{w.reg(), w.reg()}
		for parity, place := range []int{even, odd} {
			index := GP64()
			MOVBQZX(at(src, place), index)
			ADDQ(index, index)
			VBROADCASTI128(Mem{Base: tables, Index: index, Scale: 8, Disp: parity * 256 * 16}, spectra[parity])
		}
		VPOR(spectra[1], spectra[0], spectra[0])
		return spectra[0]
	}

	repeat("leaf", leaves, func() {
		v := make([]VecVirtual, 8)
		for i := range v {
			v[i] = interleave(4*i, 4*i+2)
			second := interleave(4*i+1, 4*i+3)
			VPSIGNB(byHalf, second, second)
			VPADDB(second, v[i], v[i])
		}
		butterflies(w, v, VPADDB, VPSUBB)

		for i := range v {
			sum := w.reg()
			VPMADDUBSW(v[i], ones, sum)
			w.move(sum, at(dst, 2*i*w.bytes))

			VPSIGNB(byParity, v[i], v[i])
			VPMADDUBSW(v[i], ones, v[i])
			w.move(v[i], at(dst, (2*i+1)*w.bytes))
		}
		ADDQ(U32(2*len(v)*w.bytes), dst)
		ADDQ(U8(4*len(v)), src)
	})
	finish()
}

// leaf32 transforms runs of eight vectors in place. Within a vector, a stage
// adds each lane's partner to the lane, negated if it is the upper of the pair.
func leaf32(w width) {
	function("leaf32"+w.name, "func(data *int32, leaves int, signs *[4][16]int32)")
	data := arg("data")
	leaves := arg("leaves")
	signs := arg("signs")

	// Stage s pairs each lane with the one that is 2^s lanes away.
	partner := []func(x, y Op){
		func(x, y Op) { VPSHUFD(U8(swapNeighbours), x, y) },
		func(x, y Op) { VPSHUFD(U8(swapHalves), x, y) },
		func(x, y Op) { VPERMQ(U8(swapHalves), x, y) },
	}
	var upper []OpmaskVirtual
	if w.wide() {
		partner = append(partner, func(x, y Op) { VSHUFI64X2(U8(swapHalves), x, x, y) })
		for s := range partner {
			upper = append(upper, K())
			VPMOVD2M(w.load(at(signs, 64*s)), upper[s])
		}
	}

	repeat("leaf", leaves, func() {
		v := make([]VecVirtual, 8)
		for i := range v {
			v[i] = w.load(at(data, i*w.bytes))
			for s, shuffle := range partner {
				x := v[i]
				y := w.reg()
				sum := w.reg()
				shuffle(x, y)
				if w.wide() {
					VPADDD(x, y, sum)
					VPSUBD(x, y, upper[s], sum)
				} else {
					VPSIGND(at(signs, 64*s), x, sum)
					VPADDD(y, sum, sum)
				}
				v[i] = sum
			}
		}
		butterflies(w, v, VPADDD, VPSUBD)
		storeAll(w, v, data)
	})
	finish()
}

// pass joins radix neighbouring transforms of stride bytes each into one.
func pass(w width, kind string, laneBits, radix int, add, sub binary) {
	name := fmt.Sprintf("%s%dx%d%s", kind, laneBits, radix, w.name)
	function(name, fmt.Sprintf("func(data *int%d, stride int)", laneBits))
	eachColumn(w, radix, func(v []VecVirtual, places []Mem) {
		butterflies(w, v, add, sub)
		for i := range v {
			w.move(v[i], places[i])
		}
	})
	finish()
}

// joinedPeak is peak16 after a pass of radix 8, but it stores nothing. It needs
// no last stage, because the larger of |a + b| and |a − b| is |a| + |b|.
func joinedPeak(w width, kind string, add, sub, addUnsigned binary) {
	function(kind+"16"+w.name, "func(data *int16, stride int, out *[8]uint16)")
	top := []VecVirtual{w.zero(), w.zero()}
	eachColumn(w, 8, func(v []VecVirtual, _ []Mem) {
		low := v[:4]
		high := v[4:]
		butterflies(w, low, add, sub)
		butterflies(w, high, add, sub)
		for i := range low {
			VPABSW(low[i], low[i])
			VPABSW(high[i], high[i])
			addUnsigned(high[i], low[i], low[i])
			VPMAXUW(low[i], top[i%2], top[i%2])
		}
	})
	VPMAXUW(top[1], top[0], top[0])
	VMOVDQU(w.reduce(top[0], VPMAXUW), at(arg("out"), 0))
	finish()
}

// eachColumn emits a loop over the arguments data and stride. It gives body a vector
// from each of radix neighbouring parts of stride bytes, and the places that they came from.
func eachColumn(w width, radix int, body func(v []VecVirtual, places []Mem)) {
	data := arg("data")
	stride := arg("stride")
	count := GP64()
	triple := GP64()
	upper := GP64()

	// A column is one vector wide.
	log2Bytes := bits.TrailingZeros(uint(w.bytes))
	MOVQ(stride, count)
	SHRQ(U8(log2Bytes), count)

	// An address can scale the stride by 1, 2 or 4, so two bases and its triple reach all eight parts.
	LEAQ(Mem{Base: stride, Index: stride, Scale: 2}, triple)
	LEAQ(Mem{Base: data, Index: stride, Scale: 4}, upper)
	var part []Mem
	for _, base := range []Register{data, upper} {
		part = append(part,
			Mem{Base: base},
			Mem{Base: base, Index: stride, Scale: 1},
			Mem{Base: base, Index: stride, Scale: 2},
			Mem{Base: base, Index: triple, Scale: 1},
		)
	}

	repeat("column", count, func() {
		v := make([]VecVirtual, radix)
		for i := range v {
			v[i] = w.load(part[i])
		}
		body(v, part)
		ADDQ(U8(w.bytes), data)
		ADDQ(U8(w.bytes), upper)
	})
}

// peak16 leaves eight values in out, of which the largest is the largest magnitude in data.
func peak16(w width) {
	function("peak16"+w.name, "func(data *int16, runs int, out *[8]uint16)")
	top := largest(w, arg("data"), arg("runs"), VPABSW, VPMAXUW)
	VMOVDQU(top, at(arg("out"), 0))
	finish()
}

// widen doubles 16-bit values into 32-bit lanes.
func widen(w width) {
	function("widen"+w.name, "func(dst *int32, src *int16, vectors int)")
	dst := arg("dst")
	src := arg("src")
	repeat("vector", arg("vectors"), func() {
		v := w.reg()
		VPMOVSXWD(at(src, 0), v)
		VPADDD(v, v, v)
		storeAll(w, []VecVirtual{v}, dst)
		ADDQ(U8(w.bytes/2), src)
	})
	finish()
}

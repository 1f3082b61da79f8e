package wht

import (
	"math"
	"math/bits"
	"slices"
	"unsafe"

	"golang.org/x/sys/cpu"
)

// This is the plain Go transform of a truth table. It does six stages with eight lanes in a word, and the
// others with four. The lanes hold W/2 and cannot saturate, so no pass is begun unless its sums are sure to fit.

const (
	// leafInputs is the number of inputs that are transformed at once, and leafWords the words that they give.
	leafInputs = 1 << 9
	leafWords  = leafInputs / 4
	// leafBias leaves no lane of 8 bits negative, since |W/2| is at most 32 with six variables.
	leafBias = 32

	// eachByte and eachLane have a 1 in each lane of 8 and of 16 bits.
	eachByte = 0x0101010101010101
	eachLane = 0x0001000100010001
	// laneSigns has the top bit of each lane of 16 bits.
	laneSigns = eachLane << 15
)

// packedSpectra holds W/2 for each function of three variables, in lanes of 8 bits.
// The bits of a lane's index are those of a in reverse. So each time that a word is widened,
// its even lanes give the first half of its coefficients, and its odd lanes the second.
var packedSpectra = func() (spectra [256]uint64) {
	// These are the truth tables of a·x, for each a. W(a)/2 is 4 less a function's distance from that.
	linears := [8]int{0x00, 0xaa, 0xcc, 0x66, 0xf0, 0x5a, 0x3c, 0x96}
	for f := range spectra {
		for a, linear := range linears {
			half := 4 - bits.OnesCount(uint(f^linear))
			lane := bits.Reverse8(uint8(a)) >> 5
			spectra[f] += uint64(half) << (8 * lane)
		}
	}
	return spectra
}()

// packedHalves sets words to W/2, in lanes of 16 bits, for the function at the start of table.
// It returns a bound on their magnitudes. It gives up, and fits is false, if a lane might overflow.
func packedHalves(words, table []uint64) (bound int, fits bool) {
	if len(words) <= cachedWords {
		cachedHalves(words, table)
		inputs := 4 * len(words)
		return inputs / 2, true
	}

	join, length := lastPass(len(words))
	var storage [8][]uint64
	parts := slices.AppendSeq(storage[:0], slices.Chunk(words, length))

	// A look at all parts now spares the later passes another.
	bound, fits = beginParts(parts, table, 0)
	if fits {
		join(words)
	}
	return bound, fits
}

// beginParts is packedHalves on each part of a function. The bound is that after the parts are joined.
// If it is too high, the parts are looked at until it has fallen to goal.
func beginParts(parts [][]uint64, table []uint64, goal int) (bound int, fits bool) {
	// Each coefficient is a signed sum of one from each part.
	var bounds [8]int
	for i, words := range parts {
		inputs := 4 * len(words)
		bounds[i], fits = packedHalves(words, table[i*inputs/64:])
		if !fits {
			return 0, false
		}
		bound += bounds[i]
	}
	if bound <= math.MaxInt16 {
		return bound, true
	}

	// Most functions stay far below their bounds, so what a look at a part shows takes the place of its bound.
	for i, words := range parts {
		if bound > goal {
			bound += packedBound(words) - bounds[i]
		}
	}
	return bound, bound <= math.MaxInt16
}

// cachedHalves is packedHalves for a function that is too small to overflow a lane.
func cachedHalves(words, table []uint64) {
	leaves := len(words) / leafWords
	var bytes [8][8]uint64
	for i := range leaves {
		in := (*[8]uint64)(table[8*i:])
		for j := range in {
			sixStages(&bytes[j], &in[j], leafBias*eachByte)
		}
		widenAndJoin((*[leafWords]uint64)(words[i*leafWords:]), &bytes)
	}
	joinAll(words, leafWords)

	// All words of the table had the same bias, so it has added up in the first 64 lanes, and cancelled in the others.
	bias := uint64(8*leaves) * leafBias * eachLane
	for i := range 64 / 4 {
		words[i] -= bias
	}
}

// sixStages transforms one word of a table into lanes of 8 bits, with a bias added.
// The bias is an argument, because the compiler would add a constant eight times over.
func sixStages(out *[8]uint64, word *uint64, bias uint64) {
	// Loading a byte is cheaper than shifting it out of its word.
	in := (*[8]byte)(unsafe.Pointer(word))
	spectrum := func(place int) uint64 {
		if cpu.IsBigEndian {
			place = 7 - place
		}
		return packedSpectra[in[place]]
	}

	// What is added to the first input of a transform is added to every output.
	a, b, c, d := twoStages(spectrum(0)+bias, spectrum(1), spectrum(2), spectrum(3))
	e, f, g, h := twoStages(spectrum(4), spectrum(5), spectrum(6), spectrum(7))
	out[0], out[4] = butterfly(a, e)
	out[1], out[5] = butterfly(b, f)
	out[2], out[6] = butterfly(c, g)
	out[3], out[7] = butterfly(d, h)
}

// widenAndJoin joins eight transforms in lanes of 8 bits, none of which is negative, into one in lanes of 16.
func widenAndJoin(words *[leafWords]uint64, in *[8][8]uint64) {
	// Each word of an input gives two of an output. They are made in turn, so that eight values are live at a time.
	out := (*[8][8][2]uint64)(unsafe.Pointer(words))
	for i := range 8 {
		a, b, c, d := twoStages(evenBytes(in[0][i]), evenBytes(in[1][i]), evenBytes(in[2][i]), evenBytes(in[3][i]))
		e, f, g, h := twoStages(evenBytes(in[4][i]), evenBytes(in[5][i]), evenBytes(in[6][i]), evenBytes(in[7][i]))
		out[0][i][0], out[4][i][0] = butterfly(a, e)
		out[1][i][0], out[5][i][0] = butterfly(b, f)
		out[2][i][0], out[6][i][0] = butterfly(c, g)
		out[3][i][0], out[7][i][0] = butterfly(d, h)

		a, b, c, d = twoStages(oddBytes(in[0][i]), oddBytes(in[1][i]), oddBytes(in[2][i]), oddBytes(in[3][i]))
		e, f, g, h = twoStages(oddBytes(in[4][i]), oddBytes(in[5][i]), oddBytes(in[6][i]), oddBytes(in[7][i]))
		out[0][i][1], out[4][i][1] = butterfly(a, e)
		out[1][i][1], out[5][i][1] = butterfly(b, f)
		out[2][i][1], out[6][i][1] = butterfly(c, g)
		out[3][i][1], out[7][i][1] = butterfly(d, h)
	}
}

func evenBytes(word uint64) uint64 { return word & (0xff * eachLane) }

func oddBytes(word uint64) uint64 { return evenBytes(word >> 8) }

package main

import "fmt"

// slicedKernels writes the kernels on bit-sliced words. A step of a row is 8 words, which is four vectors.
func slicedKernels(f *file) {
	slicedAdd(f)
	slicedKeep(f)
	slicedRuns(f)
	slicedButterflies(f, 4)
	slicedButterflies(f, 8)
	slicedTranspose(f)
}

const stepVectors = 4

func slicedAdd(f *file) {
	k := f.function("add", "(dst *uint64, src *uint64, steps int)")
	dst := k.arg("dst")
	src := k.arg("src")
	k.repeat("step", k.arg("steps"), func() {
		sum := k.load(dst, 0, stepVectors)
		k.addRow(sum, k.take(src, stepVectors))
		k.put(dst, sum)
	})
	k.finish()
}

// slicedKeep clears each word whose bit is not set in marks. count is the number of words in marks.
func slicedKeep(f *file) {
	k := f.function("keep", "(words *uint64, marks *uint64, count int)")
	words := k.arg("words")
	marks := k.arg("marks")

	// The two lanes of ownBits[i] have the bits of the words 2i and 2i + 1, among 16 words.
	bit := k.register()
	ownBits := k.vectors(8)
	for word := range 16 {
		k.emit("MOVD $%d, %v", 1<<word, bit)
		k.emit("VMOV %v, V%d.D[%d]", bit, ownBits[word/2], word%2)
	}

	mark := k.vector()
	ifKept := k.vector()
	k.repeat("mark", k.arg("count"), func() {
		k.emit("VLD1R.P 8(%v), [%s]", marks, bits64.inGo(mark))
		for quarter := range 4 {
			if quarter > 0 {
				k.shiftRight(bits64, mark, mark, 16)
			}
			values := k.load(words, 0, len(ownBits))
			for i, v := range values {
				k.binary(shareABit, bits64, ifKept, mark, ownBits[i])
				k.binary(and, bits8, v, v, ifKept)
			}
			k.put(words, values)
		}
	})
	k.finish()
}

// mobiusAcross does the Möbius transform across rows of vectors. Their number is a power of two.
func (k *kernel) mobiusAcross(rows [][]vector) {
	for bit := 1; bit < len(rows); bit *= 2 {
		for i := range rows {
			if i&bit != 0 {
				k.addRow(rows[i], rows[i-bit])
			}
		}
	}
}

// slicedRuns transforms runs of 32 words: one variable within each vector, and four across 16 vectors.
func slicedRuns(f *file) {
	k := f.function("transformRuns", "(words *uint64, runs int)")
	words := k.arg("words")
	zero := k.zeros(1)[0]
	movedUp := k.vector()

	k.repeat("run", k.arg("runs"), func() {
		run := k.load(words, 0, 16)
		var rows [][]vector
		for _, v := range run {
			k.binary(evenLanes, bits64, movedUp, zero, v)
			k.binary(xor, bits8, v, v, movedUp)
			rows = append(rows, []vector{v})
		}
		k.mobiusAcross(rows)
		k.put(words, run)
	})
	k.finish()
}

// slicedButterflies does the Möbius transform across so many rows, which begin stride words apart.
func slicedButterflies(f *file, count int) {
	k := f.function(fmt.Sprintf("butterflies%d", count), "(words *uint64, stride int, steps int)")
	stride := k.arg("stride")
	places := []register{k.arg("words")}
	for i := 1; i < count; i++ {
		places = append(places, k.register())
		k.emit("ADD %v<<3, %v, %v", stride, places[i-1], places[i])
	}

	k.repeat("step", k.arg("steps"), func() {
		for range stepVectors / 2 {
			// The first row stays as it is.
			rows := [][]vector{k.take(places[0], 2)}
			for _, place := range places[1:] {
				rows = append(rows, k.load(place, 0, 2))
			}
			k.mobiusAcross(rows)
			for i := 1; i < count; i++ {
				k.put(places[i], rows[i])
			}
			k.free(rows[0]...)
		}
	})
	k.finish()
}

// slicedTranspose exchanges the off-diagonal quarters of the squares of side 64 to 2, in two passes over a tile.
func slicedTranspose(f *file) {
	k := f.function("transpose", "(tile *uint64)")
	k.exchangePass(8, rowBytes)
	k.exchangePass(1, 8*rowBytes)
	k.finish()
}

// exchangePass takes the rows in eight groups, which begin advance bytes apart. A group's eight
// rows lie least rows apart, so it can exchange the quarters whose side is 1, 2 or 4 times that.
func (k *kernel) exchangePass(least, advance int) {
	// masks[level] marks the first half of each two sides.
	var masks []vector
	for side := least; side < 8*least; side *= 2 {
		masks = append(masks, k.constant(^uint64(0)/(1<<side+1)))
	}

	scratch := k.register()
	group := k.arg("tile")
	left := k.register()
	k.emit("MOVD $8, %v", left)
	k.repeat(fmt.Sprintf("group%d", least), left, func() {
		for offset := 0; offset < rowBytes; offset += 2 * vectorBytes {
			var rows [8][]vector
			for i := range rows {
				k.emit("ADD $%d, %v, %v", i*least*rowBytes, group, scratch)
				rows[i] = k.load(scratch, offset, 2)
			}
			for level, mask := range masks {
				for i := range rows {
					if bit := 1 << level; i&bit == 0 {
						k.exchange(rows[i], rows[i+bit], mask, least<<level)
					}
				}
			}
			for i, row := range rows {
				k.emit("ADD $%d, %v, %v", i*least*rowBytes, group, scratch)
				k.store(scratch, offset, row)
				k.free(row...)
			}
		}
		k.emit("ADD $%d, %v", advance, group)
	})
	k.free(masks...)
}

// exchange swaps the marked bits of the lower row with the bits of the upper that lie side places above them.
func (k *kernel) exchange(upper, lower []vector, mask vector, side int) {
	down := k.vector()
	up := k.vector()
	for i := range upper {
		k.shiftRight(bits64, down, upper[i], side)
		k.shiftLeft(bits64, up, lower[i], side)
		k.binary(copyMarked, bits8, lower[i], down, mask)
		k.binary(copyUnmarked, bits8, upper[i], up, mask)
	}
	k.free(down, up)
}

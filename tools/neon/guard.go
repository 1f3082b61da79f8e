package main

// guardKernels writes clearAt, which adds chosen to each function whose dot product with values is 1.
// A block has a slice for each word, with that word of each of its eight functions.
func guardKernels(f *file) {
	const sliceVectors = 4

	k := f.function("clearAt", "(blocks *[8]uint64, count int, chosen *uint64, values *uint64, words int)")
	block := k.arg("blocks")
	chosen := k.arg("chosen")
	values := k.arg("values")
	words := k.arg("words")
	slice := k.register()
	next := k.register()
	left := k.register()
	word := k.vector()
	scratch := k.vector()

	// sweep emits body for each slice of the block, with the list's word for it in both lanes of word.
	// body must move slice on.
	sweep := func(label string, list register, body func()) {
		k.emit("MOVD %v, %v", block, slice)
		k.emit("MOVD %v, %v", list, next)
		k.emit("MOVD %v, %v", words, left)
		k.repeat(label, left, func() {
			k.emit("VLD1R.P 8(%v), [%s]", next, bits64.inGo(word))
			body()
		})
	}

	k.repeat("block", k.arg("count"), func() {
		sums := k.zeros(sliceVectors)
		sweep("dot", values, func() {
			for i, v := range k.take(slice, sliceVectors) {
				k.binary(and, bits8, v, v, word)
				k.binary(xor, bits8, sums[i], sums[i], v)
			}
		})

		// Each sum becomes a mask: its parity gathers in its top bit, which then fills the lane.
		for _, sum := range sums {
			for shift := 32; shift > 0; shift /= 2 {
				k.shiftLeft(bits64, scratch, sum, shift)
				k.binary(xor, bits8, sum, sum, scratch)
			}
			k.spreadSign(bits64, sum)
		}

		sweep("add", chosen, func() {
			functions := k.load(slice, 0, sliceVectors)
			for i, v := range functions {
				k.binary(and, bits8, scratch, sums[i], word)
				k.binary(xor, bits8, v, v, scratch)
			}
			k.put(slice, functions)
		})
		k.emit("MOVD %v, %v", slice, block)
	})
	k.finish()
}

package main

import "math/bits"

const (
	// A row of a block is 512 bits.
	rowVectors = 4
	rowBytes   = rowVectors * vectorBytes

	// nibbles is the number of nibbles in a word.
	nibbles = 16
	// valueBytes is the distance between the sums for two values of one nibble. The sums of all
	// nibbles for one value lie together, since a load's constant offset must stay below 1024.
	valueBytes = nibbles * rowBytes
)

// productKernels writes the method of the Four Russians for one word of depth: it
// tabulates the sums of each four of b's 64 rows, and looks up a's nibbles.
func productKernels(f *file) {
	k := f.function("mulAdd", "(c *uint64, a *uint64, b *uint64, rows int, tables *[2048]uint64)")
	k.tabulate()

	c := k.arg("c")
	a := k.arg("a")
	tables := k.arg("tables")
	word := k.register()
	entry := k.register()
	k.repeat("row", k.arg("rows"), func() {
		k.emit("MOVD.P %d(%v), %v", rowBytes, a, word)
		k.emit("CBZ %v, next", word)

		sum := k.load(c, 0, rowVectors)
		for nibble := range nibbles {
			k.emit("UBFX $%d, %v, $4, %v", 4*nibble, word, entry)
			k.emit("ADD %v<<%d, %v, %v", entry, bits.TrailingZeros(valueBytes), tables, entry)
			row := k.load(entry, nibble*rowBytes, rowVectors)
			k.addRow(sum, row)
			k.free(row...)
		}
		k.store(c, 0, sum)

		k.label("next")
		k.emit("ADD $%d, %v", rowBytes, c)
	})
	k.finish()
}

// tabulate stores, for each nibble and each of its values, the sum of the rows of b that the value selects.
func (k *kernel) tabulate() {
	b := k.arg("b")
	table := k.arg("tables")
	entry := k.register()
	left := k.register()

	k.emit("MOVD $%d, %v", nibbles, left)
	k.repeat("nibble", left, func() {
		rows := k.take(b, 4*rowVectors)
		sum := k.zeros(rowVectors)
		k.store(table, 0, sum)

		// The sums are made in Gray order, so that each adds one row to the last.
		for i := 1; i < 16; i++ {
			row := bits.TrailingZeros(uint(i))
			gray := i ^ (i >> 1)
			k.addRow(sum, rows[row*rowVectors:])
			k.emit("MOVD $%d, %v", gray*valueBytes, entry)
			k.emit("ADD %v, %v", table, entry)
			k.store(entry, 0, sum)
		}

		k.emit("ADD $%d, %v", rowBytes, table)
		k.free(rows...)
		k.free(sum...)
	})
}

package main

import "fmt"

// stripColumns is the number of 32-bit cells in a row of a folded table's strip.
const stripColumns = 16

func foldKernels(f *file) {
	for _, radix := range []int{2, 4, 8} {
		joinRuns(f, radix)
	}
	transposeSquares(f)
	markBelow(f)
}

// joinRuns joins each group of radix neighbouring transforms into one. dst may be src.
func joinRuns(f *file, radix int) {
	k := f.function(fmt.Sprintf("join%d", radix), "(dst *int32, src *int32, runBytes int, groups int)")
	dst := k.arg("dst")
	src := k.arg("src")
	run := k.arg("runBytes")
	otherRuns := k.register()
	left := k.register()
	place := k.register()

	// walk visits two vectors in each run of a group, and then moves first past those of its own run.
	walk := func(first register, visit func(i int, at register)) {
		at := first
		visit(0, at)
		for i := 1; i < radix; i++ {
			k.emit("ADD %v, %v, %v", run, at, place)
			at = place
			visit(i, at)
		}
		k.emit("ADD $%d, %v", 2*vectorBytes, first)
	}

	k.emit("MOVD $%d, %v", radix-1, otherRuns)
	k.emit("MUL %v, %v", run, otherRuns)
	k.repeat("group", k.arg("groups"), func() {
		k.emit("LSR $%d, %v, %v", log2PairBytes, run, left)
		k.repeat("column", left, func() {
			var v []vector
			walk(src, func(_ int, at register) { v = append(v, k.load(at, 0, 2)...) })
			k.butterflies(wide, v, 2)
			walk(dst, func(i int, at register) { k.store(at, 0, v[2*i:][:2]) })
		})
		k.emit("ADD %v, %v", otherRuns, src)
		k.emit("ADD %v, %v", otherRuns, dst)
	})
	k.finish()
}

// transposeSquares copies squares of 16 by 16 cells, whose rows lie at the given offsets, and transposes them.
func transposeSquares(f *file) {
	k := f.function("transpose", "(dst *int32, dstRows *uint32, src *int32, srcRows *uint32, squares int)")
	dst := k.arg("dst")
	dstRows := k.arg("dstRows")
	src := k.arg("src")
	srcRows := k.arg("srcRows")
	place := k.register()
	findRow := func(strip, rows register, row int) {
		k.emit("MOVWU %d(%v), %v", 4*row, rows, place)
		k.emit("ADD %v<<2, %v, %v", place, strip, place)
	}

	// The work goes by tiles of 8 by 8 cells, so a row of a tile is two vectors.
	const side = 8
	k.repeat("square", k.arg("squares"), func() {
		for column := 0; column < stripColumns; column += side {
			for row := 0; row < stripColumns; row += side {
				var left, right []vector
				for i := range side {
					findRow(src, srcRows, row+i)
					halves := k.load(place, 4*column, 2)
					left = append(left, halves[0])
					right = append(right, halves[1])
				}

				// The tile's upper quarters become the left halves of its new rows.
				newLeft := append(k.transposeFour(left[:4]), k.transposeFour(right[:4])...)
				newRight := append(k.transposeFour(left[4:]), k.transposeFour(right[4:])...)
				for i := range side {
					findRow(dst, dstRows, column+i)
					k.store(place, 4*row, []vector{newLeft[i], newRight[i]})
					k.free(newLeft[i], newRight[i])
				}
			}
		}
		k.emit("ADD $%d, %v", 4*stripColumns, srcRows)
		k.emit("ADD $%d, %v", 4*stripColumns, dstRows)
	})
	k.finish()
}

// transposeFour returns the columns of four rows, which they replace. A cell has an index of four
// bits. To part the even cells from the odd ones rotates it, so two rounds exchange its halves.
func (k *kernel) transposeFour(rows []vector) []vector {
	for range 2 {
		firstEven, firstOdd := k.part(rows[0], rows[1])
		secondEven, secondOdd := k.part(rows[2], rows[3])
		rows = []vector{firstEven, secondEven, firstOdd, secondOdd}
	}
	return rows
}

// markBelow writes one bit for each cell, 64 to a word: whether the cell, XORed with flip, is below the limit.
func markBelow(f *file) {
	k := f.function("markBelow", "(marks *uint64, words int, cells *int32, flip int, limit int)")
	marks := k.arg("marks")
	cells := k.arg("cells")
	flip := k.broadcast(bits32, k.arg("flip"))
	limit := k.broadcast(bits32, k.arg("limit"))
	ownBit := k.ownBits()

	k.repeat("word", k.arg("words"), func() {
		below := k.take(cells, 16)
		for _, v := range below {
			k.binary(xor, bits8, v, v, flip)
			k.binary(greater, bits32, v, limit, v)
		}

		// Each answer shrinks to a byte, and keeps only its own bit.
		below = k.halve(evenLanes, bits16, below)
		below = k.halve(evenLanes, bits8, below)
		for _, v := range below {
			k.binary(and, bits8, v, v, ownBit)
		}

		// Three sums of neighbours gather each eight bytes into one.
		below = k.halve(addNeighbours, bits8, below)
		word := k.halve(addNeighbours, bits8, below)[0]
		k.binary(addNeighbours, bits8, word, word, word)
		k.emit("FMOVD.P F%d, 8(%v)", word, marks)
	})
	k.finish()
}

// halve applies an operation to each two neighbouring vectors, and returns the results.
func (k *kernel) halve(op operation, s shape, v []vector) []vector {
	var results []vector
	for i := 0; i < len(v); i += 2 {
		k.binary(op, s, v[i], v[i], v[i+1])
		results = append(results, v[i])
	}
	return results
}

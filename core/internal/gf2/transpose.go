package gf2

// Transpose exchanges bit j of word i with bit i of word j.
func Transpose(square *[64]uint64) {
	// Each stage exchanges one bit of a word's index with the same bit of the place within a word.
	// Three stages are done at a time, on eight words that stay in registers.
	for i := range 8 {
		w := square[i:][:57]
		a, b, c, d, e, f, g, h := w[0], w[8], w[16], w[24], w[32], w[40], w[48], w[56]
		a, e = exchange(a, e, 32)
		b, f = exchange(b, f, 32)
		c, g = exchange(c, g, 32)
		d, h = exchange(d, h, 32)
		a, c = exchange(a, c, 16)
		b, d = exchange(b, d, 16)
		e, g = exchange(e, g, 16)
		f, h = exchange(f, h, 16)
		w[0], w[8] = exchange(a, b, 8)
		w[16], w[24] = exchange(c, d, 8)
		w[32], w[40] = exchange(e, f, 8)
		w[48], w[56] = exchange(g, h, 8)
	}
	for i := range 8 {
		w := square[8*i:][:8]
		a, e := exchange(w[0], w[4], 4)
		b, f := exchange(w[1], w[5], 4)
		c, g := exchange(w[2], w[6], 4)
		d, h := exchange(w[3], w[7], 4)
		a, c = exchange(a, c, 2)
		b, d = exchange(b, d, 2)
		e, g = exchange(e, g, 2)
		f, h = exchange(f, h, 2)
		w[0], w[1] = exchange(a, b, 1)
		w[2], w[3] = exchange(c, d, 1)
		w[4], w[5] = exchange(e, f, 1)
		w[6], w[7] = exchange(g, h, 1)
	}
}

// exchange cuts two words into fields of a width that is a power of two, and exchanges
// the odd fields of the first with the even fields of the second.
func exchange(first, second uint64, width uint) (uint64, uint64) {
	evenFields := ^uint64(0) / (1<<width + 1)
	difference := (first>>width ^ second) & evenFields
	return first ^ difference<<width, second ^ difference
}

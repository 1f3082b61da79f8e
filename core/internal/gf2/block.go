// Package gf2 solves large homogeneous linear systems over GF(2).
package gf2

import "sync"

const (
	// Side is the number of rows and of columns in a block.
	Side = 512
	// words is the number of words in a row.
	words = Side / 64
	// strip is the number of rows that a kernel takes at a time.
	strip = 16
	// blockBytes is the size of a block in memory.
	blockBytes = Side * Side / 8
)

// A Row is Side bits. Bit i is bit i%64 of word i/64.
type Row [words]uint64

// Add adds s to r.
func (r *Row) Add(s *Row) {
	for i := range r {
		r[i] ^= s[i]
	}
}

// Or sets bits at, at+1, … of r where x has bits 0, 1, …. They must fit in r.
func (r *Row) Or(at int, x uint64) {
	word := at >> 6
	shift := uint(at & 63)
	r[word] |= x << shift
	if spill := x >> (64 - shift); spill != 0 {
		r[word+1] |= spill
	}
}

// A block is a square bit matrix. A nil *block stands for the zero matrix,
// and products skip it.
type block [Side]Row

// blocks holds released blocks, with their old contents. Each batch makes and drops many.
var blocks sync.Pool

// newBlock returns a zero block.
func newBlock() *block {
	if b, ok := blocks.Get().(*block); ok {
		*b = block{}
		return b
	}
	return new(block)
}

// need returns *b, after making it a zero block if it was nil.
func need(b **block) *block {
	if *b == nil {
		*b = newBlock()
	}
	return *b
}

// release recycles the blocks, and leaves nil in their places.
func release(list []*block) {
	for i, b := range list {
		if b != nil {
			blocks.Put(b)
			list[i] = nil
		}
	}
}

// copyRow copies between blocks that may be nil. Rows are taken modulo Side.
func copyRow(dst **block, to int, src *block, from int) {
	switch {
	case src != nil:
		need(dst)[to%Side] = src[from%Side]
	case *dst != nil:
		(*dst)[to%Side] = Row{}
	}
}

// A span is the range of indices from..to−1.
type span struct{ from, to int }

// oneWord returns the span of word w alone.
func oneWord(w int) span { return span{from: w, to: w + 1} }

// wordsFor returns the span of the words that hold the first count bits of a row.
func wordsFor(count int) span { return span{from: 0, to: min(words, (count+63)/64)} }

// A multiplier is the working space of one goroutine's products.
type multiplier struct {
	// space holds the right factor, as tables of sums or as GFNI's 8 × 8 tiles.
	space *block
	// left holds one strip of the left factor, in the order that the GFNI kernel reads.
	left *[128]uint64
}

var multipliers = sync.Pool{
	New: func() any { return &multiplier{space: new(block), left: new([128]uint64)} },
}

// mulAdd adds a·b to c on the given rows, widened to whole strips. It reads only
// the words of a's rows that depth gives, and the rows of b that they select.
// c may be a if depth is one word.
func (m *multiplier) mulAdd(c, a, b *block, rows, depth span) {
	rows.from &^= strip - 1
	rows.to = (rows.to + strip - 1) &^ (strip - 1)
	if rows.from < rows.to && depth.from < depth.to {
		m.kernel(c, a, b, rows, depth)
	}
}

// mulAddGo is the method of the Four Russians: for each word of depth it
// tabulates the sums of each four rows of b, and looks up the nibbles of a.
func (m *multiplier) mulAddGo(c, a, b *block, rows, depth span) {
	tables := m.space
	for w := depth.from; w < depth.to; w++ {
		tabulate(tables, b, w)

		for i := rows.from; i < rows.to; i++ {
			// The row's eight words are separate variables, so that they stay in registers.
			r := &c[i]
			r0, r1, r2, r3, r4, r5, r6, r7 := r[0], r[1], r[2], r[3], r[4], r[5], r[6], r[7]

			var table uint64
			for x := a[i][w]; x != 0; x >>= 4 {
				// The remainder changes nothing, but it spares a bounds check.
				sum := &tables[(table|x&15)%Side]
				r0 ^= sum[0]
				r1 ^= sum[1]
				r2 ^= sum[2]
				r3 ^= sum[3]
				r4 ^= sum[4]
				r5 ^= sum[5]
				r6 ^= sum[6]
				r7 ^= sum[7]
				table += 16
			}
			r[0], r[1], r[2], r[3], r[4], r[5], r[6], r[7] = r0, r1, r2, r3, r4, r5, r6, r7
		}
	}
}

// tabulate sets row 16·i + v of tables to the sum of the rows of b that the value v
// selects in nibble i of word w.
func tabulate(tables, b *block, w int) {
	for nibble := range 16 {
		table := tables[16*nibble:][:16]
		table[0] = Row{}
		for k := range 4 {
			// The values with bit k are those without it, plus that bit's row.
			row := &b[64*w+4*nibble+k]
			bit := 1 << k
			for lower := range bit {
				sum := &table[bit+lower]
				*sum = table[lower]
				sum.Add(row)
			}
		}
	}
}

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

// A block is a square bit matrix. A nil *block stands for the zero matrix,
// and products skip it.
type block [Side]Row

var blocks sync.Pool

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

// A span is the range of indices from..to−1.
type span struct{ from, to int }

// A multiplier is the working space of one goroutine's products.
type multiplier struct {
	space *block // tables or tiles of the right factor
	left  *[128]uint64
}

var multipliers = sync.Pool{New: func() any { return &multiplier{new(block), new([128]uint64)} }}

// mulAdd adds a·b to c on the given rows, widened to whole strips. It reads
// only the given words of a's rows, and the rows of b that they select.
// c may be a if that is one word.
func (m *multiplier) mulAdd(c, a, b *block, rows, depth span) {
	rows = span{rows.from &^ (strip - 1), (rows.to + strip - 1) &^ (strip - 1)}
	if rows.from < rows.to && depth.from < depth.to {
		m.kernel(c, a, b, rows, depth)
	}
}

// mulAddGo is the method of the Four Russians: for each word of depth it
// tabulates the sums of each four rows of b, and looks up the nibbles of a.
func (m *multiplier) mulAddGo(c, a, b *block, rows, depth span) {
	tables := m.space
	for w := depth.from; w < depth.to; w++ {
		for t := range 16 {
			table := tables[16*t:][:16]
			table[0] = Row{}
			for k := range 4 {
				for i := range 1 << k {
					table[1<<k+i] = table[i]
					table[1<<k+i].Add(&b[64*w+4*t+k])
				}
			}
		}
		for i := rows.from; i < rows.to; i++ {
			r := &c[i]
			r0, r1, r2, r3, r4, r5, r6, r7 := r[0], r[1], r[2], r[3], r[4], r[5], r[6], r[7]
			for x, t := a[i][w], uint64(0); x != 0; x, t = x>>4, t+16 {
				s := &tables[(t|x&15)%Side]
				r0, r1, r2, r3, r4, r5, r6, r7 = r0^s[0], r1^s[1], r2^s[2], r3^s[3], r4^s[4], r5^s[5], r6^s[6], r7^s[7]
			}
			r[0], r[1], r[2], r[3], r[4], r[5], r[6], r[7] = r0, r1, r2, r3, r4, r5, r6, r7
		}
	}
}

// Add adds s to r.
func (r *Row) Add(s *Row) {
	for i := range r {
		r[i] ^= s[i]
	}
}

// Or sets bits at, at+1, … of r where x has bits 0, 1, …. They must fit in r.
func (r *Row) Or(at int, x uint64) {
	w, shift := at>>6, uint(at&63)
	r[w] |= x << shift
	if spill := x >> (64 - shift); spill != 0 {
		r[w+1] |= spill
	}
}

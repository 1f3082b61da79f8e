// Package gf2 solves large homogeneous linear systems over GF(2).
package gf2

import (
	"math"
	"math/bits"
	"slices"
	"sync"
)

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

// Add adds s to r. It is written out because the compiler unrolls no loop.
func (r *Row) Add(s *Row) {
	r[0] ^= s[0]
	r[1] ^= s[1]
	r[2] ^= s[2]
	r[3] ^= s[3]
	r[4] ^= s[4]
	r[5] ^= s[5]
	r[6] ^= s[6]
	r[7] ^= s[7]
}

// Ones is the row with every bit set.
var Ones = Row(slices.Repeat([]uint64{math.MaxUint64}, words))

// Mask clears the bits of r that s lacks.
func (r *Row) Mask(s *Row) {
	for i := range r {
		r[i] &= s[i]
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

// trim drops the rows at both ends of a span that are zero in the given words. b may be nil.
func (b *block) trim(rows, depth span) span {
	if b == nil {
		return span{}
	}
	isZero := func(row int) bool {
		var set uint64
		for _, word := range b[row][depth.from:depth.to] {
			set |= word
		}
		return set == 0
	}

	for rows.from < rows.to && isZero(rows.from) {
		rows.from++
	}
	for rows.from < rows.to && isZero(rows.to-1) {
		rows.to--
	}
	return rows
}

// A multiplier is the working space of one goroutine's products.
type multiplier struct {
	// space holds the right factor, as tables of sums or as GFNI's 8 × 8 tiles.
	space *block
	// left holds one strip of the left factor, in the order that the GFNI kernel reads.
	left *[128]uint64
	// spare is for the caller to build factors in. It keeps old contents.
	spare *block
}

var multipliers = sync.Pool{
	New: func() any { return &multiplier{space: new(block), left: new([128]uint64), spare: new(block)} },
}

// mulAdd adds a·b to c on the given rows, which it may widen to whole strips. It reads only
// the words of a's rows that depth gives, and the rows of b that they select.
// c may be a if depth is one word.
func (m *multiplier) mulAdd(c, a, b *block, rows, depth span) {
	rows = a.trim(rows, depth)
	if a.isSparse(rows, depth) {
		mulAddByBits(c, a, b, rows, depth)
		return
	}
	rows.from &^= strip - 1
	rows.to = (rows.to + strip - 1) &^ (strip - 1)
	m.kernel(c, a, b, rows, depth)
}

// fewBits is the most set bits, for each word of depth, that cost less one by one than a kernel's tables do.
const fewBits = 64

// isSparse reports whether the given part of b has few bits set.
func (b *block) isSparse(rows, depth span) bool {
	allowed := fewBits * (depth.to - depth.from)
	for i := rows.from; i < rows.to && allowed >= 0; i++ {
		for _, word := range b[i][depth.from:depth.to] {
			allowed -= bits.OnesCount64(word)
		}
	}
	return allowed >= 0
}

// mulAddByBits adds a row of b for each bit of a.
func mulAddByBits(c, a, b *block, rows, depth span) {
	for w := depth.from; w < depth.to; w++ {
		for i := rows.from; i < rows.to; i++ {
			for x := a[i][w]; x != 0; x &= x - 1 {
				c[i].Add(&b[64*w+bits.TrailingZeros64(x)])
			}
		}
	}
}

// mulAddGo is the method of the Four Russians: for each word of depth it
// tabulates the sums of each four rows of b, and looks up the nibbles of a.
func (m *multiplier) mulAddGo(c, a, b *block, rows, depth span) {
	low := (*halfTables)(m.space[:])
	high := (*halfTables)(m.space[len(low):])
	for w := depth.from; w < depth.to; w++ {
		low.tabulate(b[64*w:])
		high.tabulate(b[64*w+32:])
		for i := rows.from; i < rows.to; i++ {
			if x := a[i][w]; x != 0 {
				low.addTo(&c[i], uint32(x))
				high.addTo(&c[i], uint32(x>>32))
			}
		}
	}
}

// halfTables serves half a word. Row 16·i + v is the sum of the rows that the value v selects in nibble i.
type halfTables [8 * 16]Row

// tabulate makes the tables for the first 32 of the rows.
func (t *halfTables) tabulate(rows []Row) {
	for nibble := range 8 {
		table := (*[16]Row)(t[16*nibble:])
		selected := (*[4]Row)(rows[4*nibble:])
		for w := range words {
			// One word of all 16 sums comes from four values in registers.
			p, q, r, s := selected[0][w], selected[1][w], selected[2][w], selected[3][w]
			table[0][w], table[1][w], table[2][w], table[3][w] = 0, p, q, q^p
			table[4][w], table[5][w], table[6][w], table[7][w] = r, r^p, r^q, r^q^p
			table[8][w], table[9][w], table[10][w], table[11][w] = s, s^p, s^q, s^q^p
			s ^= r
			table[12][w], table[13][w], table[14][w], table[15][w] = s, s^p, s^q, s^q^p
		}
	}
}

// addTo adds the rows that x selects. It takes eight at once, so that each word of the sum is stored once.
func (t *halfTables) addTo(sum *Row, x uint32) {
	a := &t[x&15]
	b := &t[16:][x>>4&15]
	c := &t[32:][x>>8&15]
	d := &t[48:][x>>12&15]
	e := &t[64:][x>>16&15]
	f := &t[80:][x>>20&15]
	g := &t[96:][x>>24&15]
	h := &t[112:][x>>28]
	sum[0] ^= a[0] ^ b[0] ^ c[0] ^ d[0] ^ e[0] ^ f[0] ^ g[0] ^ h[0]
	sum[1] ^= a[1] ^ b[1] ^ c[1] ^ d[1] ^ e[1] ^ f[1] ^ g[1] ^ h[1]
	sum[2] ^= a[2] ^ b[2] ^ c[2] ^ d[2] ^ e[2] ^ f[2] ^ g[2] ^ h[2]
	sum[3] ^= a[3] ^ b[3] ^ c[3] ^ d[3] ^ e[3] ^ f[3] ^ g[3] ^ h[3]
	sum[4] ^= a[4] ^ b[4] ^ c[4] ^ d[4] ^ e[4] ^ f[4] ^ g[4] ^ h[4]
	sum[5] ^= a[5] ^ b[5] ^ c[5] ^ d[5] ^ e[5] ^ f[5] ^ g[5] ^ h[5]
	sum[6] ^= a[6] ^ b[6] ^ c[6] ^ d[6] ^ e[6] ^ f[6] ^ g[6] ^ h[6]
	sum[7] ^= a[7] ^ b[7] ^ c[7] ^ d[7] ^ e[7] ^ f[7] ^ g[7] ^ h[7]
}

package gf2

import (
	"math/bits"
	"slices"
)

// A batch is the elimination of up to Side equations, one panel of 64 at a time.
//
// Each panel picks pivot vectors and finds, for each of its equations, the sum
// of pivots that changes that equation alone within the panel. Bands apply the
// panels when the search for pivots reaches them, or else at the end, in parallel.
type batch struct {
	pivots []int // their rows
	// Row i of these is the residue, and the factors, of the sum for equation i.
	residue, factors *block
	panels           []int // the words in which pivots were found
}

// eliminate replaces the basis by one of the vectors whose residue is zero.
func (k *Kernel) eliminate() {
	m := multipliers.Get().(*multiplier)
	defer multipliers.Put(m)
	t := &batch{residue: newBlock(), factors: newBlock()}
	defer release([]*block{t.residue, t.factors})
	for w := 0; w < words && len(t.pivots) < k.Dimension(); w++ {
		k.findPanel(m, t, w)
	}
	column := len(k.eliminated)
	values := k.removePivots(m, t)
	depth := span{0, (len(t.pivots) + 63) / 64}
	k.eachBand(func(m *multiplier, b *band, rows span) {
		t.apply(m, b, rows)
		if b.factors != nil {
			b.grow(k.width())
			for j, v := range values {
				if v != nil {
					m.mulAdd(need(&b.values[j]), b.factors, v, rows, depth)
				}
			}
			b.appendFactors(column, len(t.pivots), rows)
		}
		b.endBatch()
	})
	release(values)
	if k.Dimension() == 0 {
		k.bands[k.head/Side].clear()
		k.first, k.eliminated = k.tail, k.eliminated[:0]
	}
}

// apply brings a band up to date with the panels found so far.
func (t *batch) apply(m *multiplier, b *band, rows span) {
	for ; b.residue != nil && b.panels < len(t.panels); b.panels++ {
		w := t.panels[b.panels]
		m.mulAdd(need(&b.factors), b.residue, t.factors, rows, span{w, w + 1})
		m.mulAdd(b.residue, b.residue, t.residue, rows, span{w, w + 1})
	}
}

// An echelon is a reduced basis of 64-bit words.
type echelon struct {
	leading uint64
	// word[i] has leading bit i, and is the sum of the inserted words that sum[i] selects.
	word, sum [64]uint64
	rank      int
}

// insert adds x to the basis, unless it is in the span.
func (e *echelon) insert(x uint64) bool {
	sum := uint64(1) << (e.rank & 63)
	for hit := x & e.leading; hit != 0; hit &= hit - 1 {
		i := bits.TrailingZeros64(hit) & 63
		x, sum = x^e.word[i], sum^e.sum[i]
	}
	if x == 0 {
		return false
	}
	lead := bits.TrailingZeros64(x) & 63
	for i := range e.word {
		has := -(e.word[i] >> lead & 1)
		e.word[i] ^= x & has
		e.sum[i] ^= sum & has
	}
	e.word[lead], e.sum[lead] = x, sum
	e.leading |= 1 << lead
	e.rank++
	return true
}

// findPanel picks the oldest vectors that span word w of the residues.
func (k *Kernel) findPanel(m *multiplier, t *batch, w int) {
	var e echelon
	var residue, factors [64]Row
	for i := k.head / Side; i*Side < k.tail && e.rank < 64; i++ {
		b, rows := &k.bands[i], k.live(i)
		t.apply(m, b, rows)
		for r := rows.from; b.residue != nil && r < rows.to && e.rank < 64; r++ {
			if x := b.residue[r][w]; x != 0 && e.insert(x) {
				residue[e.rank-1], factors[e.rank-1] = b.residue[r], need(&b.factors)[r]
				factors[e.rank-1].Or(len(t.pivots), 1)
				t.pivots = append(t.pivots, i*Side+r)
			}
		}
	}
	if e.rank == 0 {
		return
	}
	// One spare block holds both factors: the sums in one word of the panel's
	// rows, and the pivots in the 64 other rows that this word selects.
	spare, other := newBlock(), (w+1)%words
	for i, sum := range e.sum {
		spare[64*w+i][other] = sum
	}
	copy(spare[64*other:], residue[:])
	m.mulAdd(t.residue, spare, spare, span{64 * w, 64*w + 64}, span{other, other + 1})
	copy(spare[64*other:], factors[:])
	m.mulAdd(t.factors, spare, spare, span{64 * w, 64*w + 64}, span{other, other + 1})
	blocks.Put(spare)
	t.panels = append(t.panels, w)
}

// removePivots takes the pivot vectors out of the queue, gives their unknowns
// columns, and returns their stored values. Other vectors at the head of the
// queue move into the rows that this leaves empty.
func (k *Kernel) removePivots(m *multiplier, t *batch) []*block {
	if len(t.pivots) == 0 {
		return nil
	}
	values := make([]*block, k.width())
	for i := k.head / Side; i <= slices.Max(t.pivots)/Side; i++ {
		t.apply(m, &k.bands[i], k.live(i))
		k.bands[i].grow(len(values))
	}
	for _, row := range t.pivots {
		k.place[k.owner[row]] = ^int32(len(k.eliminated))
		k.eliminated = append(k.eliminated, k.owner[row])
	}
	head := k.head + len(t.pivots)
	var moves []span
	survivor := k.head
	for _, row := range t.pivots {
		if row < head {
			continue
		}
		for k.place[k.owner[survivor]] < 0 {
			survivor++
		}
		moves = append(moves, span{survivor, row})
		k.owner[row], k.place[k.owner[survivor]] = k.owner[survivor], int32(row)
		copyRow(&k.bands[row/Side].factors, row, k.bands[survivor/Side].factors, survivor)
		survivor++
	}
	k.parallel(len(values), 2*len(values), func(_ *multiplier, j int) {
		for p, row := range t.pivots {
			copyRow(&values[j], p, k.bands[row/Side].values[j], row)
		}
		for _, move := range moves {
			copyRow(&k.bands[move.to/Side].values[j], move.to, k.bands[move.from/Side].values[j], move.from)
		}
	})
	for i := k.head / Side; i < head/Side; i++ {
		k.bands[i].clear()
	}
	k.head = head
	return values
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

func (b *band) grow(width int) {
	for len(b.values) < width {
		b.values = append(b.values, nil)
	}
}

// appendFactors stores the count factors as the columns from the given one on:
// a vector's factor of a pivot is its value at that pivot's unknown.
func (b *band) appendFactors(column, count int, rows span) {
	shift := uint(column % 64)
	for w := 0; 64*w < count; w++ {
		at := column + 64*w
		low := need(&b.values[at/Side])
		for r := rows.from; r < rows.to; r++ {
			low[r][at/64%words] |= b.factors[r][w] << shift
		}
		if at += 64; shift > 0 && at&^63 < column+count {
			high := need(&b.values[at/Side])
			for r := rows.from; r < rows.to; r++ {
				high[r][at/64%words] |= b.factors[r][w] >> (64 - shift)
			}
		}
	}
}

func (b *band) endBatch() {
	release([]*block{b.residue, b.factors})
	*b = band{values: b.values}
}

func (b *band) clear() {
	b.endBatch()
	release(b.values)
	b.values = nil
}

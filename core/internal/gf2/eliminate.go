package gf2

import (
	"math/bits"
	"slices"
)

// panelSize is the number of equations in a panel, which is one word of each residue.
const panelSize = 64

// A batch is the elimination of up to Side equations, one panel at a time.
//
// Each panel picks pivot vectors and finds, for each of its equations, the sum
// of pivots that changes that equation alone within the panel. Bands apply the
// panels when the search for pivots reaches them, or else at the end, in parallel.
type batch struct {
	// pivots holds the row of each pivot vector. Bit p of a row of factors stands for pivots[p].
	pivots []int

	// Row i of these is the residue, and the factors, of the sum for equation i.
	residue, factors *block

	// panels lists the words in which pivots were found.
	panels []int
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

	firstNewColumn := len(k.eliminated)
	pivotValues := k.removePivots(m, t)

	// Each vector that is left takes the sum of pivots that cancels its residue.
	depth := wordsFor(len(t.pivots))
	k.eachBand(func(m *multiplier, b *band, rows span) {
		t.apply(m, b, rows)
		if b.factors != nil {
			b.grow(k.width())
			for j, values := range pivotValues {
				if values != nil {
					m.mulAdd(need(&b.values[j]), b.factors, values, rows, depth)
				}
			}
			b.appendFactors(firstNewColumn, len(t.pivots), rows)
		}
		b.endBatch()
	})
	release(pivotValues)

	if k.Dimension() == 0 {
		k.forget()
	}
}

// apply brings a band up to date with the panels found so far.
func (t *batch) apply(m *multiplier, b *band, rows span) {
	if b.residue == nil {
		return
	}
	// The panel's word of a residue selects the sums that cancel it. The factors
	// go first, because the second product makes that word zero.
	for _, w := range t.panels[b.panels:] {
		m.mulAdd(need(&b.factors), b.residue, t.factors, rows, oneWord(w))
		m.mulAdd(b.residue, b.residue, t.residue, rows, oneWord(w))
	}
	b.panels = len(t.panels)
}

// An echelon is a reduced basis of 64-bit words. A word's leading bit is its lowest,
// and no other word of the basis has that bit.
type echelon struct {
	// leading marks the leading bits, and rank counts them.
	leading uint64
	rank    int

	// word[i] has leading bit i, or is zero. It is the sum of the inserted words that
	// sum[i] selects, where bit r stands for the one that raised the rank from r.
	word, sum [64]uint64
}

// insert adds x to the basis, and reports whether it did. It does not if x is in the span.
// Each "& 63" changes nothing, but spares a check of an index or a shift.
func (e *echelon) insert(x uint64) bool {
	sum := uint64(1) << (e.rank & 63)
	for hits := x & e.leading; hits != 0; hits &= hits - 1 {
		i := bits.TrailingZeros64(hits) & 63
		x ^= e.word[i]
		sum ^= e.sum[i]
	}
	if x == 0 {
		return false
	}

	// The other words lose the new leading bit, which keeps the basis reduced.
	lead := bits.TrailingZeros64(x) & 63
	for i := range e.word {
		ifHasLead := -(e.word[i] >> lead & 1)
		e.word[i] ^= x & ifHasLead
		e.sum[i] ^= sum & ifHasLead
	}

	e.word[lead] = x
	e.sum[lead] = sum
	e.leading |= 1 << lead
	e.rank++
	return true
}

// A panel holds the pivot vectors that were picked for one word of the residues.
type panel struct {
	// echelon is the basis of that word of their residues.
	echelon
	// These are their whole rows, in the order in which they were picked.
	residue, factors [panelSize]Row
}

// findPanel picks the oldest vectors that span word w of the residues.
func (k *Kernel) findPanel(m *multiplier, t *batch, w int) {
	var p panel
	live := k.liveBands()
	for i := live.from; i < live.to && p.rank < panelSize; i++ {
		b := &k.bands[i]
		if b.residue == nil {
			continue
		}
		rows := k.liveRows(i)
		t.apply(m, b, rows)

		for r := rows.from; r < rows.to && p.rank < panelSize; r++ {
			x := b.residue[r][w]
			if x == 0 || !p.insert(x) {
				continue
			}
			// The vector is by now the stored row plus earlier pivots, so its factors are theirs and its own.
			picked := p.rank - 1
			p.residue[picked] = b.residue[r]
			p.factors[picked] = need(&b.factors)[r]
			p.factors[picked].Or(len(t.pivots), 1)
			t.pivots = append(t.pivots, i*Side+r)
		}
	}
	if p.rank > 0 {
		t.addPanel(m, &p, w)
	}
}

// addPanel works out the sum of pivots for each equation of word w.
func (t *batch) addPanel(m *multiplier, p *panel, w int) {
	// The sums are the product of p.sum with the pivots' rows. One spare block holds both
	// factors: p.sum in one word of the panel's rows, and the pivots in the 64 other rows
	// that this word selects.
	spare := newBlock()
	equations := span{from: panelSize * w, to: panelSize * (w + 1)}
	other := (w + 1) % words
	for i, sum := range &p.sum {
		spare[equations.from+i][other] = sum
	}

	copy(spare[panelSize*other:], p.residue[:])
	m.mulAdd(t.residue, spare, spare, equations, oneWord(other))

	copy(spare[panelSize*other:], p.factors[:])
	m.mulAdd(t.factors, spare, spare, equations, oneWord(other))

	blocks.Put(spare)
	t.panels = append(t.panels, w)
}

// removePivots takes the pivot vectors out of the queue, gives their unknowns
// columns, and returns their stored values, with pivot p in row p.
func (k *Kernel) removePivots(m *multiplier, t *batch) []*block {
	if len(t.pivots) == 0 {
		return nil
	}
	width := k.width()

	// Rows are about to move between these bands, so all must have had the same panels.
	lastBand := slices.Max(t.pivots) / Side
	for i := k.head / Side; i <= lastBand; i++ {
		t.apply(m, &k.bands[i], k.liveRows(i))
		k.bands[i].grow(width)
	}

	for _, row := range t.pivots {
		column := int32(len(k.eliminated))
		k.place[k.owner[row]] = ^column
		k.eliminated = append(k.eliminated, k.owner[row])
	}

	newHead := k.head + len(t.pivots)
	moves := k.refill(t.pivots, newHead)

	// The pivots' values are saved before the moves overwrite them.
	pivotValues := make([]*block, width)
	k.parallel(width, 2*width, func(_ *multiplier, j int) {
		for p, row := range t.pivots {
			copyRow(&pivotValues[j], p, k.bands[row/Side].values[j], row)
		}
		for _, move := range moves {
			source := k.bands[move.from/Side].values[j]
			copyRow(&k.bands[move.to/Side].values[j], move.to, source, move.from)
		}
	})

	for i := k.head / Side; i < newHead/Side; i++ {
		k.bands[i].clear()
	}
	k.head = newHead
	return pivotValues
}

// A move takes a vector from one row to another.
type move struct{ from, to int }

// refill keeps the queue without gaps. Each pivot from newHead on leaves its row empty, and
// as many vectors before newHead are no pivots, so these move there. It moves their owners
// and factors, and returns the moves, which the caller must make for the values.
func (k *Kernel) refill(pivots []int, newHead int) []move {
	var moves []move
	survivor := k.head
	for _, row := range pivots {
		if row < newHead {
			continue
		}
		// The pivots' unknowns have columns by now, so their places are negative.
		for k.place[k.owner[survivor]] < 0 {
			survivor++
		}

		unknown := k.owner[survivor]
		k.owner[row] = unknown
		k.place[unknown] = int32(row)
		copyRow(&k.bands[row/Side].factors, row, k.bands[survivor/Side].factors, survivor)
		moves = append(moves, move{from: survivor, to: row})
		survivor++
	}
	return moves
}

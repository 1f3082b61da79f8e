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
//
// A vector's factors tell which pivots have been added to it. After the panel of word w, its
// residue is zero up to that word, and its factors fit up to that word. So one row holds the
// sum of both, and one product updates both. It begins as the residue and ends as the factors.
type batch struct {
	// pivots holds the row of each pivot vector. Bit p of a row of factors stands for pivots[p].
	pivots []int

	// Row i of sums is the residue plus the factors of the sum for equation i.
	sums *block

	// panels lists the words in which pivots were found.
	panels []int
}

// eliminate replaces the basis by one of the vectors whose residue is zero.
func (k *Kernel) eliminate() {
	m := multipliers.Get().(*multiplier)
	defer multipliers.Put(m)
	t := &batch{sums: newBlock()}
	defer blocks.Put(t.sums)

	for w := 0; w < words && len(t.pivots) < k.Dimension(); w++ {
		k.findPanel(m, t, w)
	}

	firstNewColumn := len(k.eliminated)
	pivotValues := k.removePivots(m, t)

	// Each vector that is left takes the sum of pivots that cancels its residue.
	depth := wordsFor(len(t.pivots))
	k.eachBand(func(m *multiplier, b *band, rows span) {
		t.apply(m, b, rows)

		// The residue is now the factors. Rows with none stay as they are.
		rows = b.residue.trim(rows, depth)
		if rows.from < rows.to {
			b.grow(k.width())
			for j, values := range pivotValues {
				if values != nil {
					m.mulAdd(need(&b.values[j]), b.residue, values, rows, depth)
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
	// The panel's word of a residue selects the sums that cancel it.
	for _, w := range t.panels[b.panels:] {
		m.mulAdd(b.residue, b.residue, t.sums, rows, oneWord(w))
	}
	b.panels = len(t.panels)
}

// An echelon is a reduced basis of 64-bit words. A word's leading bit is its lowest,
// and no other word of the basis has that bit.
type echelon struct {
	// leading marks the leading bits, and rank counts them.
	leading uint64
	rank    int

	// The basis is words[:rank], and index[nameOf(bit)] is the place of the word which that bit leads.
	// Its values at the leading bits are known, so those bits say instead which inserted
	// words it is the sum of: bit i stands for the one whose insertion made bit i lead.
	words [64]uint64
	index [64]uint8
}

// nameOf gives each of the 64 single bits its own number below 64, by a de Bruijn sequence.
// That is quicker than to count zeros, for which Go uses a slow instruction on amd64.
func nameOf(bit uint64) uint64 { return bit * 0x03f79d71b4ca8b09 >> 58 }

// ledBy returns the word of the basis that has the given leading bit.
func (e *echelon) ledBy(bit uint64) uint64 { return e.words[e.index[nameOf(bit)]&63] }

// insert adds x to the basis and returns the new leading bit, unless x is in the span.
// Each "& 63" changes nothing, but spares a check of an index or a shift.
func (e *echelon) insert(x uint64) (lead int, isNew bool) {
	reduced := x &^ e.leading
	for hits := x & e.leading; hits != 0; hits &= hits - 1 {
		reduced ^= e.ledBy(hits & -hits)
	}
	rest := reduced &^ e.leading
	if rest == 0 {
		return 0, false
	}

	// The words that have the new leading bit take the new word, which keeps the basis
	// reduced. The bit stays set in them, since it now says that x is part of their sum.
	lead = bits.TrailingZeros64(rest)
	change := reduced &^ (1 << lead)
	earlier := e.words[:e.rank]
	for i, word := range earlier {
		ifHasLead := -(word >> (lead & 63) & 1)
		earlier[i] = word ^ change&ifHasLead
	}

	e.words[e.rank] = reduced
	e.index[nameOf(1<<lead)] = uint8(e.rank)
	e.leading |= 1 << lead
	e.rank++
	return lead, true
}

// findPanel picks the oldest vectors that span word w of the residues.
func (k *Kernel) findPanel(m *multiplier, t *batch, w int) {
	var basis echelon
	// picked[i] is the whole row of the pivot that made bit i lead. Its other rows are never selected.
	picked := m.spare[panelSize*wordOfPivots(w):][:panelSize]

	live := k.liveBands()
	for i := live.from; i < live.to && basis.rank < panelSize; i++ {
		b := &k.bands[i]
		if b.residue == nil {
			continue
		}
		rows := k.liveRows(i)
		t.apply(m, b, rows)

		for r := rows.from; r < rows.to && basis.rank < panelSize; r++ {
			x := b.residue[r][w]
			if x == 0 {
				continue
			}
			lead, isNew := basis.insert(x)
			if !isNew {
				continue
			}

			// The vector is by now the stored row plus earlier pivots, so its factors are theirs and its own.
			own := len(t.pivots)
			picked[lead] = b.residue[r]
			picked[lead][own/64] ^= 1 << (own % 64)
			t.pivots = append(t.pivots, i*Side+r)
		}
	}
	if basis.rank > 0 {
		t.addPanel(m, &basis, w)
	}
}

// wordOfPivots returns the word that selects the pivots of panel w in the spare block. That block
// holds both factors of addPanel's product, so the pivots keep clear of the panel's own rows.
func wordOfPivots(w int) int { return (w + 1) % words }

// addPanel works out the sum of pivots for each equation of word w.
func (t *batch) addPanel(m *multiplier, basis *echelon, w int) {
	equations := span{from: panelSize * w, to: panelSize * (w + 1)}
	selecting := wordOfPivots(w)
	for i := range panelSize {
		var selected uint64
		if bit := uint64(1) << i; basis.leading&bit != 0 {
			selected = basis.ledBy(bit) & basis.leading
		}
		m.spare[equations.from+i][selecting] = selected
	}

	m.mulAdd(t.sums, m.spare, m.spare, equations, oneWord(selecting))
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
	k.parallel(width, 2*width, func(j int) {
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
		copyRow(&k.bands[row/Side].residue, row, k.bands[survivor/Side].residue, survivor)
		moves = append(moves, move{from: survivor, to: row})
		survivor++
	}
	return moves
}

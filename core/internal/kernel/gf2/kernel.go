package gf2

import (
	"iter"
	"math/bits"

	"polarsearch/core/internal/kernel/share"
)

// A Kernel is a basis of the solutions of the equations seen so far.
//
// An unknown that the equations have met is zero, free or eliminated. Each vector belongs
// to one free unknown: it is 1 there and 0 at the other free unknowns. So only its values
// at the eliminated unknowns are stored, as a row with a column for each of them.
//
// The rows form a queue. A newly met unknown gets a row at the tail, and
// each unknown that is eliminated frees a row at the head.
type Kernel struct {
	// The unknowns before first are zero in every solution.
	first int

	// The rows in use are head..tail−1. tail is also the number of unknowns met.
	head, tail int

	// owner holds the free unknown of each row, and eliminated the unknown of each column.
	owner, eliminated []int32

	// place is the inverse of both. It holds a free unknown's row, and
	// ^column, which is negative, for an eliminated one.
	place []int32

	// Row r is row r%Side of bands[r/Side].
	bands []band

	crew share.Crew
}

// NewKernel returns the basis before any of the unknowns is met.
func NewKernel(unknowns, workers int) *Kernel {
	return &Kernel{
		owner: make([]int32, unknowns),
		place: make([]int32, unknowns),
		bands: make([]band, unknowns/Side+1),
		crew:  share.Crew{Workers: workers},
	}
}

// Dimension is the number of vectors in the basis.
func (k *Kernel) Dimension() int { return k.tail - k.head }

// Support yields the unknowns that are 1 in vector i of the basis.
func (k *Kernel) Support(i int) iter.Seq[int] { return k.Sum([]int{i}) }

// Sum yields the unknowns that are 1 in the sum of some vectors of the basis, which must be distinct.
func (k *Kernel) Sum(vectors []int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, i := range vectors {
			if !yield(int(k.owner[k.head+i])) {
				return
			}
		}

		for j := range k.width() {
			for w, word := range k.sumInBlock(vectors, j) {
				for ; word != 0; word &= word - 1 {
					column := j*Side + w*64 + bits.TrailingZeros64(word)
					if !yield(int(k.eliminated[column])) {
						return
					}
				}
			}
		}
	}
}

// sumInBlock adds the stored values that some vectors have in block j of the columns.
func (k *Kernel) sumInBlock(vectors []int, j int) (sum Row) {
	for _, i := range vectors {
		row := k.head + i
		values := k.bands[row/Side].values
		if j < len(values) && values[j] != nil {
			sum.Add(&values[j][row%Side])
		}
	}
	return sum
}

// meet frees the unknowns up to reach. No equation has involved them, so their rows are zero.
func (k *Kernel) meet(reach int) {
	for ; k.tail < reach; k.tail++ {
		k.owner[k.tail] = int32(k.tail)
		k.place[k.tail] = int32(k.tail)
	}
}

// forget drops the eliminated unknowns of an empty basis, which are all zero.
func (k *Kernel) forget() {
	k.bands[k.head/Side].clear()
	k.first = k.tail
	k.eliminated = k.eliminated[:0]
}

// width is the number of blocks that the eliminated unknowns fill.
func (k *Kernel) width() int { return (len(k.eliminated) + Side - 1) / Side }

// liveBands returns the bands that hold the queue.
func (k *Kernel) liveBands() span {
	return span{from: k.head / Side, to: (k.tail + Side - 1) / Side}
}

// liveRows returns the rows of band i that are in the queue.
func (k *Kernel) liveRows(i int) span {
	return span{from: max(k.head-i*Side, 0), to: min(k.tail-i*Side, Side)}
}

// worthWaking is the number of blocks whose work pays for a further worker.
const worthWaking = 16

// parallel calls fn for 0..count−1. size is the number of blocks that the calls touch.
func (k *Kernel) parallel(count, size int, fn func(part int)) {
	k.crew.DoWith(size/worthWaking, count, fn)
}

// eachBand calls fn for every band in the queue, on all workers if that pays.
func (k *Kernel) eachBand(fn func(m *multiplier, b *band, rows span)) {
	live := k.liveBands()
	count := live.to - live.from
	k.parallel(count, count*k.width(), func(part int) {
		m := multipliers.Get().(*multiplier)
		defer multipliers.Put(m)

		i := live.from + part
		fn(m, &k.bands[i], k.liveRows(i))
	})
}

// A band is Side rows of the basis, with what the current batch does to them.
type band struct {
	// Column c is column c%Side of values[c/Side]. Blocks past the end of the slice are zero.
	values []*block

	// residue holds the value of each of the batch's equations on each vector. The elimination
	// turns it into the factors: the multiples of the batch's pivot vectors that cancel them.
	residue *block

	// panels is how many of the batch's panels have been applied.
	panels int
}

// grow makes room for so many blocks of values.
func (b *band) grow(width int) {
	for len(b.values) < width {
		b.values = append(b.values, nil)
	}
}

// appendFactors stores the count factors as the columns from the given one on:
// a vector's factor of a pivot is its value at that pivot's unknown.
func (b *band) appendFactors(column, count int, rows span) {
	// Unless the columns begin with a word, each word of factors straddles two words of values.
	shift := uint(column % 64)
	for w := 0; 64*w < count; w++ {
		word := column/64 + w
		low := need(&b.values[word/words])
		for r := rows.from; r < rows.to; r++ {
			low[r][word%words] |= b.residue[r][w] << shift
		}

		next := word + 1
		if straddles := shift > 0 && 64*next < column+count; !straddles {
			continue
		}
		high := need(&b.values[next/words])
		for r := rows.from; r < rows.to; r++ {
			high[r][next%words] |= b.residue[r][w] >> (64 - shift)
		}
	}
}

// endBatch drops what the band holds for the current batch.
func (b *band) endBatch() {
	release([]*block{b.residue})
	*b = band{values: b.values}
}

// clear drops all that the band holds.
func (b *band) clear() {
	b.endBatch()
	release(b.values)
	b.values = nil
}

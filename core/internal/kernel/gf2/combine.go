package gf2

// A Block is a square bit matrix, as other packages see it.
type Block = block

// Combine sets each of the first count rows of sums to the sum of the rows of vectors that the same row of factors
// selects. Only the first used rows of vectors can be selected. Both numbers are multiples of 64.
func Combine(sums, factors, vectors *Block, count, used int) {
	m := multipliers.Get().(*multiplier)
	defer multipliers.Put(m)

	clear(sums[:count])
	m.mulAdd(sums, factors, vectors, span{from: 0, to: count}, wordsFor(used))
}

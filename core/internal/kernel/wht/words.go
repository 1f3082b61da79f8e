package wht

import "unsafe"

// Plain Go works on packed words. A word with lanes of b bits is the number Σ v_i·2^(b·i) modulo 2^64,
// for signed values v_i. That is linear in the values, so a word's sum or difference is that of all its
// lanes, with no masks, and the passes here serve lanes of any width.
//
// A negative lane borrows from the one above it. To read the lanes, one adds a bias that leaves none negative.

// cachedWords is the most words that are transformed breadth first. They fill 32 KiB.
const cachedWords = 1 << 12

// A part is one of eight neighbouring transforms that a pass joins. Its length is in its type, so that one
// pointer and constant offsets reach all eight. With a pointer for each, amd64 runs out of registers.
type part interface {
	[1 << 1]uint64 | [1 << 4]uint64 | [1 << 7]uint64 | [1 << 10]uint64 |
		[1 << 13]uint64 | [1 << 16]uint64 | [1 << 19]uint64
}

// eightfold lists the passes of three stages, with the length of the parts that each joins.
var eightfold = [...]struct {
	length int
	join   func(words []uint64)
}{
	{length: 1 << 1, join: joinEight[[1 << 1]uint64]},
	{length: 1 << 4, join: joinEight[[1 << 4]uint64]},
	{length: 1 << 7, join: joinEight[[1 << 7]uint64]},
	{length: 1 << 10, join: joinEight[[1 << 10]uint64]},
	{length: 1 << 13, join: joinEight[[1 << 13]uint64]},
	{length: 1 << 16, join: joinEight[[1 << 16]uint64]},
	{length: 1 << 19, join: joinEight[[1 << 19]uint64]},
}

// lastPass returns the pass that ends a transform of four words or more, and the length of the parts that it joins.
func lastPass(length int) (join func(words []uint64), partLength int) {
	for _, pass := range eightfold {
		switch length {
		case 2 * pass.length:
			return joinTwo, length / 2
		case 4 * pass.length:
			return joinFour, length / 4
		case 8 * pass.length:
			return pass.join, length / 8
		}
	}
	return joinFour, length / 4
}

// joinAll ends the transform of words, breadth first. Each run of done words has been transformed by itself,
// and done is the length of a part.
func joinAll(words []uint64, done int) {
	for _, pass := range eightfold {
		if pass.length == done && 8*done <= len(words) {
			pass.join(words)
			done *= 8
		}
	}

	switch len(words) / done {
	case 2:
		joinTwo(words)
	case 4:
		joinFour(words)
	}
}

// depthFirst transforms words so that each piece is finished while it is in the cache. leaf transforms a
// piece of at most leafSize words, which begins at the given index of the whole.
func depthFirst(words []uint64, start, leafSize int, leaf func(piece []uint64, start int)) {
	if len(words) <= leafSize {
		leaf(words, start)
		return
	}

	join, length := lastPass(len(words))
	for i := 0; i < len(words); i += length {
		depthFirst(words[i:i+length], start+i, leafSize, leaf)
	}
	join(words)
}

// joinEight joins each eight neighbouring parts into one transform.
func joinEight[P part](words []uint64) {
	var p *[8]P
	size := int(unsafe.Sizeof(*p) / 8)
	for ; len(words) >= size; words = words[size:] {
		p = (*[8]P)(unsafe.Pointer(&words[0]))
		for i := range len(p[0]) {
			a, b, c, d := twoStages(p[0][i], p[1][i], p[2][i], p[3][i])
			e, f, g, h := twoStages(p[4][i], p[5][i], p[6][i], p[7][i])
			p[0][i], p[4][i] = butterfly(a, e)
			p[1][i], p[5][i] = butterfly(b, f)
			p[2][i], p[6][i] = butterfly(c, g)
			p[3][i], p[7][i] = butterfly(d, h)
		}
	}
}

// joinFour joins the transforms of the quarters of words.
func joinFour(words []uint64) {
	length := len(words) / 4
	a := words[:length]
	b := words[length:][:length]
	c := words[2*length:][:length]
	d := words[3*length:][:length]
	for i := range a {
		a[i], b[i], c[i], d[i] = twoStages(a[i], b[i], c[i], d[i])
	}
}

// joinTwo joins the transforms of the halves of words.
func joinTwo(words []uint64) {
	length := len(words) / 2
	a := words[:length]
	b := words[length:][:length]
	for i := range a {
		a[i], b[i] = butterfly(a[i], b[i])
	}
}

// butterfly is the transform of length 2.
func butterfly(a, b uint64) (sum, difference uint64) { return a + b, a - b }

// twoStages is the transform of length 4.
func twoStages(a, b, c, d uint64) (uint64, uint64, uint64, uint64) {
	lowSum, lowDifference := a+b, a-b
	highSum, highDifference := c+d, c-d
	return lowSum + highSum, lowDifference + highDifference, lowSum - highSum, lowDifference - highDifference
}

// wordsOf returns the memory of data as words.
func wordsOf[T int16 | int32 | int64](data []T) []uint64 {
	bytes := len(data) * int(unsafe.Sizeof(data[0]))
	return unsafe.Slice((*uint64)(unsafe.Pointer(&data[0])), bytes/8)
}

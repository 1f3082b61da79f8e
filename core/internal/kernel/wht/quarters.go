package wht

import "math"

// In plain Go the last two stages of a table's transform are no pass of their own. They are
// done on the way to the peak or to the spectrum, which saves a store and a load of each word.

const (
	// minPacked is the least n whose quarters are whole leaves.
	minPacked = 11
	// maxPacked is the largest n at which the bounds show that a random function fits lanes of 16 bits.
	maxPacked = 24

	// eachPair has a 1 in each lane of 32 bits.
	eachPair = 1<<32 | 1
	// pairBias is the bias in laneSigns, once it has been doubled and widened.
	pairBias = eachPair << 16
)

// quarters holds W/2 for each quarter of a function, in lanes of 16 bits.
type quarters [4][]uint64

// plainPeak returns max|W/2| for the function packed in table, unless it might not fit words, its working memory.
func plainPeak(words, table []uint64) (half int, fits bool) {
	var q quarters
	length := len(words) / 4
	for i := range q {
		q[i] = words[i*length:][:length]
	}
	if _, fits := beginParts(q[:], table, math.MaxInt16); !fits {
		return 0, false
	}

	for i := q.skipWithin(0, 0); i < length; i = q.skipWithin(i+1, half) {
		a, b, c, d := twoStages(q[0][i], q[1][i], q[2][i], q[3][i])
		half = max(half, wordPeak(a), wordPeak(b), wordPeak(c), wordPeak(d))
	}
	return half, true
}

// skipWithin returns the first index from start on at which the joined quarters may have a magnitude above limit.
// If there is none, it returns their length.
func (q *quarters) skipWithin(start, limit int) int {
	room := roomAbove(limit)
	q0 := q[0]
	q1 := q[1][:len(q0)]
	q2 := q[2][:len(q0)]
	q3 := q[3][:len(q0)]
	for i := start; i < len(q0); i++ {
		a, b, c, d := twoStages(q0[i], q1[i], q2[i], q3[i])
		signs := eitherWay(room, a) | eitherWay(room, b) | eitherWay(room, c) | eitherWay(room, d)
		if signs&laneSigns != 0 {
			return i
		}
	}
	return len(q0)
}

// plainSpectrum is Spectrum in plain Go.
func plainSpectrum(w []int32, table []uint64) {
	if len(w) < leafInputs {
		for x := range w {
			value := int32(table[x>>6] >> (x & 63) & 1)
			w[x] = 1 - 2*value
		}
		Plain(w)
		return
	}
	if len(w) < 1<<minPacked || len(w) > 1<<maxPacked {
		wideSpectrum(w, table)
		return
	}

	// Each quarter's narrow lanes take the second half of its place in w,
	// so that widening overwrites only what it has read.
	var q quarters
	length := len(w) / 4
	for i := range q {
		q[i] = wordsOf(w[i*length:][length/2 : length])
	}
	if _, fits := beginParts(q[:], table, math.MaxInt16); !fits {
		wideSpectrum(w, table)
		return
	}
	joinAndDouble(wordsOf(w), laneSigns)
}

// joinAndDouble joins the quarters that lie in the odd eighths of words, and fills all of words with their spectrum.
// The bias is laneSigns. As a constant, the compiler would add it four times over.
func joinAndDouble(words []uint64, bias uint64) {
	length := len(words) / 4
	w0 := words[:length]
	w1 := words[length:][:length]
	w2 := words[2*length:][:length]
	w3 := words[3*length:][:length]

	out := uint(0)
	for in := uint(length) / 2; in < uint(len(w0)); in++ {
		a, b, c, d := twoStages(w0[in]+bias, w1[in], w2[in], w3[in])
		w0[out], w1[out] = entries(doubledEven(a)), entries(doubledEven(b))
		w2[out], w3[out] = entries(doubledEven(c)), entries(doubledEven(d))
		out++
		w0[out], w1[out] = entries(doubledOdd(a)), entries(doubledOdd(b))
		w2[out], w3[out] = entries(doubledOdd(c)), entries(doubledOdd(d))
		out++
	}
}

// entries takes pairBias from two lanes of 32 bits, and returns them as two int32 lie in memory.
func entries(word uint64) uint64 {
	// With their top bits set, the lanes lose the bias without a borrow. Flipping those bits gives two's complement.
	const signs = eachPair << 31
	return inMemoryOrder((word + (signs - pairBias)) ^ signs)
}

// doubledEven returns twice the even lanes of 16 bits, none of which is negative, in lanes of 32.
func doubledEven(word uint64) uint64 { return word << 1 & (0x1fffe * eachPair) }

// doubledOdd does the same for the odd lanes.
func doubledOdd(word uint64) uint64 { return word >> 15 & (0x1fffe * eachPair) }

// wideSpectrum serves a function whose spectrum may not fit lanes of 16 bits. Those of its pieces do,
// so only the passes that join pieces need lanes of 32.
func wideSpectrum(w []int32, table []uint64) {
	words := wordsOf(w)
	depthFirst(words, 0, 2*cachedWords, func(piece []uint64, start int) {
		halves := piece[len(piece)/2:]
		cachedHalves(halves, table[2*start/64:])
		for i, word := range halves {
			word += laneSigns
			piece[2*i] = doubledEven(word) - pairBias
			piece[2*i+1] = doubledOdd(word) - pairBias
		}
	})
	unpackPairs(words)
}

package field

import (
	"fmt"
	"slices"
)

// Evaluate replaces the coefficients of x^0, …, x^(2^n−1) in a polynomial by its values at all 2^n
// elements, in their order. It panics unless there are 2^n coefficients.
//
// It undoes each step of Interpolate, from the last to the first.
func (f *Field) Evaluate(coefficients []uint32) {
	if size := f.Order() + 1; len(coefficients) != size {
		panic(fmt.Sprintf("field: evaluation in GF(2^%d) takes %d coefficients, not %d", f.n, size, len(coefficients)))
	}
	for i, c := range coefficients {
		coefficients[i] = f.reduce(c)
	}

	// Level k divides its basis by the last vector, and scaled[k] holds the other vectors then.
	basis := make([]uint32, f.n)
	for i := range basis {
		basis[i] = 1 << i
	}
	scaled := make([][]uint32, f.n)
	spare := make([]uint32, len(coefficients))
	for k := f.n - 1; k >= 0; k-- {
		f.unjoin(coefficients, spare[:2<<k], basis[k])

		scale := f.Pow(basis[k], -1)
		for i := range k {
			vector := f.Mul(basis[i], scale)
			scaled[k] = append(scaled[k], vector)
			basis[i] = f.Mul(vector, vector) ^ vector
		}
	}

	for _, vectors := range scaled {
		f.unsplit(coefficients, vectors, spare)
	}
}

// unjoin undoes join with the scale 1/last.
func (f *Field) unjoin(values, spare []uint32, last uint32) {
	size := len(spare)
	for i, power := range f.Powers(1, last, size) {
		for j := i; j < len(values); j += size {
			values[j] = f.Mul(values[j], power)
		}
	}

	for part := range slices.Chunk(values, size) {
		contract(part)
		copy(spare, part)
		for i := range size / 2 {
			part[i] = spare[2*i]
			part[size/2+i] = spare[2*i+1]
		}
	}
}

// contract undoes expand.
func contract(c []uint32) {
	quarter := len(c) / 4
	if quarter == 0 {
		return
	}
	for i := 3*quarter - 1; i >= quarter; i-- {
		c[i] ^= c[i+quarter]
	}
	contract(c[:2*quarter])
	contract(c[2*quarter:])
}

// unsplit undoes split, given its basis after scaling. It keeps the span of that basis in spare.
func (f *Field) unsplit(values, scaled, spare []uint32) {
	points := append(spare[:0], 0)
	for _, vector := range scaled {
		for _, p := range points {
			points = append(points, p^vector)
		}
	}

	half := len(points)
	for part := range slices.Chunk(values, 2*half) {
		low, high := part[:half], part[half:]
		for i, p := range points {
			low[i] ^= f.Mul(high[i], p)
			high[i] ^= low[i]
		}
	}
}

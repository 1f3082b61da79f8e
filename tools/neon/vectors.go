package main

import "fmt"

// This file has the pieces that the kernels of several packages share.

// An arithmetic is the sum and difference of one kind of lane.
type arithmetic struct {
	shape         shape
	add, subtract operation
}

var (
	narrow     = arithmetic{shape: bits16, add: add, subtract: subtract}
	saturating = arithmetic{shape: bits16, add: saturatingAdd, subtract: saturatingSubtract}
	wide       = arithmetic{shape: bits32, add: add, subtract: subtract}
)

// butterfly returns the registers of x + y and x − y, which replace x and y.
func (k *kernel) butterfly(a arithmetic, x, y vector) (sum, difference vector) {
	difference = k.vector()
	k.binary(a.subtract, a.shape, difference, x, y)
	k.binary(a.add, a.shape, x, x, y)
	k.free(y)
	return x, difference
}

// butterflies transforms across the vectors of v, lane by lane. It leaves out the
// stages that pair vectors less than first apart.
func (k *kernel) butterflies(a arithmetic, v []vector, first int) {
	for h := first; h < len(v); h *= 2 {
		for i := range v {
			if i&h == 0 {
				v[i], v[i+h] = k.butterfly(a, v[i], v[i+h])
			}
		}
	}
}

// part returns the even and the odd 32-bit lanes of two vectors, which they replace.
func (k *kernel) part(first, second vector) (even, odd vector) {
	odd = k.vector()
	k.binary(oddLanes, bits32, odd, first, second)
	k.binary(evenLanes, bits32, first, first, second)
	k.free(second)
	return first, odd
}

// peak returns the largest magnitude in runs of eight vectors. It compares without
// signs, so that the most negative value has its true magnitude.
func peak(f *file, name string, s shape) {
	k := f.function(name, fmt.Sprintf("(data *int%d, runs int) int", s.bits()))
	data := k.arg("data")
	top := k.zeros(4)

	k.repeat("run", k.arg("runs"), func() {
		for i, v := range k.take(data, 8) {
			k.unary(absolute, s, v, v)
			k.binary(unsignedMax, s, top[i%4], top[i%4], v)
		}
	})

	for _, v := range top[1:] {
		k.binary(unsignedMax, s, top[0], top[0], v)
	}
	k.across(maxOfLanes, s, top[0])
	k.finishWith(s, top[0])
}

// addRow adds the first vectors of row to sum, over GF(2).
func (k *kernel) addRow(sum, row []vector) {
	for i, v := range sum {
		k.binary(xor, bits8, v, v, row[i])
	}
}

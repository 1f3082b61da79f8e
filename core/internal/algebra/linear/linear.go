// Package linear has the linear maps of the inputs of a Boolean function, which are vectors of at most 24 bits.
package linear

import (
	"iter"
	"math/bits"
	"slices"

	"polarsearch/core/field"
)

// A Map is linear over GF(2). Entry i is the image of the unit vector with bit i.
type Map []uint32

// Of returns the Map of a function on vectors of n bits. It asks only for the images of the unit vectors.
func Of(n int, apply func(x uint32) uint32) Map {
	m := make(Map, n)
	for i := range m {
		m[i] = apply(1 << i)
	}
	return m
}

// Identity returns the map that moves no vector of n bits.
func Identity(n int) Map { return Of(n, func(x uint32) uint32 { return x }) }

// Frobenius returns the map x ↦ x^(2^(n/order)) of GF(2^n). The order must divide n.
func Frobenius(n, order int) Map {
	k := field.New(n)
	exponent := 1 << (n / order)
	return Of(n, func(x uint32) uint32 { return k.Pow(x, exponent) })
}

// Apply returns the image of x.
func (m Map) Apply(x uint32) uint32 {
	var image uint32
	for ; x != 0; x &= x - 1 {
		image ^= m[bits.TrailingZeros32(x)]
	}
	return image
}

// All yields every vector with its image. They come in Gray's order, in which each differs from the last in one bit.
func (m Map) All() iter.Seq2[uint32, uint32] {
	return func(yield func(x, image uint32) bool) {
		var x, image uint32
		for count := uint32(1); yield(x, image); count++ {
			bit := bits.TrailingZeros32(count)
			if bit == len(m) {
				return
			}
			x ^= 1 << bit
			image ^= m[bit]
		}
	}
}

// Table returns the images of all vectors, in the order of the vectors.
func (m Map) Table() []uint32 {
	images := make([]uint32, 1<<len(m))
	for i, unit := range m {
		for x, image := range images[:1<<i] {
			images[x|1<<i] = image ^ unit
		}
	}
	return images
}

// After returns the map that applies first, and then m.
func (m Map) After(first Map) Map {
	return Of(len(first), func(x uint32) uint32 { return m.Apply(first.Apply(x)) })
}

// Beside returns the map that applies m to the low bits of a vector, and high to the bits above them.
func (m Map) Beside(high Map) Map {
	both := slices.Clone(m)
	for _, image := range high {
		both = append(both, image<<len(m))
	}
	return both
}

// Transposed returns the map t with t(a)·x = a·m(x).
func (m Map) Transposed() Map {
	t := make(Map, len(m))
	for i, image := range m {
		for j := range t {
			t[j] |= (image >> j & 1) << i
		}
	}
	return t
}

// Powers returns those of a permutation, from the identity on, up to its order.
func (m Map) Powers() []Map {
	powers := []Map{Identity(len(m))}
	for next := m; !slices.Equal(next, powers[0]); next = m.After(next) {
		powers = append(powers, next)
	}
	return powers
}

// A Lookup is a Map as a table for each byte of a vector. It is for a map that is applied very often.
type Lookup [3][256]uint32

// Lookup returns the map's tables.
func (m Map) Lookup() Lookup {
	var l Lookup
	for i := 0; i < len(m); i += 8 {
		ofByte := m[i:min(i+8, len(m))]
		copy(l[i/8][:], ofByte.Table())
	}
	return l
}

// Apply returns the image of x.
func (l *Lookup) Apply(x uint32) uint32 {
	return l[0][uint8(x)] ^ l[1][uint8(x>>8)] ^ l[2][uint8(x>>16)]
}

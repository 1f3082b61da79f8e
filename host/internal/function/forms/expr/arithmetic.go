package expr

import (
	"polarsearch/core/field"
)

// maxLogarithmN is the largest degree of a field whose logarithms are kept. They take 2^(n+3) bytes.
const maxLogarithmN = 18

// An arithmetic is a field that multiplies by logarithms, if it is small enough.
type arithmetic struct {
	*field.Field
	// powers[i] is g^i for a primitive g, and logarithms undoes that. Both are nil in a large field.
	powers, logarithms []uint32
}

func newArithmetic(k *field.Field) *arithmetic {
	a := &arithmetic{Field: k}
	if k.N() > maxLogarithmN {
		return a
	}
	a.powers = make([]uint32, k.Order())
	a.logarithms = make([]uint32, k.Order()+1)
	for i, x := range k.Powers(1, primitiveElement(k), k.Order()) {
		a.powers[i] = x
		a.logarithms[x] = uint32(i)
	}
	return a
}

// productSteps is about the cost of product, where an addition costs 1.
func (a *arithmetic) productSteps() int {
	if a.powers == nil {
		return a.N() / 2
	}
	return 1
}

// powerSteps is productSteps for power.
func (a *arithmetic) powerSteps() int {
	if a.powers == nil {
		return a.N() * a.productSteps()
	}
	return 1
}

// product is Mul for two elements.
func (a *arithmetic) product(x, y uint32) uint32 {
	if a.powers == nil || x == 0 || y == 0 {
		return a.Mul(x, y)
	}
	sum := int(a.logarithms[x] + a.logarithms[y])
	if sum >= len(a.powers) {
		sum -= len(a.powers)
	}
	return a.powers[sum]
}

// power is Pow for an element and a positive exponent.
func (a *arithmetic) power(x uint32, exponent int) uint32 {
	if a.powers == nil || x == 0 {
		return a.Pow(x, exponent)
	}
	return a.powers[uint64(a.logarithms[x])*uint64(exponent)%uint64(len(a.powers))]
}

// linearMap returns the linear map that has the given images of the unit vectors.
func linearMap(images []uint32) func(uint32) uint32 {
	// Entry [i][v] is the image of the value v in byte i.
	var table [4][256]uint32
	for bit, image := range images {
		group := &table[bit/8]
		unit := 1 << (bit % 8)
		for lower := range unit {
			group[unit+lower] = group[lower] ^ image
		}
	}
	return func(x uint32) uint32 {
		return table[0][byte(x)] ^ table[1][byte(x>>8)] ^ table[2][byte(x>>16)] ^ table[3][x>>24]
	}
}

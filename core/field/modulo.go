package field

import (
	"errors"
	"fmt"
	"math/bits"
)

// NewModulo returns the field with the given polynomial, whose bit i is the coefficient of xⁱ.
// Its α is the root x, which need not be primitive. The polynomial must be irreducible,
// have a constant term, and be of a degree from 1 to MaxN.
func NewModulo(modulus uint32) (*Field, error) {
	n := bits.Len32(modulus) - 1
	if n < 1 || n > MaxN {
		return nil, fmt.Errorf("the polynomial's degree is not from 1 to %d", MaxN)
	}
	if modulus&1 == 0 {
		return nil, errors.New("the polynomial has no constant term, so it is reducible or its root is 0")
	}

	// x^(2^d) + x is the product of the irreducible polynomials whose degree divides d,
	// and a reducible polynomial has a factor of at most half its degree.
	const x = 0b10
	ring := newRing(modulus)
	power := uint32(x)
	for d := 1; d <= n/2; d++ {
		power = ring.Mul(power, power)
		if commonDivisor(modulus, power^x) != 1 {
			return nil, fmt.Errorf("%s is reducible, with a factor of degree %d, so it gives no field",
				ring.Modulus(), d)
		}
	}
	return ring.withTrace(), nil
}

// commonDivisor returns the greatest common divisor of two polynomials over GF(2).
func commonDivisor(a, b uint32) uint32 {
	for b != 0 {
		for bits.Len32(a) >= bits.Len32(b) {
			a ^= b << (bits.Len32(a) - bits.Len32(b))
		}
		a, b = b, a
	}
	return a
}

// N returns the degree n of the field.
func (f *Field) N() int {
	f.mustBeMade()
	return f.n
}

// Generates reports whether x is primitive: whether its powers are all the nonzero elements.
// α is so in every field from New.
func (f *Field) Generates(x uint32) bool {
	order := f.Order()
	if x = f.reduce(x); x <= 1 {
		return x == 1 && order == 1
	}

	// A smaller order would be a proper divisor of 2^n − 1, and these come in pairs about its square root.
	for d := 2; d*d <= order; d++ {
		if order%d == 0 && (f.Pow(x, d) == 1 || f.Pow(x, order/d) == 1) {
			return false
		}
	}
	return true
}

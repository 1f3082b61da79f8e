package field

import (
	"fmt"
	"slices"
)

// Interpolate replaces the values of a function at all 2^n elements, in their
// order, by the coefficients of x^0, …, x^(2^n−1) in its polynomial.
// It panics unless there are 2^n values.
//
// It inverts the additive transform of Gao and Mateer, which splits a polynomial
// as g₀(x² + x) + x·g₁(x² + x), and needs about n·2^n products for every n.
func (f *Field) Interpolate(values []uint32) {
	if size := f.Order() + 1; len(values) != size {
		panic(fmt.Sprintf("field: interpolation in GF(2^%d) takes %d values, not %d", f.n, size, len(values)))
	}
	for i, value := range values {
		values[i] = f.reduce(value)
	}

	// At level k, each part of 2^(k+1) entries holds the values of one polynomial on the
	// span of basis[0..k]. Going down ends with constants, which are their own coefficients.
	basis := make([]uint32, f.n)
	for i := range basis {
		basis[i] = 1 << i
	}
	scales := make([]uint32, f.n)
	for k := f.n - 1; k >= 0; k-- {
		scales[k] = f.Pow(basis[k], -1)
		f.split(values, basis[:k], scales[k])
	}

	spare := make([]uint32, len(values))
	for k, scale := range scales {
		f.join(values, spare[:2<<k], scale)
	}
}

// split turns the halves of each part into the values of its g₀ and g₁, and replaces
// the basis by that of the space on which they are then known.
//
// The scale maps the level's last basis vector to 1, so the halves are the values at the
// points p and p + 1. Both have the same y = p² + p, and
//
//	g(p)     = g₀(y) + p·g₁(y),
//	g(p + 1) = g(p) + g₁(y).
func (f *Field) split(values, basis []uint32, scale uint32) {
	half := 1 << len(basis)
	points := make([]uint32, 1, half)
	for i := range basis {
		scaled := f.Mul(basis[i], scale)
		for _, p := range points {
			points = append(points, p^scaled)
		}
		basis[i] = f.Mul(scaled, scaled) ^ scaled
	}

	for part := range slices.Chunk(values, 2*half) {
		low, high := part[:half], part[half:]
		for i, p := range points {
			high[i] ^= low[i]
			low[i] ^= f.Mul(high[i], p)
		}
	}
}

// join turns the coefficients of g₀ and g₁, in the halves of each part, into those of
// the part's polynomial. The parts are as long as spare.
func (f *Field) join(values, spare []uint32, scale uint32) {
	size := len(spare)
	for part := range slices.Chunk(values, size) {
		copy(spare, part)
		for i := range size / 2 {
			part[2*i] = spare[i]
			part[2*i+1] = spare[size/2+i]
		}
		expand(part)
	}

	// The polynomial is in scale·x so far, so the coefficient of xⁱ still lacks scaleⁱ.
	for i, power := range f.Powers(1, scale, size) {
		for j := i; j < len(values); j += size {
			values[j] = f.Mul(values[j], power)
		}
	}
}

// expand turns Σ (c₂ᵢ + c₂ᵢ₊₁x)(x² + x)^i into plain coefficients.
func expand(c []uint32) {
	quarter := len(c) / 4
	if quarter == 0 {
		return
	}
	expand(c[:2*quarter])
	expand(c[2*quarter:])

	// The upper half is multiplied by (x² + x)^quarter = x^(2·quarter) + x^quarter.
	// It stands in place for the first term, and is added one quarter lower for the second.
	for i := quarter; i < 3*quarter; i++ {
		c[i] ^= c[i+quarter]
	}
}

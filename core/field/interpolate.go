package field

// Interpolate replaces the values of a function at all 2^n elements, in their
// order, by the coefficients of x^0, …, x^(2^n−1) in its polynomial.
//
// It inverts the additive transform of Gao and Mateer, which splits a polynomial
// as g₀(x² + x) + x·g₁(x² + x), and needs about n·2^n products for every n.
func (f *Field) Interpolate(values []uint32) {
	basis := make([]uint32, f.n)
	for i := range basis {
		basis[i] = 1 << i
	}
	// Going down, each half of a part becomes the values of g₀ or g₁ on a space
	// of one dimension less. All parts of a level share their space.
	var scales []uint32
	for k := f.n - 1; k >= 0; k-- {
		scale := f.Pow(basis[k], -1)
		scales = append(scales, scale)
		points := make([]uint32, 1, 1<<k)
		for i := range k {
			b := f.Mul(basis[i], scale)
			for _, p := range points {
				points = append(points, p^b)
			}
			basis[i] = f.Mul(b, b) ^ b
		}
		for part := values; len(part) > 0; part = part[2<<k:] {
			for i, p := range points {
				part[i+1<<k] ^= part[i]
				part[i] ^= f.Mul(part[i+1<<k], p)
			}
		}
	}
	// Going up, join the coefficients of g₀ and g₁, and undo the level's scaling.
	spare := make([]uint32, len(values))
	for k := range f.n {
		size := 2 << k
		for start := 0; start < len(values); start += size {
			part := values[start:][:size]
			copy(spare, part)
			for i := range size / 2 {
				part[2*i], part[2*i+1] = spare[i], spare[i+size/2]
			}
			expand(part)
		}
		for i, power := range f.Powers(1, scales[f.n-1-k], size) {
			for j := i; j < len(values); j += size {
				values[j] = f.Mul(values[j], power)
			}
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
	for i := quarter; i < 3*quarter; i++ {
		c[i] ^= c[i+quarter]
	}
}

package field

import "fmt"

// Polar is GF(q²) with q = 2^m, seen through its polar decomposition: every
// nonzero element is yz for one y in GF(q)* = ⟨β⟩ and one z in U = ⟨ξ⟩.
//
// NewPolar makes one, and its fields must not be changed.
type Polar struct {
	*Field
	// Q is q.
	Q int
	// Beta is β = α^(q+1), of order q − 1.
	Beta uint32
	// Xi is ξ = α^(q−1), of order q + 1.
	Xi uint32
}

// NewPolar returns GF(2^(2m)). It panics unless 1 ≤ m ≤ MaxN/2.
func NewPolar(m int) *Polar {
	if m < 1 || m > MaxN/2 {
		panic(fmt.Sprintf("field: m = %d is not in 1..%d", m, MaxN/2))
	}
	f := New(2 * m)
	q := 1 << m
	return &Polar{Field: f, Q: q, Beta: f.Exp(q + 1), Xi: f.Exp(q - 1)}
}

// Decompose returns the y in GF(q)* and the z in U with yz = x. Zero gives two zeros.
func (p *Polar) Decompose(x uint32) (y, z uint32) {
	// As z^(q+1) = 1 and y^q = y, the norm is y². A square root in GF(q) is the power q/2.
	norm := p.Pow(x, p.Q+1)
	y = p.Pow(norm, p.Q/2)
	z = p.Mul(x, p.Pow(y, -1))
	return y, z
}

// Kloosterman returns K(β^i) for i = 0, …, q − 2, where K(a) is the sum of
// (−1)^tr(1/x + ax) over GF(q), with the subfield's trace and 1/0 = 0.
func (p *Polar) Kloosterman() []int {
	p.mustBeMade()
	m := p.n / 2
	order := p.Q - 1

	// sign[i] is (−1)^tr(β^i). It runs for two periods, so that no index needs a remainder.
	sign := make([]int, 2*order)
	for i, y := range p.Powers(1, p.Beta, order) {
		trace := int(p.frobeniusSum(y, m))
		sign[i] = 1 - 2*trace
		sign[i+order] = sign[i]
	}

	// The term of x = 0 is 1. That of x = β^j is the sign of β^−j times that of β^(i+j).
	sums := make([]int, order)
	for i := range sums {
		sums[i] = 1
		for j := range order {
			sums[i] += sign[order-j] * sign[i+j]
		}
	}
	return sums
}

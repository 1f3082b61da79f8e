package field

// Polar is GF(q²) with q = 2^m, seen through its polar decomposition: every
// nonzero element is yz for one y in GF(q)* = ⟨β⟩ and one z in U = ⟨ξ⟩.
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
	f, q := New(2*m), 1<<m
	return &Polar{Field: f, Q: q, Beta: f.Exp(q + 1), Xi: f.Exp(q - 1)}
}

// Decompose returns the y in GF(q)* and the z in U with yz = x. Zero gives two zeros.
func (p *Polar) Decompose(x uint32) (y, z uint32) {
	// The norm x^(q+1) is y², and a square root in GF(q) is the power q/2.
	y = p.Pow(p.Pow(x, p.Q+1), p.Q/2)
	return y, p.Mul(x, p.Pow(y, -1))
}

// Kloosterman returns K(β^i) for i = 0, …, q − 2, where K(a) is the sum of
// (−1)^tr(1/x + ax) over GF(q), with the subfield's trace and 1/0 = 0.
func (p *Polar) Kloosterman() []int {
	order := p.Q - 1
	sign := make([]int, 2*order)
	for i, y := range p.Powers(1, p.Beta, order) {
		sign[i] = 1 - 2*int(p.frobeniusSum(y, p.n/2))
		sign[i+order] = sign[i]
	}
	sums := make([]int, order)
	for i := range sums {
		sums[i] = 1
		for j := range order {
			sums[i] += sign[order-j] * sign[i+j]
		}
	}
	return sums
}

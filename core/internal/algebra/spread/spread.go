// Package spread builds spreads of GF(q)², with q = 2^m, and splits them into halves.
//
// A spread is q + 1 subspaces, its lines, that share only 0 and cover GF(q)². Line a < q is
// {(x, x∘a)}, for a product ∘ that is linear in x, and line q is x = 0. The point (x, y) is input x·q + y.
package spread

import (
	"fmt"

	"polarsearch/core/field"
	"polarsearch/core/internal/algebra/linear"
	"polarsearch/core/internal/algebra/symmetry"
)

// The spreads' names.
const (
	Field  = "field"
	Knuth  = "knuth"
	Kantor = "kantor"
	Andre  = "andre"
)

// Names lists the spreads.
func Names() []string { return []string{Field, Knuth, Kantor, Andre} }

// A product returns x∘a.
type product func(x, a uint32) uint32

// A Spread comes with a symmetry: a Frobenius map of GF(q) that, applied to both
// coordinates, takes lines to lines.
type Spread struct {
	m, q     int
	multiply product
	// largestSymmetry is the order of the largest Frobenius map that takes lines to lines.
	largestSymmetry int
	// frobenius is the symmetry on GF(q).
	frobenius linear.Map
}

// New returns the named spread, with the identity for its symmetry.
func New(name string, m int) (*Spread, error) {
	k := field.New(m)
	s := &Spread{m: m, q: 1 << m, largestSymmetry: m, frobenius: linear.Identity(m)}

	powerOfTwo := m&(m-1) == 0
	switch {
	case name == Field:
		s.multiply = k.Mul
	case name == Knuth && m%2 == 1:
		s.multiply = semifield(k, m, []int{1})
	case name == Kantor && !powerOfTwo:
		s.multiply = semifield(k, m, oddChain(m))
	case name == Andre && m%2 == 0:
		// Squaring doubles i mod 3, so only the powers of x ↦ x⁴ keep André's product.
		s.multiply = andre(k)
		s.largestSymmetry = m / 2
	default:
		const choices = `"field", "knuth" for odd m, "andre" for even m, or "kantor" unless m is a power of two`
		return nil, fmt.Errorf("%q does not exist at m = %d; use %s", name, m, choices)
	}
	return s, nil
}

// SetSymmetry makes that the Frobenius map of the given order.
func (s *Spread) SetSymmetry(order int) error {
	if order < 1 || s.largestSymmetry%order != 0 {
		const cause = "%d is not the order of a Frobenius map of this spread; use a divisor of %d"
		return fmt.Errorf(cause, order, s.largestSymmetry)
	}
	s.frobenius = linear.Frobenius(s.m, order)
	return nil
}

// oddChain returns the degrees of a chain of subfields, each of odd prime index in the one before.
func oddChain(m int) []int {
	var degrees []int
	for p := 3; p <= m; p += 2 {
		for m%p == 0 {
			m /= p
			degrees = append(degrees, m)
		}
	}
	return degrees
}

// semifield returns x∘a = xa + (x·L(a) + a·L(x))², where L is the sum of the traces to the
// subfields of the given degrees. GF(2) alone gives Knuth's semifield, and a longer chain Kantor's.
func semifield(k *field.Field, m int, subfields []int) product {
	traces := make([]uint32, 1<<m)
	for x := range traces {
		for _, degree := range subfields {
			for i := 0; i < m; i += degree {
				traces[x] ^= k.Pow(uint32(x), 1<<i)
			}
		}
	}

	return func(x, a uint32) uint32 {
		twist := k.Mul(x, traces[a]) ^ k.Mul(a, traces[x])
		return k.Mul(x, a) ^ k.Mul(twist, twist)
	}
}

// andre returns André's x∘a = a·x^(4^j), where a = β^i and j = i mod 3.
func andre(k *field.Field) product {
	class := make([]int, k.Order()+1)
	for i, a := range k.Powers(1, k.Exp(1), k.Order()) {
		class[a] = i % 3
	}

	return func(x, a uint32) uint32 {
		exponent := 1 << (2 * class[a])
		return k.Mul(a, k.Pow(x, exponent))
	}
}

// Points returns the q − 1 nonzero inputs on a line.
func (s *Spread) Points(line uint32) []uint32 {
	// A line is a subspace, so each vector of its basis doubles the points so far.
	points := make([]uint32, 1, s.q)
	for i := range s.m {
		vector := s.basisVector(line, i)
		for _, p := range points {
			points = append(points, p^vector)
		}
	}
	return points[1:]
}

func (s *Spread) basisVector(line uint32, i int) uint32 {
	unit := uint32(1) << i
	if int(line) == s.q {
		return unit
	}
	return unit<<s.m | s.multiply(unit, line)
}

// Symmetry returns the group of the spread's symmetry on the inputs.
func (s *Spread) Symmetry() *symmetry.Group {
	return symmetry.New(2*s.m, s.frobenius.Beside(s.frobenius))
}

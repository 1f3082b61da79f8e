package immunity

import (
	"math/bits"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/algebra/linear"
	"polarsearch/core/internal/kernel/cube"
)

// A symmetry is a linear map σ that keeps a function, and whose order is a power of two.
//
// Such a σ keeps each space of witnesses, and σ + 1 is nilpotent there, since (σ + 1)^order = σ^order + 1 = 0.
// So a space that is not zero holds a nonzero g that σ keeps, and it is enough to solve for those. An odd order would
// not do: then a space can have many witnesses, and none that is kept.
//
// The symmetry is held as a basis in which σ rotates each block of order variables.
type symmetry struct {
	order int
	basis linear.Map
	// f is the function in that basis: f(y) is the given function's value at basis.Apply(y).
	f *boolfn.Func
}

// keeps reports whether f has the same value at each input as at its image.
func keeps(sigma linear.Map, f *boolfn.Func) bool {
	for x, image := range sigma.All() {
		if f.At(x) != f.At(image) {
			return false
		}
	}
	return true
}

// usualMaps returns the maps of an order, which divides n, that functions are commonly built to have: a power of the
// rotation of all variables, and of the Frobenius maps of GF(2^n) and of GF(q)².
func usualMaps(n, order int) []linear.Map {
	shift := n / order
	rotation := linear.Of(n, func(x uint32) uint32 { return (x<<shift | x>>(n-shift)) & (1<<n - 1) })
	maps := []linear.Map{rotation, linear.Frobenius(n, order)}

	m := n / 2
	if m%order != 0 {
		return maps
	}
	onHalf := linear.Frobenius(m, order)
	return append(maps, onHalf.Beside(onHalf))
}

// findSymmetry returns the symmetry of the highest order among the usual maps, or nil if none of them keeps f.
func findSymmetry(f *boolfn.Func) *symmetry {
	n := f.N()
	for order := n & -n; order > 1; order /= 2 {
		for _, sigma := range usualMaps(n, order) {
			if !keeps(sigma, f) {
				continue
			}
			if s := newSymmetry(f, sigma, order); s != nil {
				return s
			}
		}
	}
	return nil
}

// newSymmetry changes the basis. It returns nil unless the rotation then keeps
// the function, so that no answer rests on how the basis or the map was found.
func newSymmetry(f *boolfn.Func, sigma linear.Map, order int) *symmetry {
	basis := orbitBasis(sigma, order)
	if len(basis) != f.N() {
		return nil
	}

	s := &symmetry{order: order, basis: basis, f: boolfn.New(f.N())}
	for y, x := range basis.All() {
		if f.At(x) == 1 {
			s.f.Flip(y)
		}
	}
	if !keeps(s.rotation(), s.f) {
		return nil
	}
	return s
}

// orbitBasis returns independent vectors that are whole orbits of σ, as many as it finds.
func orbitBasis(sigma linear.Map, order int) (basis linear.Map) {
	// The vectors that can begin a further orbit are those outside some subspace, so a unit vector will do if any does.
	for i := range sigma {
		longer := basis
		x := uint32(1) << i
		for range order {
			longer = append(longer, x)
			x = sigma.Apply(x)
		}
		if longer.Independent() {
			basis = longer
		}
	}
	return basis
}

// rotation returns σ in the symmetry's basis.
func (s *symmetry) rotation() linear.Map {
	m := make(linear.Map, len(s.basis))
	for i := range m {
		block := i - i%s.order
		m[i] = 1 << (block + (i+1)%s.order)
	}
	return m
}

// undo returns a function that is given in the symmetry's basis in the usual one.
func (s *symmetry) undo(g *boolfn.Func) *boolfn.Func {
	usual := boolfn.New(g.N())
	for y, x := range s.basis.All() {
		if g.At(y) == 1 {
			usual.Flip(x)
		}
	}
	return usual
}

// orbits takes a set that the rotation keeps. It returns the set of the least points
// of its orbits, and for each point of the set, in rising order, the number of its orbit.
func (s *symmetry) orbits(set *boolfn.Func) (leaders *boolfn.Func, numbers []int32) {
	rotation := s.rotation()
	leaders = boolfn.New(set.N())
	numbers = make([]int32, 0, set.Weight())

	// before[i] counts the leaders in the words before word i.
	before := make([]int32, len(set.Words()))
	var count int32
	for i, marks := range set.Words() {
		before[i] = count
		for ; marks != 0; marks &= marks - 1 {
			point := cube.Lowest(i, marks)
			leader := point
			for next := rotation.Apply(point); next != point; next = rotation.Apply(next) {
				leader = min(leader, next)
			}
			if leader == point {
				leaders.Flip(point)
				count++
			}

			earlierInWord := leaders.Words()[leader/64] & (1<<(leader%64) - 1)
			numbers = append(numbers, before[leader/64]+int32(bits.OnesCount64(earlierInWord)))
		}
	}
	return leaders, numbers
}

package immunity

import (
	"math/bits"

	"polarsearch/core/boolfn"
	"polarsearch/core/field"
	"polarsearch/core/internal/cube"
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
	basis linearMap
	// f is the function in that basis: f(y) is the given function's value at basis.apply(y).
	f *boolfn.Func
}

// A linearMap lists the images of the unit vectors.
type linearMap []uint32

func (m linearMap) apply(x uint32) (image uint32) {
	for ; x != 0; x &= x - 1 {
		image ^= m[bits.TrailingZeros32(x)]
	}
	return image
}

func newLinearMap(n int, apply func(x uint32) uint32) linearMap {
	m := make(linearMap, n)
	for i := range m {
		m[i] = apply(1 << i)
	}
	return m
}

// each calls fn with every x and its image, until it returns false, and reports whether it never did.
func (m linearMap) each(fn func(x, image uint32) bool) bool {
	// In Gray's order, each x differs from the last in one bit.
	var x, image uint32
	for i := uint32(1); fn(x, image); i++ {
		bit := bits.TrailingZeros32(i)
		if bit == len(m) {
			return true
		}
		x ^= 1 << bit
		image ^= m[bit]
	}
	return false
}

func (m linearMap) keeps(f *boolfn.Func) bool {
	return m.each(func(x, image uint32) bool { return f.At(x) == f.At(image) })
}

// usualMaps returns the maps of an order, which divides n, that functions are commonly built to have: a power of the
// rotation of all variables, and of the Frobenius maps of GF(2^n) and of GF(q)².
func usualMaps(n, order int) []linearMap {
	whole := field.New(n)
	shift := n / order
	maps := []linearMap{
		newLinearMap(n, func(x uint32) uint32 { return (x<<shift | x>>(n-shift)) & (1<<n - 1) }),
		newLinearMap(n, func(x uint32) uint32 { return whole.Pow(x, 1<<shift) }),
	}

	m := n / 2
	if m%order != 0 {
		return maps
	}
	half := field.New(m)
	exponent := 1 << (m / order)
	onBoth := func(x uint32) uint32 { return half.Pow(x>>m, exponent)<<m | half.Pow(x&(1<<m-1), exponent) }
	return append(maps, newLinearMap(n, onBoth))
}

// findSymmetry returns the symmetry of the highest order among the usual maps, or nil if none of them keeps f.
func findSymmetry(f *boolfn.Func) *symmetry {
	n := f.N()
	for order := n & -n; order > 1; order /= 2 {
		for _, sigma := range usualMaps(n, order) {
			if !sigma.keeps(f) {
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
func newSymmetry(f *boolfn.Func, sigma linearMap, order int) *symmetry {
	basis := orbitBasis(sigma, order)
	if len(basis) != f.N() {
		return nil
	}

	s := &symmetry{order: order, basis: basis, f: boolfn.New(f.N())}
	basis.each(func(y, x uint32) bool {
		if f.At(x) == 1 {
			s.f.Flip(y)
		}
		return true
	})
	if !s.rotation().keeps(s.f) {
		return nil
	}
	return s
}

// orbitBasis returns independent vectors that are whole orbits of σ, as many as it finds.
func orbitBasis(sigma linearMap, order int) (basis linearMap) {
	// The vectors that can begin a further orbit are those outside some subspace, so a unit vector will do if any does.
	for i := range sigma {
		longer := basis
		x := uint32(1) << i
		for range order {
			longer = append(longer, x)
			x = sigma.apply(x)
		}
		if independent(longer) {
			basis = longer
		}
	}
	return basis
}

func independent(vectors []uint32) bool {
	var byTopBit [32]uint32
	for _, x := range vectors {
		for x != 0 && byTopBit[bits.Len32(x)-1] != 0 {
			x ^= byTopBit[bits.Len32(x)-1]
		}
		if x == 0 {
			return false
		}
		byTopBit[bits.Len32(x)-1] = x
	}
	return true
}

// rotation returns σ in the symmetry's basis.
func (s *symmetry) rotation() linearMap {
	m := make(linearMap, len(s.basis))
	for i := range m {
		block := i - i%s.order
		m[i] = 1 << (block + (i+1)%s.order)
	}
	return m
}

// undo returns a function that is given in the symmetry's basis in the usual one.
func (s *symmetry) undo(g *boolfn.Func) *boolfn.Func {
	usual := boolfn.New(g.N())
	s.basis.each(func(y, x uint32) bool {
		if g.At(y) == 1 {
			usual.Flip(x)
		}
		return true
	})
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
			for next := rotation.apply(point); next != point; next = rotation.apply(next) {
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

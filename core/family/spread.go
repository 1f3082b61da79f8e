package family

import (
	"cmp"
	"fmt"
	"slices"

	"polarsearch/core/field"
)

// The spreads of bent.
const (
	SpreadField  = "field"
	SpreadKnuth  = "knuth"
	SpreadKantor = "kantor"
	SpreadAndre  = "andre"
)

// A spread is q + 1 subspaces, its lines, that share only 0 and cover GF(q)².
// Line a < q is {(x, x∘a)}, and line q is x = 0. The point (x, y) is input x·q + y.
type spread struct {
	m, q     int
	multiply func(x, a uint32) uint32 // linear in x
	// frobenius is the symmetry on GF(q). It maps points to points and lines to lines.
	frobenius []uint32
}

// usualSpread returns a spread that exists at m, and whose FAA dimension is least.
func usualSpread(m int) string {
	switch {
	case m == 8:
		return SpreadAndre
	case m == 9 || m == 10 || m == 12:
		return SpreadKantor
	case m%2 == 1:
		return SpreadKnuth
	}
	return SpreadField
}

func newSpread(name string, m, symmetry int) (*spread, error) {
	k := field.New(m)
	s, largest := &spread{m: m, q: 1 << m}, m
	switch {
	case name == SpreadField:
		s.multiply = k.Mul
	case name == SpreadKnuth && m%2 == 1:
		s.multiply = semifield(k, m, []int{1})
	case name == SpreadKantor && m&(m-1) != 0:
		s.multiply = semifield(k, m, oddChain(m))
	case name == SpreadAndre && m%2 == 0:
		s.multiply, largest = andre(k), m/2
	default:
		return nil, &SpecError{"spread", fmt.Sprintf(`%q does not exist at m = %d; use "field", "knuth" for odd m, "andre" for even m, or "kantor" unless m is a power of two`, name, m)}
	}
	if symmetry < 1 || largest%symmetry != 0 {
		return nil, &SpecError{"symmetry", fmt.Sprintf("%d is not the order of a Frobenius map of this spread; use a divisor of %d", symmetry, largest)}
	}
	for x := range uint32(s.q) {
		s.frobenius = append(s.frobenius, k.Pow(x, 1<<(m/symmetry)))
	}
	return s, nil
}

// oddChain returns the degrees of a chain of subfields, each of odd prime index in the one before.
func oddChain(m int) (degrees []int) {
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
func semifield(k *field.Field, m int, subfields []int) func(x, a uint32) uint32 {
	l := make([]uint32, 1<<m)
	for x := range l {
		for _, degree := range subfields {
			for i := 0; i < m; i += degree {
				l[x] ^= k.Pow(uint32(x), 1<<i)
			}
		}
	}
	return func(x, a uint32) uint32 {
		twist := k.Mul(x, l[a]) ^ k.Mul(a, l[x])
		return k.Mul(x, a) ^ k.Mul(twist, twist)
	}
}

// andre returns André's x∘a = a·x^(4^j), where a = β^i and j = i mod 3.
func andre(k *field.Field) func(x, a uint32) uint32 {
	class := make([]int, k.Order()+1)
	for i, a := range k.Powers(1, k.Exp(1), k.Order()) {
		class[a] = i % 3
	}
	return func(x, a uint32) uint32 { return k.Mul(a, k.Pow(x, 1<<(2*class[a]))) }
}

// points returns the inputs on a line, 0 first.
func (s *spread) points(line uint32) []uint32 {
	points := make([]uint32, 1, s.q)
	for i := range s.m {
		step := uint32(1) << i
		if int(line) < s.q {
			step = step<<s.m | s.multiply(step, line)
		}
		for _, p := range points {
			points = append(points, p^step)
		}
	}
	return points
}

// mapPoint applies the symmetry to an input.
func (s *spread) mapPoint(x uint32) uint32 {
	return s.frobenius[x>>s.m]<<s.m | s.frobenius[x&uint32(s.q-1)]
}

// lineOrbits returns the orbits of the symmetry on the lines, each with its least line first.
func (s *spread) lineOrbits() (orbits [][]uint32) {
	for a := range uint32(s.q) {
		orbit := []uint32{a}
		for b := s.frobenius[a]; b != a; b = s.frobenius[b] {
			orbit = append(orbit, b)
		}
		if slices.Min(orbit) == a {
			orbits = append(orbits, orbit)
		}
	}
	return append(orbits, []uint32{uint32(s.q)})
}

// scramble is the output function of SplitMix64. Stored frames depend on it.
func scramble(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// takeLines takes orbits in turn, each if it still fits, and reports whether they hold count lines.
func takeLines(orbits [][]uint32, count int) (taken, left [][]uint32, ok bool) {
	for _, orbit := range orbits {
		if len(orbit) <= count {
			taken, count = append(taken, orbit), count-len(orbit)
		} else {
			left = append(left, orbit)
		}
	}
	return taken, left, count == 0
}

// halve splits the orbits of lines by the value that the bent function takes on them.
// Half 0 is the lines β^0 to β^(q/2−1). Any other number seeds a random half.
func (s *spread) halve(half int) (sides [2][][]uint32, err error) {
	const tries = 1000
	orbits := s.lineOrbits()
	if half == 0 && len(orbits) > s.q {
		k := field.New(s.m)
		sides[0] = [][]uint32{{0}, {uint32(s.q)}}
		for i, a := range k.Powers(1, k.Exp(1), s.q-1) {
			sides[1-i/(s.q/2)] = append(sides[1-i/(s.q/2)], []uint32{a})
		}
		return sides, nil
	}
	for try := uint64(0); try < tries && half > 0; try++ {
		key := func(orbit []uint32) uint64 { return scramble(scramble(uint64(half)*tries+try) + uint64(orbit[0])) }
		slices.SortFunc(orbits, func(a, b []uint32) int { return cmp.Compare(key(a), key(b)) })
		var ok bool
		if sides[1], sides[0], ok = takeLines(orbits, s.q/2); ok {
			return sides, nil
		}
	}
	return sides, &SpecError{"half", fmt.Sprintf("%d gives no half that this symmetry keeps; use a positive number, or another symmetry", half)}
}

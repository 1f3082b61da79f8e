// Package fold transforms tables that a linear symmetry keeps, with work in step with its orbits.
//
// The space of inputs is split into two parts that the symmetry σ keeps, so that σ(u, v) = (Au, Bv).
// A frequency is a pair (a, b) likewise. The Walsh transform of a table F is then two transforms
// of half the variables, with a table H between them:
//
//	H(a, v) = Σ F(u, v)·(−1)^(a·u)    over all u
//	W(a, b) = Σ H(a, v)·(−1)^(b·v)    over all v
//
// If σ keeps F, then H(Aᵀa, v) = H(a, Bv). So the first sum is needed for only one v of each orbit, and
// the second for only one a of each orbit. We call those the leaders. Between the two sums, a turn copies
// H from the leaders v and all a to the leaders a and all v. The way back, from W to F, takes the same steps.
//
// A folded table has a column for each leader, and a row for each value of the other coordinate. A transform
// adds and subtracts whole rows, which suits vector instructions. The columns lie in strips of [width],
// each strip whole in memory, so that it is transformed within the cache. Copies of column 0 fill the last strip.
//
// All sums are of 32-bit integers that wrap around, so each result has the very bits of the whole transform.
package fold

import (
	"math/bits"
	"slices"
	"sync"

	"polarsearch/core/internal/algebra/linear"
	"polarsearch/core/internal/algebra/symmetry"
)

// width is the number of columns in a strip. A row of a strip fills one cache line.
const width = 16

// A Plan says how to fold the tables of one symmetry. It is safe for concurrent use.
type Plan struct {
	// order is that of the symmetry.
	order int
	// inputs has the leaders v and the rows u. frequencies has the leaders a, and the rows b or v.
	inputs, frequencies shape

	// A pair is an input in the coordinates of the split: u in its low bits, and v above them.
	// symmetry takes a pair to the next of its orbit.
	pairOf, inputOf, symmetry linear.Lookup

	// homes has an entry for each v, and unwound has A⁻ᵏu for each k and u, as the offset of a row.
	homes   []home
	unwound []uint32

	// nextRow takes the b of a frequency to that of the next of its orbit.
	nextRow []uint32

	// necklaces gives those of each size of orbit.
	necklaces []func() []necklace
}

// A home says where the inputs with one v lie in a folded table, if v is Bᵏ of its leader.
type home struct {
	// column is the place of the leader's first row, and unwind is where k's entries begin in unwound.
	column, unwind uint32
}

// A shape is that of a folded table.
type shape struct {
	rows int
	// leaders has an entry for each column, and sizes has that of its orbit, or 0 for a copy.
	leaders []uint32
	sizes   []int64
	// The XOR of an even number of inputs of one orbit is x + σx for some x.
	// The columns that hold those come first, and take this many strips.
	evenStrips int
	// images gives, strip by strip and power by power, the images of the leaders. Each is the
	// offset of a row in a strip of the other shape.
	images []uint32
}

// newShape returns the shape whose columns are the orbits of a map. order is that of the whole symmetry.
func newShape(m linear.Map, order, rows int) shape {
	next := m.Table()
	isEvenSum := make([]bool, len(next))
	for x, image := range next {
		isEvenSum[uint32(x)^image] = true
	}

	s := shape{rows: rows}
	group := symmetry.New(len(m), m)
	s.addColumns(group, func(x uint32) bool { return isEvenSum[x] })
	s.evenStrips = (len(s.leaders) + width - 1) / width
	s.addColumns(group, func(x uint32) bool { return !isEvenSum[x] })
	for len(s.leaders)%width != 0 {
		s.leaders = append(s.leaders, 0)
		s.sizes = append(s.sizes, 0)
	}

	for strip := range slices.Chunk(slices.Clone(s.leaders), width) {
		for range order {
			for i, image := range strip {
				s.images = append(s.images, image*width)
				strip[i] = next[image]
			}
		}
	}
	return s
}

// addColumns adds one for each orbit whose leader is wanted. The least of an orbit is its leader.
func (s *shape) addColumns(group *symmetry.Group, wanted func(leader uint32) bool) {
	for orbit := range group.Orbits() {
		if wanted(orbit[0]) {
			s.leaders = append(s.leaders, orbit[0])
			s.sizes = append(s.sizes, int64(len(orbit)))
		}
	}
}

func (s *shape) strips() int { return len(s.leaders) / width }

func (s *shape) cells() int { return s.rows * len(s.leaders) }

// strip returns strip i of a table of this shape.
func (s *shape) strip(table []int32, i int) []int32 { return table[i*s.rows*width:][:s.rows*width] }

// top returns the place of a column's first row.
func (s *shape) top(column int) int { return column/width*s.rows*width + column%width }

// imagesOf returns those of the leaders of one strip.
func (s *shape) imagesOf(strip int) []uint32 {
	count := len(s.images) / s.strips()
	return s.images[strip*count:][:count]
}

// NewPlan returns the plan for a linear permutation of the inputs.
// It returns nil if it finds no split with which folding pays.
func NewPlan(sigma linear.Map) *Plan {
	powers := sigma.Powers()
	order := len(powers)
	if order == 1 {
		return nil
	}

	// With fewer rows than a strip has columns, the copies alone would outweigh the gain.
	low, high := split(powers)
	if 1<<len(low) < width {
		return nil
	}

	inputOf := linear.Map(slices.Concat(low, high))
	pairOf := inputOf.Inverse()
	onPairs := pairOf.After(powers[1]).After(inputOf)
	p := &Plan{order: order, pairOf: pairOf.Lookup(), inputOf: inputOf.Lookup(), symmetry: onPairs.Lookup()}

	a := onPairs[:len(low)]
	b := linear.Of(len(high), func(v uint32) uint32 { return onPairs.Apply(v<<len(low)) >> len(low) })
	p.inputs = newShape(b, order, 1<<len(low))
	p.frequencies = newShape(a.Transposed(), order, 1<<len(high))

	// The turns are extra work, so the two shapes must be well below the whole table on average.
	meanCells := (p.inputs.cells() + p.frequencies.cells()) / 2
	if wholeCells := 1 << len(sigma); 3*meanCells > 2*wholeCells {
		return nil
	}

	p.nextRow = b.Transposed().Table()
	p.findHomes(a, b)
	for size := range order + 1 {
		p.necklaces = append(p.necklaces, sync.OnceValue(func() []necklace { return necklacesOf(size) }))
	}
	return p
}

// findHomes fills in homes and unwound.
func (p *Plan) findHomes(a, b linear.Map) {
	back := a.Inverse()
	power := linear.Identity(len(a))
	for range p.order {
		for _, u := range power.Table() {
			p.unwound = append(p.unwound, u*width)
		}
		power = back.After(power)
	}

	p.homes = make([]home, 1<<len(b))
	for column, v := range p.inputs.leaders {
		for k := range int(p.inputs.sizes[column]) {
			p.homes[v] = home{column: uint32(p.inputs.top(column)), unwind: uint32(k * p.inputs.rows)}
			v = b.Apply(v)
		}
	}
}

// cut returns x modulo a power of two, and x divided by it. The remainder by 32 changes no
// shift, but it spares the compiler a test for a long one.
func cut(x uint32, power int) (low, high uint32) {
	return x & uint32(power-1), x >> (bits.TrailingZeros(uint(power)) % 32)
}

func (p *Plan) cellOfPair(pair uint32) uint32 {
	u, v := cut(pair, p.inputs.rows)
	home := p.homes[v]
	return home.column + p.unwound[home.unwind+u]
}

// Cell returns where the tables of [Spectrum.Transforms] have their value at an input. That of 0 is 0.
func (p *Plan) Cell(x uint32) uint32 { return p.cellOfPair(p.pairOf.Apply(x)) }

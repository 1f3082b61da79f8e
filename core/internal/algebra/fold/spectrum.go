package fold

import (
	"math/bits"
	"slices"
	"unsafe"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/kernel/lanes"
)

// A Spectrum follows that of a function which the symmetry keeps, while whole orbits of inputs are flipped.
//
// A flip changes one row of H for each input. W is made from H only when it is needed, so a
// batch of flips costs hardly more than one.
type Spectrum struct {
	plan *Plan
	// half is H, the table that is transformed halfway, and walsh is W unless it is stale.
	// Both have the shape of the frequencies.
	half, walsh []int32
	stale       bool
	peak        int32

	// even and odd have the shape of the inputs. They are nil until they are needed.
	even, odd []int32
	// weights and signed hold one strip of the frequencies, and xors serves SumSubsets.
	weights, signed []int32
	xors            []uint32
}

// newTable returns zeros that begin on a cache line, so that no row lies across two.
func newTable(cells int) []int32 {
	const cellBytes = 4
	table := make([]int32, cells+width)
	past := int(uintptr(unsafe.Pointer(&table[0])) / cellBytes % width)
	return table[(width-past)%width:][:cells]
}

// NewSpectrum returns that of f, which the plan's symmetry must keep.
func (p *Plan) NewSpectrum(f *boolfn.Func) *Spectrum {
	s := &Spectrum{
		plan:    p,
		half:    newTable(p.frequencies.cells()),
		walsh:   newTable(p.frequencies.cells()),
		stale:   true,
		weights: newTable(p.frequencies.rows * width),
		signed:  newTable(p.frequencies.rows * width),
		xors:    make([]uint32, 2<<((p.order+1)/2)),
	}

	signs := newTable(p.inputs.rows * width)
	for strip := range p.inputs.strips() {
		p.fillSigns(signs, f, p.inputs.leaders[strip*width:][:width])
		transformStrip(signs, signs)
		turn(s.half, &p.frequencies, signs, p.inputs.imagesOf(strip))
	}
	return s
}

// fillSigns sets a strip with the given leaders to (−1)^f.
func (p *Plan) fillSigns(strip []int32, f *boolfn.Func, leaders []uint32) {
	var firstRow [width]uint32
	for i, v := range leaders {
		firstRow[i] = p.inputOf.Apply(v * uint32(p.inputs.rows))
	}

	for u := range uint32(p.inputs.rows) {
		row := (*[width]int32)(strip[u*width:])
		shift := p.inputOf.Apply(u)
		for i, x := range &firstRow {
			row[i] = int32(1 - 2*f.At(x^shift))
		}
	}
}

// turn copies one strip of H into a table of the other shape, or into the first strips of one.
// images are those of the strip's leaders.
func turn(table []int32, to *shape, strip []int32, images []uint32) {
	for i := range len(table) / (to.rows * width) {
		transpose(to.strip(table, i), images, strip, to.imagesOf(i))
	}
}

// Add adds effect·(−1)^(a·x) to each W(a), for each of the inputs x, which must be whole orbits.
func (s *Spectrum) Add(inputs []uint32, effect int32) {
	shape := &s.plan.frequencies
	for _, x := range inputs {
		u, v := cut(s.plan.pairOf.Apply(x), s.plan.inputs.rows)
		for strip := range shape.strips() {
			row := (*[width]int32)(shape.strip(s.half, strip)[v*width:])
			for i, a := range (*[width]uint32)(shape.leaders[strip*width:]) {
				dot := int32(bits.OnesCount32(a&u) & 1)
				row[i] += effect - 2*effect*dot
			}
		}
	}
	s.stale = true
}

// refresh brings W and its peak up to date.
func (s *Spectrum) refresh() {
	if !s.stale {
		return
	}

	shape := &s.plan.frequencies
	s.peak = 0
	for i := range shape.strips() {
		strip := shape.strip(s.walsh, i)
		transformStrip(strip, shape.strip(s.half, i))
		s.peak = max(s.peak, lanes.Peak(strip))
	}
	s.stale = false
}

// Peak returns max|W|.
func (s *Spectrum) Peak() int32 {
	s.refresh()
	return s.peak
}

// Cell is that of the spectrum's plan.
func (s *Spectrum) Cell(x uint32) uint32 { return s.plan.Cell(x) }

// HasZero reports whether some W(a) is 0.
func (s *Spectrum) HasZero() bool {
	s.refresh()
	return slices.Contains(s.walsh, 0)
}

// TotalWeight returns the sum of the weights that lanes.Weigh gives the whole spectrum.
func (s *Spectrum) TotalWeight(peak, slope int32) int64 {
	s.refresh()
	shape := &s.plan.frequencies

	var total int64
	for i := range shape.strips() {
		lanes.Weigh(s.weights, s.signed, shape.strip(s.walsh, i), peak, slope)
		sizes := (*[width]int64)(shape.sizes[i*width:])
		for row := range slices.Chunk(s.weights, width) {
			for column, weight := range (*[width]int32)(row) {
				total += sizes[column] * int64(weight)
			}
		}
	}
	return total
}

// Transforms returns those of the weights and of the signed weights that lanes.Weigh gives
// the whole spectrum, below a peak. [Plan.Cell] indexes them. The next call overwrites them.
// total is the sum of the weights. The transforms are right only if that fits in 32 bits.
//
// Unless wholeEven is set, the even one ends after 0 and the cells that [Spectrum.SumSubsets] reads.
func (s *Spectrum) Transforms(peak, slope int32, wholeEven bool) (even, odd []int32, total int64) {
	s.refresh()
	from := &s.plan.frequencies
	to := &s.plan.inputs
	if s.even == nil {
		s.even = newTable(to.cells())
		s.odd = newTable(to.cells())
	}
	even = s.even
	if !wholeEven {
		even = even[:to.evenStrips*to.rows*width]
	}

	for i := range from.strips() {
		lanes.Weigh(s.weights, s.signed, from.strip(s.walsh, i), peak, slope)
		transformStrip(s.signed, s.signed)
		turn(s.odd, to, s.signed, from.imagesOf(i))
		transformStrip(s.weights, s.weights)
		turn(even, to, s.weights, from.imagesOf(i))

		// The first row of a transformed strip holds the sums of its columns.
		for column, sum := range s.weights[:width] {
			total += from.sizes[i*width+column] * int64(sum)
		}
	}

	for _, table := range [2][]int32{even, s.odd} {
		for strip := range slices.Chunk(table, to.rows*width) {
			transformStrip(strip, strip)
		}
	}
	return even, s.odd, total
}

package fold

// InputCells returns the length of a folded table of inputs.
func (p *Plan) InputCells() int { return p.inputs.cells() }

// A Frequency describes one cell of a folded table of frequencies.
type Frequency struct {
	// Share is the number of frequencies that the cell stands for in a sum over all of them.
	Share uint8
	// Keepers is the number of the symmetry's powers that keep the cell's frequency. It is mostly 1.
	Keepers uint8
}

// Frequencies describes each cell of a folded table of frequencies.
func (p *Plan) Frequencies() []Frequency {
	shape := &p.frequencies
	cells := make([]Frequency, shape.cells())
	for column := range shape.leaders {
		share := int(shape.sizes[column])
		for b := range shape.rows {
			cells[shape.top(column)+b*width] = Frequency{
				Share:   uint8(share),
				Keepers: uint8(p.order / p.orbitSize(max(share, 1), uint32(b))),
			}
		}
	}
	return cells
}

// orbitSize returns that of a frequency (a, b), given that of a.
func (p *Plan) orbitSize(sizeOfA int, b uint32) int {
	if sizeOfA == p.order {
		return p.order
	}

	size := 1
	for image := p.nextRow[b]; image != b || size%sizeOfA != 0; image = p.nextRow[image] {
		size++
	}
	return size
}

// Forward sets a table of frequencies to the transform of a table of inputs, which it spoils.
// The caller fills the [Plan.Cell] of every input.
func (p *Plan) Forward(frequencies, inputs []int32) {
	p.inputs.fillCopies(inputs)
	transform(frequencies, &p.frequencies, inputs, &p.inputs)
}

// Backward sets a table of inputs to the transform of a table of frequencies, which it spoils.
func (p *Plan) Backward(inputs, frequencies []int32) {
	p.frequencies.fillCopies(frequencies)
	transform(inputs, &p.inputs, frequencies, &p.frequencies)
}

// fillCopies copies column 0 to the columns that only fill the last strip.
func (s *shape) fillCopies(table []int32) {
	for column, size := range s.sizes {
		if size > 0 {
			continue
		}
		copied := table[s.top(column):]
		for row := range s.rows {
			copied[row*width] = table[row*width]
		}
	}
}

func transform(dst []int32, to *shape, src []int32, from *shape) {
	for i := range from.strips() {
		strip := from.strip(src, i)
		transformStrip(strip, strip)
		turn(dst, to, strip, from.imagesOf(i))
	}
	for i := range to.strips() {
		strip := to.strip(dst, i)
		transformStrip(strip, strip)
	}
}

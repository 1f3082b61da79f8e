package sliced

import (
	"math/bits"

	"polarsearch/core/internal/kernel/cube"
	"polarsearch/core/internal/kernel/share"
)

// A Sandwich is a linear map that is a mask between two Möbius transforms. It writes its inputs at some points of a
// table that is otherwise zero, transforms the table, clears all but the kept points, transforms it again, and reads
// its outputs at some points. Each set of points is a packed truth table, and is numbered in rising order.
//
// The table is far larger than the caches. So the first transform goes from the leaves of a tree to its root, the
// second goes back, and all other work is done on the way.
type Sandwich struct {
	n               int
	inputs, outputs points
	kept            []uint64
	// sources, unless nil, gives the input that is written at each of the input points.
	sources []int32

	table []uint64
}

const (
	// leafLevels is the most variables in a leaf, which then fits the first cache.
	leafLevels = 11
	leafSize   = 1 << leafLevels
	// stripSize is the number of words that the root takes from each of its parts at a time.
	stripSize = 256
)

// points lists a set of points leaf by leaf.
type points struct {
	// offsets holds the place of each point in its leaf. Those of leaf i are from start[i] up to start[i+1].
	offsets []uint16
	start   []int32
}

func listPoints(set []uint64) points {
	const wordsPerLeaf = leafSize / 64

	count := 0
	for _, marks := range set {
		count += bits.OnesCount64(marks)
	}

	p := points{offsets: make([]uint16, 0, count)}
	for i, marks := range set {
		if i%wordsPerLeaf == 0 {
			p.start = append(p.start, int32(len(p.offsets)))
		}
		for ; marks != 0; marks &= marks - 1 {
			p.offsets = append(p.offsets, uint16(cube.Lowest(i%wordsPerLeaf, marks)))
		}
	}
	p.start = append(p.start, int32(count))
	return p
}

// inLeaf returns the range of the points in the leaf that begins at a place of the table.
func (p *points) inLeaf(place int) (from, to int32) {
	leaf := place / leafSize
	return p.start[leaf], p.start[leaf+1]
}

// NewSandwich returns the map on n variables, which must be at least 6. If sources is nil, each input point has an
// input of its own. Else the input point number i takes the input sources[i].
func NewSandwich(n int, inputs, kept, outputs []uint64, sources []int32) *Sandwich {
	return &Sandwich{
		n:       n,
		inputs:  listPoints(inputs),
		outputs: listPoints(outputs),
		kept:    kept,
		sources: sources,
		table:   make([]uint64, 1<<n),
	}
}

// SandwichBytes is the most memory that a Sandwich on n variables takes, its sources aside.
func SandwichBytes(n int) float64 {
	// A point has a word of the table, and may have an offset in each of the two lists.
	const bytesPerPoint = 8 + 2 + 2
	return bytesPerPoint * float64(uint64(1)<<n)
}

// MostWorkers is the most cores that Apply can use, which is one for each part of the root.
const MostWorkers = 1 << passLevels

// Apply maps 64 vectors. Calls must not overlap.
func (s *Sandwich) Apply(outputs, inputs []uint64, crew *share.Crew) {
	levels := levelsOf(s.n)
	parts := 1 << levels
	below := s.n - levels
	partSize := 1 << below

	crew.Do(parts, func(part int) { s.ascend(inputs, part*partSize, below) })

	// The root's levels of both transforms and the mask make one pass, in as many pieces as there are parts.
	pieceSize := partSize / parts
	crew.Do(parts, func(piece int) {
		width := min(stripSize, pieceSize)
		for column := piece * pieceSize; column < (piece+1)*pieceSize; column += width {
			butterflies(s.table[column:], levels, partSize, width)
			for place := column; place < len(s.table); place += partSize {
				keep(s.table[place:][:width], s.kept[place/64:][:width/64])
			}
			butterflies(s.table[column:], levels, partSize, width)
		}
	})

	crew.Do(parts, func(part int) { s.descend(outputs, part*partSize, below) })
}

// levelsOf returns the number of variables by which a node of so many variables is split. A leaf has none.
func levelsOf(variables int) int { return min(max(variables-leafLevels, 0), passLevels) }

// ascend fills the node that begins at a place of the table with the transform of its inputs.
func (s *Sandwich) ascend(inputs []uint64, place, variables int) {
	node := s.table[place:][:1<<variables]
	levels := levelsOf(variables)
	if levels == 0 {
		s.write(node, inputs, place)
		mobius(node)
		return
	}

	partSize := len(node) >> levels
	for part := 0; part < len(node); part += partSize {
		s.ascend(inputs, place+part, variables-levels)
	}
	butterflies(node, levels, partSize, partSize)
}

// descend transforms the node that begins at a place of the table, and reads its outputs.
func (s *Sandwich) descend(outputs []uint64, place, variables int) {
	node := s.table[place:][:1<<variables]
	levels := levelsOf(variables)
	if levels == 0 {
		s.read(outputs, node, place)
		return
	}

	partSize := len(node) >> levels
	butterflies(node, levels, partSize, partSize)
	for part := 0; part < len(node); part += partSize {
		s.descend(outputs, place+part, variables-levels)
	}
}

// write sets a leaf to its inputs.
func (s *Sandwich) write(leaf, inputs []uint64, place int) {
	from, to := s.inputs.inLeaf(place)
	offsets := s.inputs.offsets[from:to]

	clear(leaf)
	if s.sources == nil {
		for i, input := range inputs[from:to][:len(offsets)] {
			leaf[offsets[i]] = input
		}
		return
	}
	for i, source := range s.sources[from:to][:len(offsets)] {
		leaf[offsets[i]] = inputs[source]
	}
}

// read transforms a leaf, and copies out its outputs.
func (s *Sandwich) read(outputs, leaf []uint64, place int) {
	from, to := s.outputs.inLeaf(place)
	if from == to {
		return
	}
	mobius(leaf)

	outputs = outputs[from:to]
	for i, offset := range s.outputs.offsets[from:to][:len(outputs)] {
		outputs[i] = leaf[offset]
	}
}

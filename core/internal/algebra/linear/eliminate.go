package linear

import "math/bits"

// An Elimination is what Gauss and Jordan's method shows of a map.
type Elimination struct {
	// Kernel and Image are bases.
	Kernel, Image []uint32
	// The map takes preimage[i] to Image[i].
	preimage []uint32
}

// Eliminate returns the map's kernel and image.
func (m Map) Eliminate() Elimination {
	var e Elimination
	for i, image := range m {
		// Each vector of the image has a pivot, its lowest bit, which no other has.
		preimage := uint32(1) << i
		for j, earlier := range e.Image {
			if image&earlier&-earlier != 0 {
				image ^= earlier
				preimage ^= e.preimage[j]
			}
		}
		if image == 0 {
			e.Kernel = append(e.Kernel, preimage)
			continue
		}

		for j, earlier := range e.Image {
			if earlier&image&-image != 0 {
				e.Image[j] ^= image
				e.preimage[j] ^= preimage
			}
		}
		e.Image = append(e.Image, image)
		e.preimage = append(e.preimage, preimage)
	}
	return e
}

// Independent reports whether the map's entries are linearly independent. It may have more than 24 of them.
func (m Map) Independent() bool { return len(m.Eliminate().Image) == len(m) }

// Inverse returns that of a permutation, whose image eliminates to the unit vectors.
func (m Map) Inverse() Map {
	e := m.Eliminate()
	inverse := make(Map, len(m))
	for i, unit := range e.Image {
		inverse[bits.TrailingZeros32(unit)] = e.preimage[i]
	}
	return inverse
}

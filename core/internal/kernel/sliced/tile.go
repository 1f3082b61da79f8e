package sliced

// tileWidth is the number of words in a row of a tile.
const tileWidth = 8

// TileSize is the number of coordinates in a tile.
const TileSize = Lanes * tileWidth

// A Tile holds TileSize coordinates of all the vectors, either bit-sliced or with a row of 8 words for each vector.
type Tile [TileSize]uint64

// Transpose turns either form of a tile into the other. Bit i of word 8j + k changes places with bit j of word 8i + k.
func (t *Tile) Transpose() { transpose(t) }

// transposeGo exchanges the off-diagonal quarters of ever smaller squares.
func transposeGo(t *Tile) {
	lowHalves := uint64(1<<32 - 1)
	for side := uint(32); side > 0; side /= 2 {
		distance := int(side) * tileWidth
		for square := 0; square < TileSize; square += 2 * distance {
			upper := t[square:][:distance]
			lower := t[square+distance:][:distance]
			for i := range upper {
				// The "& 63" changes nothing, but spares a check of the shift.
				difference := (upper[i]>>(side&63) ^ lower[i]) & lowHalves
				lower[i] ^= difference
				upper[i] ^= difference << (side & 63)
			}
		}
		lowHalves ^= lowHalves << (side / 2)
	}
}

package krylov

import (
	"cmp"
	"slices"

	"polarsearch/core/internal/kernel/sliced"
)

// A fold is the maps C and X, which take the equations' values to a head and a tail. Any maps give true answers, but
// to give one at all they must lose little of the matrix's rank.
//
// It cuts the equations into runs, shuffles these, and lays them end to end in layers as long as a head. C adds up the
// layers. X adds up all tiles of all layers, with each layer moved on by one place, so that it sees what cancels in C.
type fold struct {
	unknowns, equations int
	// runs lists the runs in the order in which they are laid. A short one stays last.
	runs []int
}

const runSize = 512

func newFold(unknowns, equations int) fold {
	runs := make([]int, equations/runSize+1)
	for i := range runs {
		runs[i] = i
	}
	byChance := func(a, b int) int { return cmp.Compare(scramble(uint64(a)), scramble(uint64(b))) }
	slices.SortFunc(runs[:len(runs)-1], byChance)

	return fold{unknowns: unknowns, equations: equations, runs: runs}
}

// scramble is SplitMix64's output for a step of its counter. Saved work depends
// on the fold, which therefore must not come from a library that may change it.
func scramble(step uint64) uint64 {
	x := (step + 1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// tailSums collects bit-sliced tails. Word i counts towards bit i mod tailBits.
type tailSums [sliced.TileSize + tailBits]uint64

// add adds the values that belong to the tile which begins at a given unknown, to that tile and to the tails.
func (f *fold) add(tile *sliced.Tile, tails *tailSums, first int, values []uint64) {
	width := min(sliced.TileSize, f.unknowns-first)
	for layer := 0; layer*f.unknowns+first < f.equations; layer++ {
		start := layer*f.unknowns + first
		end := min(start+width, f.equations)

		for place := start; place < end; {
			inRun := place % runSize
			count := min(runSize-inRun, end-place)
			piece := values[f.runs[place/runSize]*runSize+inRun:][:count]

			sliced.Add(tile[place-start:], piece)
			sliced.Add(tails[place-start+layer%tailBits:], piece)
			place += count
		}
	}
}

// byLane returns the tail of each lane.
func (t *tailSums) byLane() (tails [sliced.Lanes]tail) {
	// Once a tile is transposed, word 8j + k has become bit j of word k of each row.
	const wordsPerRow = sliced.TileSize / sliced.Lanes
	var tile sliced.Tile
	for i, word := range t {
		bit := i % tailBits
		tile[wordsPerRow*(bit%64)+bit/64] ^= word
	}
	tile.Transpose()

	for lane := range tails {
		tails[lane] = tail(tile[wordsPerRow*lane:])
	}
	return tails
}

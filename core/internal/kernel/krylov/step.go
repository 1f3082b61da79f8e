package krylov

import (
	"sync"
	"unsafe"

	"polarsearch/core/internal/kernel/gf2"
	"polarsearch/core/internal/kernel/sliced"
)

// tilesPerPart is how many tiles a core takes at a time.
const tilesPerPart = 16

// step replaces 64 stored vectors by the images of the plan's sums.
func (s *Solver) step(p *plan) {
	s.addHeads(p)
	s.fillUnused(p)
	s.system.Apply(s.values, s.vectors[:s.system.Unknowns], &s.crew)
	tails := s.storeImages(p)

	for lane, place := range p.places {
		s.tails[place] = tails[lane]
		s.levels[place]++
	}
	s.steps++
}

// inParts calls fn for ranges of tiles that together hold all.
func (s *Solver) inParts(fn func(from, to int)) {
	parts := (len(s.heads) + tilesPerPart - 1) / tilesPerPart
	s.crew.Do(parts, func(part int) {
		from := part * tilesPerPart
		fn(from, min(from+tilesPerPart, len(s.heads)))
	})
}

// tile returns one tile of the vectors that are being mapped.
func (s *Solver) tile(i int) *sliced.Tile { return (*sliced.Tile)(s.vectors[i*sliced.TileSize:]) }

// A workspace is a block whose first 64 rows also serve as a tile.
type workspace struct{ gf2.Block }

func (w *workspace) tile() *sliced.Tile { return (*sliced.Tile)(unsafe.Pointer(&w.Block)) }

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// addHeads sets the vectors to the heads of the plan's sums.
func (s *Solver) addHeads(p *plan) {
	factors := workspaces.Get().(*workspace)
	defer workspaces.Put(factors)
	for lane, selected := range p.sums {
		factors.Block[lane] = gf2.Row{}
		copy(factors.Block[lane][:], selected[:])
	}

	s.inParts(func(from, to int) {
		sums := workspaces.Get().(*workspace)
		defer workspaces.Put(sums)

		for i := from; i < to; i++ {
			gf2.Combine(&sums.Block, &factors.Block, &s.heads[i], sliced.Lanes, stored)
			sums.tile().Transpose()
			*s.tile(i) = *sums.tile()
		}
	})
}

// fillUnused puts random vectors in the lanes whose places are unused.
func (s *Solver) fillUnused(p *plan) {
	var lanes uint64
	for lane, place := range p.places {
		if s.levels[place] == unused {
			lanes |= 1 << lane
		}
	}
	if lanes == 0 {
		return
	}

	counter := uint64(s.steps) << 32
	for u := range s.system.Unknowns {
		s.vectors[u] ^= scramble(counter+uint64(u)) & lanes
	}
}

// storeImages stores the heads of the vectors' images in the plan's places, and returns their tails.
func (s *Solver) storeImages(p *plan) [sliced.Lanes]tail {
	var total tailSums
	var totalLock sync.Mutex

	s.inParts(func(from, to int) {
		images := workspaces.Get().(*workspace)
		defer workspaces.Put(images)

		var tails tailSums
		for i := from; i < to; i++ {
			*images.tile() = *s.tile(i)
			s.fold.add(images.tile(), &tails, i*sliced.TileSize, s.values)
			images.tile().Transpose()
			for lane, place := range p.places {
				s.heads[i][place] = images.Block[lane]
			}
		}

		totalLock.Lock()
		defer totalLock.Unlock()
		sliced.Add(total[:], tails[:])
	})
	return total.byLane()
}

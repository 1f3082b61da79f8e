package cost

import (
	"math"

	"polarsearch/core/internal/algebra/fold"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/position"
)

// A league keeps the cheapest few flips, in whatever order they come.
type league struct {
	// keys rise. Each is a rank above a place in the group's order, so ties keep the order of the points.
	keys []int64
	// worstRank is the highest that can still enter.
	worstRank int64
}

const (
	// placeBits is the room for a place in a key. A group has at most 2^MaxN points.
	placeBits = frame.MaxN
	// noKey fills the league until it has all its flips.
	noKey = math.MaxInt64
	// noLimit is above every rank.
	noLimit = noKey >> placeBits
)

// reset empties the league, and gives it room for count flips whose ranks are at most the limit.
func (l *league) reset(count int, limit int64) {
	l.keys = l.keys[:0]
	for range count {
		l.keys = append(l.keys, noKey)
	}
	l.worstRank = limit
}

func (l *league) isFull() bool { return l.keys[len(l.keys)-1] != noKey }

// fill tries the points that a query asks for. folded says where they lie in the odd transform.
func (l *league) fill(q Query, folded *fold.Points, odd []int32) {
	g := q.Group
	points, sign := g.Candidates(q.Flipped)
	if folded.Dense() && 2*len(points) > g.Size() {
		for point, rank := range folded.Sweep(odd, sign, &l.worstRank) {
			if g.IsFlipped(point) == q.Flipped && !q.Skip(point) {
				l.enter(rank, g.PlaceOf(point))
			}
		}
		return
	}

	cells := folded.Cells
	for _, point := range points {
		rank := sign * int64(odd[cells[point]])
		if rank <= l.worstRank && !q.Skip(int(point)) {
			l.enter(rank, g.PlaceOf(int(point)))
		}
	}
}

func (l *league) enter(rank int64, place int32) {
	key := rank<<placeBits | int64(place)

	// Each place takes the key before it, the new one or its own. That has no branch to mispredict.
	before := int64(math.MinInt64)
	for i, own := range l.keys {
		l.keys[i] = max(before, min(key, own))
		before = own
	}
	l.worstRank = min(l.worstRank, l.keys[len(l.keys)-1]>>placeBits)
}

func (l *league) appendFlips(flips []Flip, g *position.Group) []Flip {
	for _, key := range l.keys {
		if key == noKey {
			break
		}
		place := key & (1<<placeBits - 1)
		flips = append(flips, Flip{Point: g.PointAt(int(place)), Rank: key >> placeBits})
	}
	return flips
}

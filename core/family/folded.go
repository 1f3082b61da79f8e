package family

import "math"

// foldedShortlist is shortlist for a folded spectrum, whose transforms are so quick that the ranking would
// take longer. Most of that time goes on points that are listed and then pushed out. So it first
// tries only the points below a guess at the last rank. The result does not depend on the guess.
func (e *Evaluator) foldedShortlist(g *groupState, flipped bool, count int, skip func(int) bool) []Flip {
	c := e.transforms(oddReady)
	last := &g.lastFree
	if flipped {
		last = &g.lastFlipped
	}

	l := &e.league
	l.reset(count, last.guess(c.total))
	l.fill(g, flipped, c.odd, skip)
	if !l.isFull() && l.worstRank != noLimit {
		l.reset(count, noLimit)
		l.fill(g, flipped, c.odd, skip)
	}

	best := l.flips(g)
	*last = lastList{}
	if l.isFull() {
		*last = lastList{best: best[0].Rank, worst: best[count-1].Rank, total: c.total}
	}
	return best
}

// A lastList is the range of the ranks in a shortlist, and the cost at that time. It is zero if there is none.
type lastList struct{ best, worst, total int64 }

// guess returns a rank that the next shortlist seldom passes. Ranks rise and fall in step with the cost.
func (l lastList) guess(total int64) int64 {
	if l.total == 0 {
		return noLimit
	}
	const marginShare = 4
	limit := float64(l.worst+(l.worst-l.best)/marginShare) * float64(total) / float64(l.total)
	return int64(min(max(limit, math.MinInt32), math.MaxInt32))
}

// A league keeps the cheapest few flips, in whatever order they come.
type league struct {
	// keys rise. Each is a rank above a place in the group's order, so ties keep the order of the points.
	keys []int64
	// worstRank is the highest that can still enter.
	worstRank int64
}

const (
	// placeBits is the room for a place in a key. A group has at most 2^MaxN points.
	placeBits = MaxN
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

// fill tries the flipped points of a group, or the others.
func (l *league) fill(g *groupState, flipped bool, odd []int32, skip func(int) bool) {
	points, sign := g.candidates(flipped)
	if g.folded.Dense() && 2*len(points) > len(g.order) {
		for point, rank := range g.folded.Sweep(odd, sign, &l.worstRank) {
			if g.isFlipped(point) == flipped && !skip(point) {
				l.enter(rank, g.place[point])
			}
		}
		return
	}

	cells := g.folded.Cells
	for _, point := range points {
		rank := sign * int64(odd[cells[point]])
		if rank <= l.worstRank && !skip(int(point)) {
			l.enter(rank, g.place[point])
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

func (l *league) flips(g *groupState) []Flip {
	flips := make([]Flip, 0, len(l.keys))
	for _, key := range l.keys {
		if key == noKey {
			break
		}
		place := key & (1<<placeBits - 1)
		flips = append(flips, Flip{Point: int(g.order[place]), Rank: key >> placeBits})
	}
	return flips
}

package family

import "polarsearch/core/internal/excess"

// Aim makes Cheapest rank flips by another cost: the total by which the classes of the spectrum exceed
// the peak that a nonlinearity allows. It reports whether it did. That takes a nonlinearity from 1 to
// below 2^(n−1), and a frame with a symmetry whose order is at least 2^n/4096.
func (e *Evaluator) Aim(nonlinearity int) bool {
	n := e.frame.named.N
	inRange := 0 < nonlinearity && nonlinearity < 1<<(n-1)
	if !inRange || !excess.Serves(e.frame.room, n) {
		return false
	}

	limit := 1<<n - 2*nonlinearity
	e.excess = excess.New(e.frame.room, e.Choice(), limit)
	return true
}

func (e *Evaluator) toggleExcess(group, point int) {
	if e.excess != nil {
		e.excess.Toggle(group, point)
	}
}

// aimedCheapest is Cheapest for an evaluator that has an aim.
func (e *Evaluator) aimedCheapest(group int, flipped bool, count int, skip func(int) bool) []Flip {
	points, _ := e.group(group).candidates(flipped)

	var prices []int64
	if flipped {
		prices = e.excess.Leaving(group, points)
	} else {
		prices = e.excess.Entering(group)
	}

	best := make([]Flip, 0, count+1)
	toBeat := int64(noRank)
	for i, point := range points {
		if !flipped {
			i = int(point)
		}
		if prices[i] < toBeat && !skip(int(point)) {
			best, toBeat = enlist(best, Flip{Point: int(point), Rank: prices[i]}, count)
		}
	}
	return best
}

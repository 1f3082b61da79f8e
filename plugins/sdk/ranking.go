package sdk

import (
	"cmp"
	"maps"
	"slices"

	"polarsearch/core/family"
)

// A user's frames come in no order of merit, and may be far more than a walker can search. So it scouts them:
// it gives each a short trial, which needs no obstructions. Half of its fresh starts then go to the most
// promising frame that it has not searched, and the others to those in which it has done best.
// All of that follows from the walker's own seed and results.

// A ranking is what a walker has learned of such frames.
type ranking struct {
	// Scouted counts the frames of the walker's share that have had their trial since it last went through them all.
	Scouted int `json:"scouted,omitempty"`
	// Waiting lists those that it has not searched since, each with its trial's nonlinearity, the most promising last.
	Waiting [][2]int `json:"waiting,omitempty"`
	// Accepted is the best nonlinearity that the host has accepted in each frame.
	Accepted map[int]int `json:"accepted,omitempty"`
	// Offered lists the frames of the last round's offers, which its verdicts are about.
	Offered []int `json:"offered,omitempty"`
}

// takeUpRanking begins a round of a task that ranks its frames.
func (r *Round) takeUpRanking() {
	if r.walker.Ranking == nil {
		r.walker.Ranking = &ranking{}
	}
	k := r.walker.Ranking
	if k.Accepted == nil {
		k.Accepted = map[int]int{}
	}
	for i, v := range r.Verdicts {
		if v.Accepted && i < len(k.Offered) {
			k.Accepted[k.Offered[i]] = max(k.Accepted[k.Offered[i]], v.Nonlinearity)
		}
	}
}

// noteOffers ends such a round.
func (r *Round) noteOffers() {
	k := r.walker.Ranking
	if k == nil {
		return
	}
	k.Offered = nil
	for _, o := range r.offers {
		k.Offered = append(k.Offered, o.candidate.Frame)
	}
}

// bestAccepted returns the highest nonlinearity in Accepted. Nil stands for a ranking that has none.
func (k *ranking) bestAccepted() int {
	if k == nil || len(k.Accepted) == 0 {
		return 0
	}
	return slices.Max(slices.Collect(maps.Values(k.Accepted)))
}

// floorIn returns what an offer in a frame must beat, besides Best. Where there are several frames, a walker
// offers only what is new for its frame. So the finds that it keeps tell of as many frames as they can.
func (r *Round) floorIn(frame int) int {
	if r.walker == nil || r.walker.Ranking == nil || r.Frames() == 1 {
		return 0
	}
	return r.walker.Ranking.Accepted[frame]
}

// share returns the first of the walker's frames, and the stride to each next one. Walkers share out only many frames.
func (r *Round) share() (first, stride int) {
	const fewFrames = 64
	if r.Frames() < fewFrames*r.Walkers {
		return 0, 1
	}
	return r.Walker % r.Walkers, r.Walkers
}

// trialSteps is the length of a trial, and scoutingWork bounds the steps of a round's trials times the size of a table.
// That makes them take about as long as a round of the usual length.
const (
	trialSteps   = 64
	scoutingWork = 1 << 27
)

// scout gives some more frames their trial. Once all have been searched too, it begins again.
func (r *Round) scout() {
	k := r.walker.Ranking
	if k == nil || r.Frames() == 1 {
		return
	}
	first, stride := r.share()
	if first+k.Scouted*stride >= r.Frames() && len(k.Waiting) == 0 {
		k.Scouted = 0
	}

	// Below this n the cost of a step no longer falls with the table.
	const smallestN = 10
	for range max(scoutingWork/trialSteps>>max(r.N, smallestN), 1) {
		frame := first + k.Scouted*stride
		if frame >= r.Frames() || r.ctx.Err() != nil {
			break
		}
		k.Scouted++

		// The frame is taken without the walker's witnesses, which a trial does not heed.
		f, err := r.frames.Frame(frame)
		if err != nil {
			panic(err)
		}
		if f.Offers(r.Require).Has(r.needs) {
			k.Waiting = append(k.Waiting, [2]int{frame, r.trial(f)})
		}
	}

	// Of equals, the earlier frame is searched first.
	slices.SortFunc(k.Waiting, func(a, b [2]int) int { return cmp.Or(a[1]-b[1], b[0]-a[0]) })
}

// trial returns the highest nonlinearity that a few greedy swaps reach in a frame, whatever the requirements.
func (r *Round) trial(f *family.Frame) int {
	e := family.NewEvaluator(f, f.Random(r.Rand), family.Requirements{})
	best := e.Nonlinearity()
	for range trialSteps {
		// The point that leaves is a random one, since the cheapest would soon go back and forth.
		move := e.RandomMove(r.Rand)
		e.Remove(move.Group, move.Out)
		e.Add(move.Group, e.Cheapest(move.Group, false, 1, nil)[0].Point)
		best = max(best, e.Nonlinearity())
	}
	return best
}

// rankedFrame returns the frame for a fresh start.
func (r *Round) rankedFrame() int {
	if r.Frames() == 1 {
		return 0
	}

	searched := slices.Sorted(maps.Keys(r.walker.Reached))
	if len(searched) == 0 || r.Rand.IntN(2) == 0 {
		if frame, ok := r.nextWaiting(); ok {
			return frame
		}
	}
	if len(searched) > 0 {
		return r.bestFrame(searched)
	}

	// Nothing speaks for any frame so far. The task has one that the strategy can take.
	frame := r.Rand.IntN(r.Frames())
	for tries := 0; tries < r.Frames() && !r.Offers(frame).Has(r.needs); tries++ {
		frame = (frame + 1) % r.Frames()
	}
	return frame
}

// nextWaiting takes the most promising frame that has not been searched. It passes over those whose members must fail.
func (r *Round) nextWaiting() (frame int, ok bool) {
	k := r.walker.Ranking
	for len(k.Waiting) > 0 && r.ctx.Err() == nil {
		last := len(k.Waiting) - 1
		frame = k.Waiting[last][0]
		k.Waiting = k.Waiting[:last]

		if !r.Frame(frame).IsObstructed(r.Require) {
			return frame, true
		}
		r.Withhold("a frame whose base has an obstruction that its flips cannot remove")
	}
	return 0, false
}

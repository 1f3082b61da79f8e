package sdk

import "polarsearch/core/family"

// Evaluator returns the incremental evaluator at the walker's position, which is
// saved from round to round. The first position is Start if there is one, or else
// that of a Restart.
func (r *Round) Evaluator() *family.Evaluator {
	if r.evaluator != nil {
		return r.evaluator
	}
	if r.walker == nil || r.walker.At == nil {
		return r.Restart()
	}
	return r.MoveTo(*r.walker.At)
}

// MoveTo puts the walker at a member, and returns the new evaluator. It panics if c is no member.
func (r *Round) MoveTo(c family.Candidate) *family.Evaluator {
	if _, err := r.list().Member(c); err != nil {
		panic("the walker's position is no member: " + err.Error())
	}
	r.walker.At = &c
	r.floorHere = r.floorIn(c.Frame)
	r.evaluator = family.NewEvaluator(r.Frame(c.Frame), c.Points, r.Require)
	return r.evaluator
}

// Restart moves the walker to a fresh start, and returns the new evaluator. Half the time
// it takes the walker's next frame, and otherwise one of those in which its offers have been best.
//
// The next frame is that in the task's order. But if the frames are [family.Described], or
// are more than [family.MaxFrames], it is the one that a short trial has shown to be most promising.
func (r *Round) Restart() *family.Evaluator {
	if r.walker == nil {
		panic(notFromSDK)
	}
	frame := r.freshFrame()
	return r.MoveTo(family.Candidate{Frame: frame, Points: r.Frame(frame).StartFor(r.Rand, r.Require)})
}

// DrawFrame returns the frame for a fresh start of a strategy that does not use Restart. If the frames are
// [family.Described], or are more than [family.MaxFrames], it goes by the same rule as Restart,
// and takes only frames that have the strategy's Needs. Otherwise it returns usual().
func (r *Round) DrawFrame(usual func() int) int {
	if r.walker == nil || r.walker.Ranking == nil {
		return usual()
	}
	frame := r.freshFrame()
	r.floorHere = r.floorIn(frame)
	return frame
}

func (r *Round) freshFrame() int {
	if r.walker.Ranking != nil {
		return r.rankedFrame()
	}

	// The next frame is found first, and in either case, because finding it may draw from Rand.
	frame := r.nextFrame()
	if len(r.walker.Reached) == 0 || r.Rand.IntN(2) == 0 {
		r.walker.Tried++
		return frame
	}

	all := make([]int, r.Frames())
	for i := range all {
		all[i] = i
	}
	return r.bestFrame(all)
}

// nextFrame deals the frames out to the walkers in turn. Once all are dealt, it draws one at random.
func (r *Round) nextFrame() int {
	dealt := r.walker.Tried * r.Walkers
	if dealt >= r.Frames() {
		return r.Rand.IntN(r.Frames())
	}
	return (r.Walker + dealt) % r.Frames()
}

// discountRefused takes back what the frames have reached above the walker's best, since the host refused
// all of that. Otherwise a frame whose highest members all fail would draw half of the fresh starts for good.
func (r *Round) discountRefused() {
	best := max(r.Best, r.walker.Ranking.bestAccepted())
	for frame, reached := range r.walker.Reached {
		r.walker.Reached[frame] = min(reached, best)
	}
}

// bestFrame draws one of some frames in which the walker's offers have been best.
func (r *Round) bestFrame(frames []int) int {
	var chosen, best, ties int
	for _, frame := range frames {
		reached := r.walker.Reached[frame]
		if reached < best {
			continue
		}
		if reached > best {
			best = reached
			ties = 0
		}
		// To take the k-th of the ties with chance 1/k gives them all the same chance.
		ties++
		if r.Rand.IntN(ties) == 0 {
			chosen = frame
		}
	}
	return chosen
}

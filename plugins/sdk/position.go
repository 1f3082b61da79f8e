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
	r.evaluator = family.NewEvaluator(r.Frame(c.Frame), c.Points, r.Require)
	return r.evaluator
}

// Restart moves the walker to a fresh start, and returns the new evaluator. Half
// the time it takes the walker's next frame in the task's order, and otherwise one
// of those in which its offers have been best.
func (r *Round) Restart() *family.Evaluator {
	if r.walker == nil {
		panic(notFromSDK)
	}

	// The next frame is found first, and in either case, because finding it may draw from Rand.
	frame := r.nextFrame()
	if len(r.walker.Reached) == 0 || r.Rand.IntN(2) == 0 {
		r.walker.Tried++
	} else {
		frame = r.bestFrame()
	}
	return r.MoveTo(family.Candidate{Frame: frame, Points: r.Frame(frame).StartFor(r.Rand, r.Require)})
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
	for frame, reached := range r.walker.Reached {
		r.walker.Reached[frame] = min(reached, r.Best)
	}
}

// bestFrame draws one of the frames in which the walker's offers have been best.
func (r *Round) bestFrame() int {
	var chosen, best, ties int
	for frame := range r.Frames() {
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

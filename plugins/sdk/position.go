package sdk

import "polarsearch/core/family"

// Evaluator returns the incremental evaluator at the walker's position, which is
// saved from round to round. The first position is Start if there is one, or else
// that of a Restart.
func (r *Round) Evaluator() *family.Evaluator {
	if r.walker.At == nil {
		return r.Restart()
	}
	if r.evaluator == nil {
		return r.MoveTo(*r.walker.At)
	}
	return r.evaluator
}

// MoveTo puts the walker at a member, and returns the new evaluator.
func (r *Round) MoveTo(c family.Candidate) *family.Evaluator {
	r.walker.At, r.evaluator = &c, family.NewEvaluator(r.Frame(c.Frame), c.Points, r.Require)
	return r.evaluator
}

// Restart moves the walker to a fresh start, and returns the new evaluator. Half
// the time it takes the walker's next frame in the task's order, and otherwise one
// of those in which its offers have been best.
func (r *Round) Restart() *family.Evaluator {
	w := r.walker
	frame := (r.Walker + w.Tried*r.Walkers) % r.Frames()
	if w.Tried*r.Walkers >= r.Frames() {
		frame = r.Rand.IntN(r.Frames())
	}
	if len(w.Reached) == 0 || r.Rand.IntN(2) == 0 {
		w.Tried++
	} else {
		best, ties := 0, 0
		for i := range r.Frames() {
			if w.Reached[i] > best {
				best, ties = w.Reached[i], 0
			}
			if w.Reached[i] == best {
				if ties++; r.Rand.IntN(ties) == 0 {
					frame = i
				}
			}
		}
	}
	return r.MoveTo(family.Candidate{Frame: frame, Points: r.Frame(frame).Start(r.Rand)})
}

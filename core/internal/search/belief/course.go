package belief

// A course steers the reinforcement, so that the doubt falls as planned.
//
// A fixed share of the old fields will not do: below some share the doubt stays, and above it the doubt
// collapses within a few steps, too fast for the walls to be heard. So the course sets the size of what is kept.
type course struct {
	step, steps int64
	firstDoubt  float64
	// kept is the spread of the part of the fields that is kept.
	kept float64
	// needsPush is set if all the chances begin small. The walls then hardly answer small
	// differences between the fields, so those do not grow by themselves.
	needsPush bool
}

const (
	// leastKept is where the kept spread begins.
	leastKept = 0.1
	// mostPushed is the spread from which the fields grow by themselves.
	mostPushed = 1
)

func newCourse(steps int64, doubt float64) course {
	return course{steps: steps, firstDoubt: doubt, kept: leastKept}
}

// left returns the share of the fall that is still to come. It is 0 for
// the last tenth of the steps, in which the last few points settle.
func (c *course) left() float64 {
	falling := c.steps - c.steps/10
	if c.step >= falling {
		return 0
	}
	return float64(falling-c.step) / float64(falling)
}

// advance counts a step, and returns the share of the fields to keep in it. spread is that of the fields.
func (c *course) advance(doubt, spread float64) float64 {
	// The last doubts are the hardest to settle, so the plan slows down towards its end.
	left := c.left()
	planned := times(c.firstDoubt, left*left*left)
	c.step++

	const (
		// gain is the most by which the logarithm of the kept spread changes in a step.
		gain = 0.2
		// A doubt of this share of the first counts as small, whatever the plan.
		smallShare = 0.01
	)
	lag := (doubt - planned) / (planned + times(smallShare, c.firstDoubt))
	c.kept = times(c.kept, exp(gain*min(lag, 1)))

	if c.needsPush && spread < mostPushed {
		const push = 1.1
		c.kept = max(spread, leastKept)
		return push
	}
	c.needsPush = false

	// To go on keeping more than there is would make the fields grow without bound.
	if c.kept >= spread {
		c.kept = max(spread, leastKept)
		return 1
	}
	return c.kept / spread
}

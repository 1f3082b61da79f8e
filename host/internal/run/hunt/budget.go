package hunt

import (
	"context"
	"time"

	"polarsearch/host/internal/sys/awake"
)

// A budget is the time that a run may search. It is read on a clock that stands still while the
// process is suspended. Its points in time count from the run's first session.
type budget struct {
	// before is what earlier sessions have used, and began is the clock's reading when this one began.
	before, began time.Duration

	// The limit in force is length long, and runs from the point from. A length of zero is no limit.
	from, length time.Duration
}

// newBudget returns the budget of one session. The config's limit counts across sessions. A limit on
// this session alone takes its place, but the time still counts toward the config's.
func newBudget(configLimit, sessionLimit time.Duration, secondsUsed float64) budget {
	b := budget{
		before: time.Duration(secondsUsed * float64(time.Second)),
		began:  awake.Now(),
		length: configLimit,
	}
	if sessionLimit > 0 {
		b.from = b.before
		b.length = sessionLimit
	}
	return b
}

// thisSession returns the time since this session began.
func (b budget) thisSession() time.Duration { return awake.Now() - b.began }

// used returns the time of all sessions together.
func (b budget) used() time.Duration { return b.before + b.thisSession() }

// share returns how much of the limit is used, which is zero if there is none.
func (b budget) share() float64 {
	if b.length == 0 {
		return 0
	}
	return float64(b.used()-b.from) / float64(b.length)
}

func (b budget) spent() bool { return b.share() >= 1 }

// limit returns a context that ends when the budget is spent.
func (b budget) limit(ctx context.Context) (context.Context, context.CancelFunc) {
	if b.length == 0 {
		return context.WithCancel(ctx)
	}
	left := b.length - (b.used() - b.from)
	return awake.WithTimeout(ctx, left)
}

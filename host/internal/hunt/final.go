package hunt

import (
	"context"
	"errors"
	"time"

	"polarsearch/host/internal/awake"
	"polarsearch/host/internal/config"
	"polarsearch/host/internal/ledger"
)

// This file says when the loop has the final check run. The config's key finish, which is
// Require.Finish here, turns that check off. walkers.go has what follows from a refusal.

// checkBest gives the final check to the functions that the run presents, until they stand.
// If ctx ends first, the function at hand stays unchecked, and that is no error.
func (l *loop) checkBest(ctx context.Context) error {
	if !l.Config.Require.Finish {
		return nil
	}

	err := l.Ledger.Settle(func(e *ledger.Entry) error { return l.check(ctx, e) })
	wasStopped := ctx.Err() != nil && errors.Is(err, ctx.Err())
	if wasStopped {
		return nil
	}
	return err
}

// check runs the final check on one entry, and enters what it shows.
func (l *loop) check(ctx context.Context, e *ledger.Entry) error {
	options := l.checkLimits
	options.Progress = func(step string, done float64) { l.meter.Step("checking the best: "+step, done) }

	checked, err := l.search.recheck(ctx, e, l.search.finalRequest(options), true)
	if err != nil {
		return err
	}
	if l.Ledger.IsNews(checked) {
		l.progressed = true
	}

	err = l.Enter(checked)
	if err != nil {
		return err
	}
	if checked.Refused() {
		l.meter.Note("the function of nonlinearity %d fails the final check: %s", checked.Nonlinearity(), checked.Refusal)
	}
	return nil
}

// checkAtEnd checks the best once the walkers have stopped. After a signal the user is waiting,
// so then it does that only if it takes a moment.
func (l *loop) checkAtEnd(ctx context.Context) error {
	if ctx.Err() == nil {
		return l.checkBest(ctx)
	}
	if l.Config.N > config.FullCheckN {
		return nil
	}

	ctx, cancel := awake.WithTimeout(context.WithoutCancel(ctx), time.Second)
	defer cancel()
	return l.checkBest(ctx)
}

// halfwayCheckIsDue reports whether the walkers are to pause for a check. A run with a time limit
// has one at half time, since a refusal at the very end would leave no time to play again.
func (l *loop) halfwayCheckIsDue() bool {
	if l.checkedHalfway || !l.Config.Require.Finish || l.budget.share() < 0.5 {
		return false
	}
	best := l.Ledger.Best()
	return best != nil && !l.Passes(best)
}

// checkHalfway checks the best, but gives up after a tenth of the time limit.
func (l *loop) checkHalfway(ctx context.Context) error {
	l.checkedHalfway = true

	ctx, cancel := awake.WithTimeout(ctx, l.budget.length/10)
	defer cancel()
	return l.checkBest(ctx)
}

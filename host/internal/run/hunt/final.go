package hunt

import (
	"context"
	"errors"
	"time"

	"polarsearch/host/internal/run/config"
	"polarsearch/host/internal/run/ledger"
	"polarsearch/host/internal/sys/awake"
)

// This file says when the loop has the final check run. The config's key finish, which is
// Require.Finish here, turns that check off. walkers.go has what follows from a refusal.

// These are said of a check that turns out to be long.
const (
	savedAdvice = "It is saved as it goes, so you can stop the run and resume it."
	finalAdvice = "To leave it for `search verify`, set finish = false in [require]."
)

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
	request := l.search.finalRequest(l.checkLimits)
	request.Watch = l.meter.Watch("checking the best", savedAdvice+" "+finalAdvice)

	checked, err := l.search.recheck(ctx, e, request, true)
	if takenUp := l.checks.TakenUp(); takenUp != "" {
		l.meter.Note("%s", takenUp)
	}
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

// dropChecks removes the saved checks of a finished run, whose log has their outcomes. They stay
// if a session with more memory, or with the final check turned on, would have a use for them.
func (l *loop) dropChecks() {
	isOpen := func(e *ledger.Entry) bool { return e != nil && !e.Settled() }
	if l.Checkpoint.Finished && !isOpen(l.Ledger.Best()) && !isOpen(l.Ledger.AfterGoal()) {
		l.checks.Clear()
	}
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

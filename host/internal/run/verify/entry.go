package verify

import (
	"context"
	"fmt"

	"polarsearch/core/family"
	"polarsearch/core/immunity"
	"polarsearch/host/internal/function/criteria"
	"polarsearch/host/internal/run/history"
	"polarsearch/host/internal/run/ledger"
	"polarsearch/host/internal/run/store"
)

// A MismatchError reports a line of a log whose claims are false.
type MismatchError struct {
	// Source names the file and the line.
	Source string
	Cause  string
}

func (e *MismatchError) Error() string {
	return fmt.Sprintf("%s: %s. The log has been changed or damaged; `search verify` lists all its faults",
		e.Source, e.Cause)
}

// Recompute holds entries that are about to be shown to the claims that are cheap to recompute.
// It passes over nil, and over entries that this process has computed itself.
// A false claim gives a *MismatchError.
func Recompute(ctx context.Context, run *history.Run, entries []*ledger.Entry) error {
	options := immunity.Options{Workers: 1, MaxMemory: criteria.LoopMemory}
	done := map[*ledger.Entry]bool{}

	for _, e := range entries {
		if e == nil || e.Source == "" || done[e] {
			continue
		}
		done[e] = true

		o, err := checkEntry(ctx, run, e, nil, effort{depth: noRanks, options: options})
		if err != nil {
			return err
		}
		if len(o.Mismatches) > 0 {
			return &MismatchError{Source: e.Source, Cause: o.Mismatches[0]}
		}
	}
	return nil
}

// TrustsRanks reports whether Recompute takes the ranks of an entry from the log, as too slow to redo.
func TrustsRanks(e *ledger.Entry) bool { return e.Source != "" && e.Criteria.N > smallN }

// checkEntry recomputes one line of a log, unless one of the verified results makes the same claims.
func checkEntry(
	ctx context.Context, run *history.Run, e *ledger.Entry, verified []*store.Result, how effort,
) (*Outcome, error) {
	o := &Outcome{}
	m, err := history.MemberOf(run.Frames, e)
	if err != nil {
		o.failOn(err)
		return o, nil
	}

	if !isVerified(verified, m, e) {
		// An entry need not meet the requirements. It only has to say so if it is known not to.
		err := checkCriteria(ctx, o, m.Func, e.Criteria, family.Requirements{}, how)
		if err != nil {
			return nil, err
		}
	}

	refusal := e.Criteria.Refusal(m.Func, run.Config.Require.Requirements())
	if refusal != e.Refusal {
		o.fail("refusal: it is %q, but the criteria beside it give %q", e.Refusal, refusal)
	}
	o.failOn(checkOrigin(run, e.Origin, m))
	return o, nil
}

// checkOrigin returns an error if no walker of the run could have the origin.
func checkOrigin(run *history.Run, origin ledger.Origin, m *history.Member) error {
	isBase := len(m.Frame.Groups()) == 0
	isFirstAtOddN := run.Config.N%2 == 1 && m.Candidate.Points.Equal(m.Frame.First())
	mayBeGiven := isBase || isFirstAtOddN || run.Header.Start != nil
	if mayBeGiven && origin.Walker == ledger.StartWalker && origin.Round == 0 {
		return nil
	}

	strategy, _ := run.Config.StrategyOf(origin.Walker)
	isWalker := 0 <= origin.Walker && origin.Walker < run.Config.Walkers()
	if !isWalker || origin.Round < 1 || origin.Strategy != run.Config.Label(strategy) {
		return fmt.Errorf("the run has no walker %d of %q with a round %d", origin.Walker, origin.Strategy, origin.Round)
	}
	return nil
}

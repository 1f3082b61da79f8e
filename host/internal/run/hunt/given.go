package hunt

import (
	"context"
	"slices"

	"polarsearch/core/family"
	"polarsearch/core/immunity"
	"polarsearch/host/internal/run/ledger"
)

// A run is given some functions before any walker moves: its start, and the base of each frame that
// changes nothing. They are finds of round 0, so the result is never worse than one of them that passes.

// changesNothing reports whether a frame's one member is its base. No walker is sent to such a frame.
func changesNothing(frames *family.List, index int) bool {
	groups, err := frames.Groups(index)
	return err == nil && len(groups) == 0
}

// admitGiven enters the given functions, but for those that fail a requirement.
func (l *loop) admitGiven(ctx context.Context) error {
	if start := l.Header.Start; start != nil {
		err := l.admit(ctx, *start, "start", "the walkers begin from a function that is not accepted itself")
		if err != nil {
			return err
		}
	}
	for index := range l.Frames.Specs() {
		if !changesNothing(l.Frames, index) {
			continue
		}
		err := l.admit(ctx, family.Candidate{Frame: index}, "base", "the base is not accepted as it is")
		if err != nil {
			return err
		}
	}

	if c, ok := l.provedAnswer(); ok {
		err := l.admit(ctx, c, "base", "the function that the search begins from is not accepted as it is")
		if err != nil {
			return err
		}
	}

	// The best of them is the floor of every walker. If it failed only at the end, all would have to play again.
	best := l.Ledger.Best()
	isUntested := best != nil && best.Walker == ledger.StartWalker && !best.Settled() && !l.Passes(best)
	if isUntested {
		err := l.checkBest(ctx)
		if err != nil {
			return err
		}
	}

	// Whether the base is good decides how the walkers' finds are checked, so the limit must not decide it.
	if best := l.Ledger.Best(); best != nil && best.Final && changesNothing(l.Frames, best.Frame) {
		err := l.needFullCheck(best, "its base")
		if err != nil {
			return err
		}
	}

	l.hasGoodBase = slices.ContainsFunc(l.Ledger.Entries(), func(e *ledger.Entry) bool {
		return changesNothing(l.Frames, e.Frame) && l.Passes(e)
	})
	return nil
}

// provedAnswer returns the first member of the first frame at odd n, if it meets the target and a certificate proves
// its immunity. A walker leaves that member with its first step, and then each find needs a rank, which takes
// hours at the largest n. Without a target it is not given, since its check would hold up the search.
func (l *loop) provedAnswer() (c family.Candidate, ok bool) {
	if l.Config.N%2 == 0 || l.Config.Target == 0 {
		return c, false
	}
	frame, err := l.Frames.Frame(0)
	if err != nil {
		return c, false
	}

	c.Points = frame.First()
	f := frame.Func(c.Points)
	if f.Nonlinearity() < l.Config.Target || !frame.Admits(c.Points, l.Config.Require.Requirements()) {
		return c, false
	}
	_, ok = immunity.FindCertificate(f)
	return c, ok
}

// admit enters one function under the given name, or warns that it is refused.
func (l *loop) admit(ctx context.Context, c family.Candidate, name, warning string) error {
	l.meter.Step("checking the "+name, 0)

	// A run that is stopped at once should still hold what it was given.
	entry, err := l.search.examine(context.WithoutCancel(ctx), c, nil)
	if err != nil {
		return err
	}
	if entry.Refused() {
		l.meter.Warn("%s: %s", warning, entry.Refusal)
		return nil
	}

	entry.Origin = ledger.Origin{Strategy: name, Walker: ledger.StartWalker}
	return l.Enter(entry)
}

package ledger

import (
	"testing"

	"polarsearch/host/internal/function/criteria"
)

func TestACheckThatShowsLessKeepsWhatWasKnown(t *testing.T) {
	nonlinearity := 100
	first := &Entry{Criteria: &criteria.Report{Nonlinearity: &nonlinearity, FAACheckedTo: 5}}
	short := &criteria.Report{Nonlinearity: &nonlinearity, FAACheckedTo: 3, LeftOut: []string{"the verdict"}}
	l := New(0)
	l.Add(first)

	l.Add(first.Recheck(short, "", true))
	best := l.Best()
	if best.Criteria.FAACheckedTo != 5 || len(best.Criteria.LeftOut) != 1 || best.Settled() || best.Passes(requireFAA) {
		t.Errorf("got %+v with %+v", best, best.Criteria)
	}
	if l.IsNews(best.Recheck(short, "", true)) {
		t.Error("the same check again is news")
	}

	whole := &criteria.Report{Nonlinearity: &nonlinearity, FAACheckedTo: 8, FAAGood: new(true)}
	l.Add(best.Recheck(whole, "", true))
	if best := l.Best(); !best.Settled() || !best.Passes(requireFAA) {
		t.Errorf("got %+v with %+v", best, best.Criteria)
	}
}

func TestTheGoalIsTheLowerOfTargetAndCeiling(t *testing.T) {
	for _, c := range []struct{ target, ceiling, want int }{
		{target: 0, ceiling: 0, want: 0},
		{target: 10, ceiling: 0, want: 10},
		{target: 0, ceiling: 12, want: 12},
		{target: 10, ceiling: 12, want: 10},
		{target: 14, ceiling: 12, want: 12},
	} {
		if got := Goal(c.target, c.ceiling); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}

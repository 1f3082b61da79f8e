package ledger

import (
	"testing"

	"polarsearch/host/internal/function/criteria"
)

func TestTheFloorIsTheLastOfTheFindsThatAreKept(t *testing.T) {
	l := New(0)
	l.Keep(2)
	var entries []*Entry
	for round, nonlinearity := range []int{110, 116, 112} {
		e := &Entry{Origin: Origin{Round: int64(round + 1)}, Criteria: &criteria.Report{Nonlinearity: &nonlinearity}}
		entries = append(entries, e)
		l.Add(e)
	}

	for round, want := range map[int64]int{1: 0, 2: 0, 3: 110, 4: 112} {
		if got := l.Floor(0, round); got != want {
			t.Errorf("the floor in round %d is %d, want %d", round, got, want)
		}
	}

	l.Add(entries[1].Recheck(entries[1].Criteria, "not FAA-good", true))
	if l.Floor(0, 4) != 110 || !l.MustReplay(0, 3, 112) {
		t.Errorf("after its best is refused the walker has the floor %d, or need not play again", l.Floor(0, 4))
	}
}

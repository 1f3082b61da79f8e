package hunt

import (
	"cmp"
	"slices"

	"polarsearch/host/internal/run/config"
	"polarsearch/host/internal/run/store"
	"polarsearch/host/internal/sys/text"
)

// This file holds what the loop knows of its walkers: where each stands, and whether it is wanted.

// takeUpWalkers lists the shard's walkers, each where the checkpoint has left it.
func (l *loop) takeUpWalkers() {
	stored := map[int]store.Walker{}
	for _, w := range l.Checkpoint.Walkers {
		stored[w.Index] = w
	}

	for index := range l.Config.Walkers() {
		if !l.Header.Shard.Has(index) {
			continue
		}
		w := stored[index]
		w.Index = index
		w.Dropped = ""
		l.restartIfOutdated(&w)
		l.walkers = append(l.walkers, w)
	}
}

// restartIfOutdated forgets a walker's state if another version of its strategy has made it.
func (l *loop) restartIfOutdated(w *store.Walker) {
	st := l.search.strategyOf(w.Index)
	if w.Round == 0 || w.Version == st.version {
		return
	}

	l.meter.Warn("%s is now version %s, not %s, so walker %d starts again from its best",
		st.label, st.version, w.Version, w.Index)
	w.Version = st.version
	w.State = nil
	w.Verdicts = nil
	w.Exhausted = false
	w.Restart = true
}

// isMisled reports whether a walker's floor has been refused, so that it must play its rounds again.
// ledger/floor.go says why.
func (l *loop) isMisled(w *store.Walker) bool {
	return w.Dropped == "" && l.Ledger.MustReplay(w.Index, w.Round, w.Floor)
}

// rewindMisledWalkers puts them back to round 0, since a walker's earlier states are not kept.
// Nothing is lost by that, as all their finds stay in the ledger.
func (l *loop) rewindMisledWalkers() {
	rewound := 0
	for i := range l.walkers {
		if w := &l.walkers[i]; l.isMisled(w) {
			*w = store.Walker{Index: w.Index}
			rewound++
		}
	}

	if rewound > 0 {
		l.meter.Note("the rounds of %s will be played again, as a refused function may have hidden a good one",
			text.Count(rewound, "walker"))
	}
}

// turnOf returns the next turn of a walker, on the terms that the ledger sets.
func (l *loop) turnOf(w *store.Walker) turn {
	round := w.Round + 1
	t := turn{seed: l.Config.Seed, walker: *w, floor: l.Ledger.Floor(w.Index, round)}
	if l.hasGoodBase || l.Ledger.ChecksInFull(w.Index, round) {
		t.fullCheck = &fullCheck{options: l.roundLimits, watch: l.meter.Watch("checking a find", savedAdvice)}
	}
	if w.Restart {
		t.restartFrom = l.Ledger.Standing(w.Index, round)
	}
	return t
}

// moveOn puts a walker where its round has left it. The round's find must be in the ledger by now.
func (l *loop) moveOn(slot *store.Walker, next store.Walker) {
	next.Floor = l.Ledger.Floor(next.Index, next.Round+1)
	next.Dropped = slot.Dropped // Its strategy may have been dropped while the round ran.
	*slot = next
}

// drop ends all the walkers of a strategy that has failed for good.
func (l *loop) drop(st *strategy, cause error) {
	isNews := false
	for i, w := range l.walkers {
		if l.search.strategyOf(w.Index) == st && w.Dropped == "" {
			l.walkers[i].Dropped = cause.Error()
			isNews = true
		}
	}
	if isNews {
		l.meter.Warn("%s is dropped: %v", st.label, cause)
	}
}

// lastRound returns the last round that is wanted of any walker.
func (l *loop) lastRound() int64 {
	last := cmp.Or(l.Config.Rounds, config.MaxRounds)
	if goalRound, met := l.Ledger.GoalRound(); met {
		return min(last, goalRound)
	}
	return last
}

func (l *loop) wanted(w *store.Walker) bool {
	return w.Round < l.lastRound() && !w.Exhausted && w.Dropped == ""
}

// anyWanted reports whether some walker has a round to play, for the first time or again.
func (l *loop) anyWanted() bool {
	for i := range l.walkers {
		if w := &l.walkers[i]; l.wanted(w) || l.isMisled(w) {
			return true
		}
	}
	return false
}

// hasDoneItsRounds reports whether every walker has played all the rounds that the config asks for.
func (l *loop) hasDoneItsRounds() bool {
	hasRoundsLeft := func(w store.Walker) bool { return w.Round < l.Config.Rounds }
	return l.Config.Rounds > 0 && len(l.walkers) > 0 && !slices.ContainsFunc(l.walkers, hasRoundsLeft) && !l.anyWanted()
}

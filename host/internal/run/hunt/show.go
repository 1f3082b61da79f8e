package hunt

import (
	"fmt"
	"sync/atomic"
	"time"

	"polarsearch/host/internal/run/store"
)

// This file tells the meter how far the walkers are. Nothing here is read by a round, or stored.

const (
	// showInterval is the time between two updates. Each looks at every walker, so not every round gets one.
	showInterval = 200 * time.Millisecond
	// longRound is the time from which a round's own progress is worth showing.
	longRound = 2 * time.Second
)

// A pulse is how far a running round is. The round writes it, and the loop reads it.
type pulse struct {
	// began is the time since the session began.
	began time.Duration
	// steps is the plugin's word, and may be anything.
	steps atomic.Int64
	// judging is set once the plugin has replied.
	judging atomic.Bool
}

// stepsOf returns the steps that a walker's running round has taken, and those that it may take.
func (l *loop) stepsOf(w *store.Walker) (taken, budget int64) {
	budget = l.search.strategyOf(w.Index).given.Steps
	p := l.running[w]
	if p.judging.Load() {
		return budget, budget
	}
	return min(max(p.steps.Load(), 0), budget), budget
}

// shareOfRounds returns how much of the wanted rounds is done, with the parts of those that are running.
func (l *loop) shareOfRounds() float64 {
	var done, left float64
	for i := range l.walkers {
		w := &l.walkers[i]
		done += float64(w.Round)
		if l.wanted(w) {
			left += float64(l.lastRound() - w.Round)
		}
	}

	total := max(done+left, 1)
	for w := range l.running {
		if l.wanted(w) {
			taken, budget := l.stepsOf(w)
			done += float64(taken) / float64(max(budget, 1))
		}
	}
	return done / total
}

// show tells the meter how far the run is.
func (l *loop) show() {
	now := l.budget.thisSession()
	done := max(l.shareOfRounds(), l.budget.share())

	standing := "nothing accepted yet"
	if best := l.Ledger.Best(); best != nil {
		standing = fmt.Sprint("best ", best.Nonlinearity(), l.Caveat(best))
	}

	oldest := l.oldestRunning()
	if oldest != nil && now-l.running[oldest].began >= longRound {
		l.hasLongRounds = true
	}
	if oldest == nil || !l.hasLongRounds {
		l.meter.Update("searching", standing, done)
		return
	}
	l.meter.UpdateWith("searching", l.roundWords(oldest, now), standing, done)
}

// oldestRunning returns the walker whose round began first, or nil if none is playing.
func (l *loop) oldestRunning() *store.Walker {
	var oldest *store.Walker
	for w, p := range l.running {
		if oldest == nil || p.began < l.running[oldest].began {
			oldest = w
		}
	}
	return oldest
}

func (l *loop) roundWords(w *store.Walker, now time.Duration) string {
	p := l.running[w]
	round := w.Round + 1
	if p.judging.Load() {
		return fmt.Sprintf("checking round %d", round)
	}

	taken, budget := l.stepsOf(w)
	if taken == 0 {
		// The plugin is still setting up, or it reports nothing.
		return fmt.Sprintf("round %d for %v", round, (now - p.began).Truncate(time.Second))
	}
	return fmt.Sprintf("round %d, step %d/%d", round, taken, budget)
}

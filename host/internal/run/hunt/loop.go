package hunt

import (
	"cmp"
	"context"
	"errors"
	"time"

	"polarsearch/core/immunity"
	"polarsearch/host/internal/run/store"
	"polarsearch/host/internal/sys/progress"
	"polarsearch/host/internal/sys/queue"
)

// A loop schedules the walkers of one session of a run. Only the goroutine of Hunt.Search touches
// it: a round gets a turn, which is a copy of all that it needs, and sends back an outcome.
type loop struct {
	*Hunt
	meter   *progress.Meter
	workers int
	// checkLimits bounds the final check, and roundLimits a full check within a round.
	checkLimits immunity.Options
	roundLimits immunity.Options
	budget      budget

	// walkers are those of this shard, and the next checkpoint.
	walkers        []store.Walker
	checkedHalfway bool
	// hasGoodBase is set if the run holds its base as a find that passes. Every other find then gets the
	// full check at once, so that a stop cannot leave an unchecked function in the place of a good one.
	hasGoodBase bool
	// The checkpoint is next due at this time since the session began.
	nextSave time.Duration

	// running holds the walkers that are in a round.
	running map[*store.Walker]*pulse
	// hasLongRounds is set once a round has taken long. From then on the meter shows the rounds' own progress.
	hasLongRounds bool
}

func newLoop(h *Hunt, o Options) *loop {
	l := &loop{
		Hunt:        h,
		meter:       h.search.meter,
		workers:     o.Workers,
		running:     map[*store.Walker]*pulse{},
		checkLimits: immunity.Options{Workers: o.Workers, MaxMemory: o.MaxMemory, Checkpoint: h.checks},
	}
	l.roundLimits = l.checkLimits
	l.roundLimits.MaxMemory = cmp.Or(o.RoundMemory, o.MaxMemory)
	h.search.memory = newGate(l.roundLimits.MaxMemory)
	l.takeUpWalkers()
	return l
}

// run searches and checks in turn. A check that refuses a function can give the walkers new work:
// the goal may be open again, or a walker may have to play its rounds again.
func (l *loop) run(ctx context.Context) error {
	for {
		err := l.playAndSave(ctx)
		if err != nil {
			return err
		}

		// If the walkers could go on, they have only paused for the check at half time.
		walkersStopped := !l.canSearch(ctx)
		if walkersStopped {
			err = l.checkAtEnd(ctx)
		} else {
			err = l.checkHalfway(ctx)
		}
		if err != nil {
			return err
		}

		// The question is asked again, because a refusal may have changed the answer.
		if walkersStopped && !l.canSearch(ctx) {
			return nil
		}
	}
}

// canSearch reports whether there is a round to play, and time for it.
func (l *loop) canSearch(ctx context.Context) bool {
	return ctx.Err() == nil && !l.budget.spent() && l.anyWanted()
}

// playAndSave plays rounds between two checkpoints. The second is written even after an error.
func (l *loop) playAndSave(ctx context.Context) error {
	// A walker keeps its rounds and its statistics until it can really play again.
	if l.canSearch(ctx) {
		l.rewindMisledWalkers()
	}
	l.Checkpoint.Finished = false
	err := l.save()
	if err != nil {
		return err
	}
	l.show()

	playErr := l.play(ctx)
	l.search.stopPlugins() // The check that follows needs their memory.
	saveErr := l.save()
	if playErr != nil {
		return playErr
	}
	return saveErr
}

// play keeps the workers busy for as long as a walker is wanted, always with the one that is
// furthest behind. It returns only when no round is running.
func (l *loop) play(ctx context.Context) error {
	ctx, cancel := l.budget.limit(ctx)
	defer cancel()

	idle := l.idleWalkers()
	outcomes := make(chan outcome)
	var firstErr error

	ticks := time.NewTicker(showInterval)
	defer ticks.Stop()

	for {
		mayStart := len(l.running) < l.workers && ctx.Err() == nil && !l.budget.spent() && !l.halfwayCheckIsDue()
		if mayStart && idle.Len() > 0 {
			if w := idle.Pop(); l.wanted(w) {
				t := l.turnOf(w)
				t.pulse = &pulse{began: l.budget.thisSession()}
				l.running[w] = t.pulse
				go l.playTurn(ctx, w, t, outcomes)
			}
			continue
		}
		if len(l.running) == 0 {
			return firstErr
		}

		o := l.await(outcomes, ticks.C)
		delete(l.running, o.slot)
		if firstErr == nil {
			firstErr = l.record(o)
		}
		if firstErr != nil {
			cancel()
		}
		idle.Push(o.slot)
	}
}

// await returns the next outcome, and keeps the meter up to date until it comes.
func (l *loop) await(outcomes <-chan outcome, ticks <-chan time.Time) outcome {
	for {
		select {
		case o := <-outcomes:
			return o
		case <-ticks:
			l.show()
		}
	}
}

// idleWalkers returns all walkers, with the one that has done the fewest rounds first.
func (l *loop) idleWalkers() *queue.Queue[*store.Walker] {
	idle := queue.New(func(a, b *store.Walker) int {
		return cmp.Or(cmp.Compare(a.Round, b.Round), cmp.Compare(a.Index, b.Index))
	})
	for i := range l.walkers {
		idle.Push(&l.walkers[i])
	}
	return idle
}

// An outcome is how a round ended.
type outcome struct {
	// slot is the walker's place in the loop. The round itself does not touch it.
	slot *store.Walker
	played
	// checkedInFull is set if the round's finds were to get the full check.
	checkedInFull bool
	err           error
}

// playTurn is the only method of a loop that runs on another goroutine.
func (l *loop) playTurn(ctx context.Context, slot *store.Walker, t turn, outcomes chan<- outcome) {
	result, err := l.search.playRound(ctx, t)
	outcomes <- outcome{slot: slot, played: result, checkedInFull: t.fullCheck != nil, err: err}
}

// record stores the outcome of a round.
func (l *loop) record(o outcome) error {
	if fault, ok := errors.AsType[pluginError](o.err); ok {
		l.drop(l.search.strategyOf(o.slot.Index), fault)
		return nil
	}
	if errors.Is(o.err, context.Canceled) {
		// A signal, another round's error and the end of the time all give this error.
		// The walker stays where it was, so a resume plays the round again.
		return nil
	}
	if o.err != nil {
		return o.err
	}

	if o.checkedInFull {
		err := l.needFullCheck(o.find, "a walker's find")
		if err != nil {
			return err
		}
	}

	err := l.enterFind(o.played)
	if err != nil {
		return err
	}
	l.moveOn(o.slot, o.walker)
	l.progressed = true

	if l.budget.thisSession() >= l.nextSave {
		return l.save()
	}
	return nil
}

// enterFind stores the find of a round, if it has one. It is on disk before it is announced.
func (l *loop) enterFind(p played) error {
	if p.find == nil {
		return nil
	}
	before := l.Ledger.Best()
	err := l.Enter(p.find)
	if err != nil {
		return err
	}

	// The best figure can also fall, when a lower function meets the goal in an earlier round.
	isNewFigure := before == nil || p.find.Nonlinearity() != before.Nonlinearity()
	isNewBest := l.Ledger.Best() == p.find && isNewFigure
	if isNewBest || l.Ledger.AfterGoal() == p.find {
		// The meter may be drawn before its next update, and must not then contradict the note.
		l.show()
		l.meter.Note("nonlinearity %d, by %s in round %d%s",
			p.find.Nonlinearity(), p.find.Strategy, p.find.Round, l.Caveat(p.find))
	}
	return nil
}

// save writes the checkpoint. The next is due after a second at first, and after a minute in
// a long run, but never so soon that saving would take a fiftieth of the time.
func (l *loop) save() error {
	began := l.budget.thisSession()
	l.Checkpoint.Rounds = l.Config.Rounds
	l.Checkpoint.Seconds = l.budget.used().Seconds()
	l.Checkpoint.Walkers = l.walkers
	err := l.Save()

	took := l.budget.thisSession() - began
	usualInterval := min(time.Second+began/60, time.Minute)
	l.nextSave = began + max(usualInterval, 50*took)
	return err
}

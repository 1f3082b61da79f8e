package hunt

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"polarsearch/core/family"
	"polarsearch/core/immunity"
	"polarsearch/host/internal/config"
	"polarsearch/host/internal/store"
)

// Options are the settings of one start of a run. None affects a walker.
type Options struct {
	Workers int
	// Time, unless zero, takes the place of the config's time limit.
	Time time.Duration
	// Renew gives a finished run the config's time again.
	Renew     bool
	MaxMemory int64
}

// A loop schedules the walkers of one folder. Only Run's goroutine touches it.
type loop struct {
	*Search
	folder  *store.Folder
	walkers []store.Walker // the checkpoint's
	busy    []bool
	last    int64 // the last round that is wanted
	best    int

	began    time.Time
	before   float64 // the seconds of the time limit used by earlier starts
	limit    time.Duration
	nextSave time.Time
}

type outcome struct {
	slot   int
	walker store.Walker
	entry  *store.Entry
	err    error
}

// Run advances the folder's walkers until their rounds or the time are done, the goal
// is met or ctx is cancelled. Then it saves them and finishes the check on the best.
func (s *Search) Run(ctx context.Context, f *store.Folder, o Options) error {
	l, err := s.newLoop(ctx, f, o)
	if err != nil {
		return err
	}
	limited, stop := context.WithTimeout(ctx, l.limit-time.Since(l.began)-time.Duration(l.before*float64(time.Second)))
	defer stop()
	// The search goes on if the function that met the goal fails the final check.
	for again := true; again; again = limited.Err() == nil && l.anyWanted() {
		err := l.search(limited, o.Workers)
		s.Close()
		if err = cmp.Or(err, l.save()); err != nil {
			return err
		}
		if err := l.conclude(ctx, o); err != nil {
			return err
		}
	}
	outOfTime := o.Time == 0 && limited.Err() != nil
	f.Checkpoint.Finished = ctx.Err() == nil && (outOfTime || !l.anyWanted())
	return cmp.Or(f.WriteBest(), l.save())
}

// search keeps the workers busy for as long as any walker is wanted.
func (l *loop) search(ctx context.Context, workers int) (err error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	outcomes := make(chan outcome)
	for running := 0; ; running-- {
		for ; running < workers && ctx.Err() == nil && err == nil; running++ {
			if started, startErr := l.startNext(ctx, outcomes); !started {
				err = startErr
				break
			}
		}
		if running == 0 {
			return err
		}
		if err = cmp.Or(err, l.record(<-outcomes)); err != nil {
			stop()
		}
	}
}

func (s *Search) newLoop(ctx context.Context, f *store.Folder, o Options) (*loop, error) {
	l := &loop{Search: s, folder: f, began: time.Now(), limit: cmp.Or(o.Time, s.config.Time, math.MaxInt64)}
	if o.Time == 0 && (!o.Renew || !f.Checkpoint.Finished) {
		l.before = f.Checkpoint.Seconds
	}
	floor, err := l.logStart(ctx)
	if err != nil {
		return nil, err
	}
	stored := map[int]store.Walker{}
	for _, w := range f.Checkpoint.Walkers {
		stored[w.Index] = w
	}
	for index := range s.config.Walkers() {
		if !f.Header.Shard.Has(index) {
			continue
		}
		w := stored[index]
		w.Index, w.Best, w.Dropped = index, max(w.Best, floor), ""
		if st := l.strategyOf(w); w.Round > 0 && w.Version != st.version {
			s.meter.Note("%s is now version %s, not %s, so walker %d starts again from its best", st.label, st.version, w.Version, index)
			w.Version, w.State, w.Verdicts, w.Exhausted, w.Restart = st.version, nil, nil, false, true
		}
		l.walkers = append(l.walkers, w)
	}
	f.Checkpoint = store.Checkpoint{Rounds: s.config.Rounds, Walkers: l.walkers}
	l.busy = make([]bool, len(l.walkers))
	l.review()
	l.show()
	return l, l.save()
}

// logStart logs the config's start as round 0, and returns its nonlinearity if it is accepted.
func (l *loop) logStart(ctx context.Context) (int, error) {
	if l.folder.Header.Start == nil {
		return 0, nil
	}
	entry, err := l.examine(context.WithoutCancel(ctx), *l.folder.Header.Start)
	if err != nil {
		return 0, err
	}
	if entry.Refusal != "" {
		l.meter.Note("the walkers begin from a function that is not accepted itself: %s", entry.Refusal)
		return 0, nil
	}
	entry.Origin = store.Origin{Strategy: "start", Walker: store.StartWalker}
	return entry.Nonlinearity(), l.folder.Log(entry)
}

func (l *loop) strategyOf(w store.Walker) *strategy {
	index, _ := store.StrategyOf(l.config, w.Index)
	return l.strategies[index]
}

// review brings last and best up to date with the log.
func (l *loop) review() {
	l.last = cmp.Or(l.config.Rounds, config.MaxRounds)
	if round, met := l.folder.GoalRound(); met {
		l.last = min(l.last, round)
	}
	l.best = 0
	if ranked := l.folder.Ranked(); len(ranked) > 0 {
		l.best = ranked[0].Nonlinearity()
	}
}

func (l *loop) wanted(w *store.Walker) bool {
	return w.Round < l.last && !w.Exhausted && w.Dropped == ""
}

func (l *loop) anyWanted() bool {
	return slices.ContainsFunc(l.walkers, func(w store.Walker) bool { return l.wanted(&w) })
}

// startNext starts a round of the idle walker that is furthest behind, if there is one.
func (l *loop) startNext(ctx context.Context, outcomes chan<- outcome) (bool, error) {
	slot := -1
	for i := range l.walkers {
		if w := &l.walkers[i]; !l.busy[i] && l.wanted(w) && (slot < 0 || w.Round < l.walkers[slot].Round) {
			slot = i
		}
	}
	if slot < 0 {
		return false, nil
	}
	w := l.walkers[slot]
	start, err := l.startOf(w)
	if err != nil {
		return false, err
	}
	l.busy[slot] = true
	go func() {
		next, entry, err := l.advance(ctx, l.config.Seed, w, start)
		outcomes <- outcome{slot, next, entry, err}
	}()
	return true, nil
}

// startOf returns the member that a walker is to begin from in its next round, if any.
func (l *loop) startOf(w store.Walker) (*family.Candidate, error) {
	if w.Round > 0 && !w.Restart {
		return nil, nil
	}
	for _, e := range l.folder.Entries {
		if w.Restart && e.Walker == w.Index && e.Nonlinearity() == w.Best {
			m, err := e.Member(l.folder.Frames)
			if err != nil {
				return nil, err
			}
			return &m.Candidate, nil
		}
	}
	return l.folder.Header.Start, nil
}

// record stores the outcome of a round. An improvement is on disk before it is shown.
func (l *loop) record(o outcome) error {
	l.busy[o.slot] = false
	if fault, ok := errors.AsType[pluginError](o.err); ok {
		l.drop(l.strategyOf(o.walker), fault)
		return nil
	} else if errors.Is(o.err, context.Canceled) || errors.Is(o.err, context.DeadlineExceeded) {
		return nil // the round is played again on resuming
	} else if o.err != nil {
		return o.err
	}
	if o.entry != nil {
		if err := l.folder.Log(o.entry); err != nil {
			return err
		}
		before := l.best
		if l.review(); l.best > before {
			l.meter.Note("nonlinearity %d, by %s in round %d", l.best, o.entry.Strategy, o.entry.Round)
		}
	}
	o.walker.Dropped = l.walkers[o.slot].Dropped
	l.walkers[o.slot] = o.walker
	if l.show(); time.Now().After(l.nextSave) {
		return l.save()
	}
	return nil
}

func (l *loop) drop(st *strategy, cause error) {
	news := false
	for i, w := range l.walkers {
		if l.strategyOf(w) == st && w.Dropped == "" {
			l.walkers[i].Dropped, news = cause.Error(), true
		}
	}
	if news {
		l.meter.Note("%s is dropped: %v", st.label, cause)
	}
}

func (l *loop) show() {
	var done, left float64
	for i := range l.walkers {
		if w := &l.walkers[i]; l.wanted(w) {
			done, left = done+float64(w.Round), left+float64(l.last-w.Round)
		} else {
			done += float64(w.Round)
		}
	}
	detail := "nothing accepted yet"
	if l.best > 0 {
		detail = fmt.Sprint("best ", l.best)
	}
	l.meter.Update("searching", detail, max(done/max(done+left, 1), l.seconds()/l.limit.Seconds()))
}

func (l *loop) seconds() float64 { return l.before + time.Since(l.began).Seconds() }

// save writes the checkpoint. The next is due after a second at first, and at most
// a minute in a long run, but never so soon that saving takes a fiftieth of the time.
func (l *loop) save() error {
	began := time.Now()
	l.folder.Checkpoint.Seconds = l.seconds()
	err := l.folder.Save()
	l.nextSave = began.Add(max(min(time.Second+time.Since(l.began)/60, time.Minute), 50*time.Since(began)))
	return err
}

// conclude runs the final check. After a signal it does so only if that takes a moment.
func (l *loop) conclude(ctx context.Context, o Options) error {
	if !l.config.Require.Finish || ctx.Err() != nil && l.config.M > config.FullCheckM {
		return nil
	}
	if ctx.Err() != nil {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), time.Second)
		defer cancel()
	}
	report := func(step string, done float64) { l.meter.Step("checking the best: "+step, done) }
	for {
		passed, err := l.finish(ctx, l.folder, immunity.Options{Workers: o.Workers, MaxMemory: o.MaxMemory, Progress: report})
		if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
			return nil
		}
		last := l.last
		if l.review(); passed || err != nil || l.last > last && l.anyWanted() && l.inTime() {
			return err
		}
	}
}

func (l *loop) inTime() bool { return l.seconds() < l.limit.Seconds() }

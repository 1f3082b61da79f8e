package ledger

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/family"
	"polarsearch/host/internal/function/criteria"
)

// This file plays whole runs against the ledger, with functions that are only numbers.

var requireFAA = family.Requirements{FAA: true}

// A function is a find in a made-up world. Only the full check tells whether it is good.
type function struct {
	name                 string
	walker, nonlinearity int
	round                int64
	good                 bool
}

func (f *function) entry(checked bool) *Entry {
	e := &Entry{
		Origin:   Origin{Walker: f.walker, Round: f.round},
		Points:   []byte(f.name),
		Criteria: &criteria.Report{Balanced: true, Nonlinearity: &f.nonlinearity},
	}
	if checked {
		e.Criteria.FAAGood = &f.good
		e.Refusal = e.Criteria.Refusal(nil, requireFAA)
	}
	return e
}

// A world fixes what each walker comes across in each round, best first.
type world struct {
	goal, walkers int
	rounds        int64
	start         *function
	met           map[[2]int64][]*function
	byName        map[string]*function
}

func newWorld(rng *rand.Rand) *world {
	w := &world{
		walkers: 1 + rng.IntN(5),
		rounds:  1 + rng.Int64N(8),
		met:     map[[2]int64][]*function{},
		byName:  map[string]*function{},
	}
	if rng.IntN(3) > 0 {
		w.goal = 5 + rng.IntN(8)
	}

	goodShare := rng.Float64()
	draw := func(walker int, round int64) *function {
		f := &function{
			name:         fmt.Sprint(len(w.byName)),
			walker:       walker,
			round:        round,
			nonlinearity: 1 + rng.IntN(6+int(round)),
			good:         rng.Float64() < goodShare,
		}
		w.byName[f.name] = f
		return f
	}

	if rng.IntN(3) == 0 {
		w.start = draw(StartWalker, 0)
	}
	for walker := range w.walkers {
		for round := int64(1); round <= w.rounds; round++ {
			var met []*function
			for range rng.IntN(4) {
				met = append(met, draw(walker, round))
			}
			slices.SortStableFunc(met, func(a, b *function) int { return b.nonlinearity - a.nonlinearity })
			w.met[[2]int64{int64(walker), round}] = met
		}
	}
	return w
}

// best is the plain model. It goes through the rounds in order, and knows what is good.
func (w *world) best() *function {
	var best *function
	if w.start != nil && w.start.good {
		best = w.start
	}

	for round := int64(1); round <= w.rounds; round++ {
		if best != nil && w.goal > 0 && best.nonlinearity >= w.goal {
			break
		}
		for walker := range w.walkers {
			for _, f := range w.met[[2]int64{int64(walker), round}] {
				if f.good && (best == nil || f.nonlinearity > best.nonlinearity) {
					best = f
				}
			}
		}
	}
	return best
}

// A position is what a checkpoint keeps of a walker.
type position struct {
	walker, floor int
	done          int64
}

// A shard drives some of the walkers as the host does.
type shard struct {
	*world
	ledger           *Ledger
	log              []*Entry
	positions, saved []position
}

func (s *shard) enter(e *Entry) {
	if s.ledger.IsNews(e) {
		s.log = append(s.log, e)
		s.ledger.Add(e)
	}
}

// resume goes back to the last checkpoint, and reads the log in a random order.
func (s *shard) resume(rng *rand.Rand) {
	s.ledger = shuffled(rng, s.goal, s.log)
	s.positions = slices.Clone(s.saved)
	if s.start != nil {
		s.enter(s.start.entry(false))
	}
	s.rewind()
}

func (s *shard) rewind() {
	for i, p := range s.positions {
		if s.ledger.MustReplay(p.walker, p.done, p.floor) {
			s.positions[i] = position{walker: p.walker}
		}
	}
}

func (s *shard) wanted() (wanted []*position) {
	for i, p := range s.positions {
		if p.done < s.rounds && s.ledger.Counts(p.done+1) {
			wanted = append(wanted, &s.positions[i])
		}
	}
	return wanted
}

func (s *shard) play(p *position) {
	p.done++
	p.floor = s.ledger.Floor(p.walker, p.done)
	inFull := s.ledger.ChecksInFull(p.walker, p.done)

	for _, f := range s.met[[2]int64{int64(p.walker), p.done}] {
		if f.nonlinearity > p.floor && (f.good || !inFull) {
			s.enter(f.entry(inFull))
			break
		}
	}
	p.floor = s.ledger.Floor(p.walker, p.done+1)
}

// check runs the final check, but is stopped after the given number of functions.
func (s *shard) check(limit int) {
	_ = s.ledger.Settle(func(e *Entry) error {
		if limit == 0 {
			return errors.New("stopped")
		}
		limit--
		checked := s.byName[string(e.Points)].entry(true)
		s.enter(e.Recheck(checked.Criteria, checked.Refusal, true))
		return nil
	})
	s.rewind()
}

// run takes random turns, checks, checkpoints and kills until the shard is finished.
func (s *shard) run(rng *rand.Rand) {
	s.resume(rng)
	for range 100_000 {
		wanted := s.wanted()
		if len(wanted) == 0 {
			s.check(-1)
			if len(s.wanted()) == 0 {
				return
			}
			continue
		}

		switch rng.IntN(12) {
		case 0:
			s.check(rng.IntN(3))
		case 1:
			s.saved = slices.Clone(s.positions)
		case 2:
			s.resume(rng)
		default:
			s.play(wanted[rng.IntN(len(wanted))])
		}
	}
	panic("the shard never finishes")
}

func shuffled(rng *rand.Rand, goal int, log []*Entry) *Ledger {
	l := New(goal)
	for _, i := range rng.Perm(len(log)) {
		l.Add(log[i])
	}
	return l
}

// runInShards returns the merged ledger of a run in a random number of shards.
func (w *world) runInShards(rng *rand.Rand) *Ledger {
	var log []*Entry
	count := 1 + rng.IntN(3)
	for index := range count {
		s := &shard{world: w}
		for walker := index; walker < w.walkers; walker += count {
			s.saved = append(s.saved, position{walker: walker})
		}
		s.run(rng)
		log = append(log, s.log...)
	}
	return shuffled(rng, w.goal, log)
}

func TestTheResultIsTheBestThatPassesInEveryOrder(t *testing.T) {
	refusals, laterFinds := 0, 0
	for seed := range uint64(2000) {
		rng := rand.New(rand.NewPCG(seed, 0))
		w := newWorld(rng)
		want := w.best()

		for range 5 {
			l := w.runInShards(rng)
			checkResult(t, seed, w, l, want)
			refusals += count(slices.ContainsFunc(l.Entries(), (*Entry).Refused))
			laterFinds += count(l.AfterGoal() != nil)
		}
	}
	if refusals < 1000 || laterFinds < 100 {
		t.Errorf("only %d runs had a refusal, and %d a better find after the goal", refusals, laterFinds)
	}
}

func checkResult(t *testing.T, seed uint64, w *world, l *Ledger, want *function) {
	t.Helper()
	best := l.Best()
	if best == nil {
		if want != nil {
			t.Fatalf("seed %d: there is no result, want %+v", seed, want)
		}
		return
	}

	if got := w.byName[string(best.Points)]; got != want || !best.Passes(requireFAA) {
		t.Fatalf("seed %d: got %+v, which passes: %v; want %+v", seed, got, best.Passes(requireFAA), want)
	}
	if l.Ranked()[0] != best {
		t.Fatalf("seed %d: the ranking does not begin with the best", seed)
	}

	// No good function that was entered is above both of those that the run presents.
	highest := best
	if later := l.AfterGoal(); later != nil {
		highest = later
	}
	if !highest.Passes(requireFAA) {
		t.Fatalf("seed %d: the function after the goal is not checked", seed)
	}
	for _, e := range l.Entries() {
		if w.byName[string(e.Points)].good && e.Nonlinearity() > highest.Nonlinearity() {
			t.Fatalf("seed %d: a good %d is lost", seed, e.Nonlinearity())
		}
	}
}

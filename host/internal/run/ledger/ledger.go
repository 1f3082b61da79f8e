// Package ledger decides what counts in a run: which function is the best, when the goal is
// met, and what a walker has to beat. It holds plain values, and touches no file.
//
// A search cannot wait for the full check of every find, so an entry stands until a check refuses
// it. All the answers of a Ledger follow from the set of its entries, and never from the order in
// which they were added. That is why a search, a resume and a merge of shards agree.
package ledger

import (
	"bytes"
	"cmp"
	"slices"

	"polarsearch/host/internal/sys/queue"
)

// A Ledger holds the finds of a run. It is not safe for concurrent use.
type Ledger struct {
	goal int
	// kept is how many of its best finds a walker keeps.
	kept int

	// finds lists each find once, in the order in which they were first added.
	finds    []*find
	byKey    map[Key]*find
	byWalker map[int][]*find

	// The queues keep the two questions that a search asks after every round cheap.
	// A find that has been refused leaves a queue when it comes to the front.
	byPrecedence   *queue.Queue[*find]
	byNonlinearity *queue.Queue[*find]
}

// A find holds the entry that knows most of one function.
type find struct{ *Entry }

// New returns an empty ledger. The goal is the nonlinearity that ends the run, or zero for none.
func New(goal int) *Ledger {
	l := &Ledger{goal: goal, kept: 1, byKey: map[Key]*find{}, byWalker: map[int][]*find{}}
	l.byPrecedence = queue.New(func(a, b *find) int { return l.comparePrecedence(a.Entry, b.Entry) })
	l.byNonlinearity = queue.New(func(a, b *find) int { return compareRanks(a.Entry, b.Entry) })
	return l
}

// Goal returns the nonlinearity that ends the run if the config has the given target and the
// frames have the given ceiling. For all three, zero stands for none.
func Goal(target, ceiling int) int {
	if target > 0 && ceiling > 0 {
		return min(target, ceiling)
	}
	return max(target, ceiling)
}

// Goal returns the nonlinearity that ends the run, or zero if there is none.
func (l *Ledger) Goal() int { return l.goal }

// IsNews reports whether adding an entry would change the ledger.
// A round that is played again, or a check that shows nothing more, is no news.
func (l *Ledger) IsNews(e *Entry) bool {
	known := l.byKey[e.Key()]
	return known == nil || e.knowsMore(known.Entry)
}

// Add takes in an entry, if it is news.
func (l *Ledger) Add(e *Entry) {
	key := e.Key()
	if known := l.byKey[key]; known != nil {
		if e.knowsMore(known.Entry) {
			known.Entry = e
		}
		return
	}

	f := &find{e}
	l.finds = append(l.finds, f)
	l.byKey[key] = f
	l.byWalker[e.Walker] = append(l.byWalker[e.Walker], f)
	l.byPrecedence.Push(f)
	l.byNonlinearity.Push(f)
}

// Current returns the entry that the ledger holds for the same find as e, or nil.
func (l *Ledger) Current(e *Entry) *Entry {
	known := l.byKey[e.Key()]
	if known == nil {
		return nil
	}
	return known.Entry
}

// Entries lists every find once, the refused ones too.
func (l *Ledger) Entries() []*Entry {
	entries := make([]*Entry, len(l.finds))
	for i, f := range l.finds {
		entries[i] = f.Entry
	}
	return entries
}

// Best returns the run's result, or nil if no entry stands.
//
// It is the most nonlinear function, except that rounds after the goal was met do not count.
// How far a walker gets past that round depends on the machine, and the result must not.
func (l *Ledger) Best() *Entry { return firstStanding(l.byPrecedence) }

// AfterGoal returns the best function of the rounds that do not count, if it beats Best.
// It is not repeatable, but it must not be lost.
func (l *Ledger) AfterGoal() *Entry {
	highest := firstStanding(l.byNonlinearity)
	if highest == l.Best() {
		return nil
	}
	return highest
}

// GoalRound returns the first round in which a function that stands met the goal.
func (l *Ledger) GoalRound() (round int64, met bool) {
	best := l.Best()
	if best == nil || !l.meetsGoal(best) {
		return 0, false
	}
	return best.Round, true
}

// Counts reports whether the finds of a round count toward the result.
func (l *Ledger) Counts(round int64) bool {
	goalRound, met := l.GoalRound()
	return !met || round <= goalRound
}

// Ranked lists the entries that stand and count, best first.
func (l *Ledger) Ranked() []*Entry {
	return slices.DeleteFunc(l.Standers(), func(e *Entry) bool { return !l.Counts(e.Round) })
}

// Standers lists all the entries that stand, best first.
func (l *Ledger) Standers() []*Entry {
	standing := slices.DeleteFunc(l.Entries(), (*Entry).Refused)
	slices.SortFunc(standing, compareRanks)
	return standing
}

// Settle has the functions checked that a run is about to present: first Best, then AfterGoal.
// check must add its outcome to the ledger. After a refusal, the next in line is checked.
func (l *Ledger) Settle(check func(*Entry) error) error {
	for _, next := range []func() *Entry{l.Best, l.AfterGoal} {
		for e := next(); e != nil && !e.Settled(); e = next() {
			err := check(e)
			if err != nil {
				return err
			}
			if !l.Current(e).Refused() {
				break
			}
		}
	}
	return nil
}

func (l *Ledger) meetsGoal(e *Entry) bool { return l.goal > 0 && e.Nonlinearity() >= l.goal }

// comparePrecedence puts first the entry that would be the result. One that meets the goal goes
// before one that does not, and among those that meet it the earliest round goes first.
func (l *Ledger) comparePrecedence(a, b *Entry) int {
	if l.meetsGoal(a) && l.meetsGoal(b) && a.Round != b.Round {
		return cmp.Compare(a.Round, b.Round)
	}
	return compareRanks(a, b)
}

// compareRanks puts the higher nonlinearity first, then the earlier round, then the lower walker.
// A walker that has played a round twice can tie with itself, and then the member decides.
func compareRanks(a, b *Entry) int {
	return cmp.Or(
		cmp.Compare(b.Nonlinearity(), a.Nonlinearity()),
		cmp.Compare(a.Round, b.Round),
		cmp.Compare(a.Walker, b.Walker),
		cmp.Compare(a.Frame, b.Frame),
		bytes.Compare(a.Points, b.Points),
	)
}

// firstStanding returns the first entry of a queue that is not refused, or nil.
// A refusal is never taken back, so those before it can be dropped.
func firstStanding(q *queue.Queue[*find]) *Entry {
	for q.Len() > 0 {
		if first := q.First(); !first.Refused() {
			return first.Entry
		}
		q.Pop()
	}
	return nil
}

package ledger

import "slices"

// This file holds what the ledger asks of a walker.
//
// A walker offers only functions above its floor, which is its best so far, or the last of the few best that
// it keeps. If one of those is refused later, the walker may have passed over good functions below it.
// So it plays its rounds again, and
// from the round of the refused function on, each of its finds is checked in full before it
// becomes the floor. The walker then finds what it would have found if no check had been put off.
//
// A walker's answers depend on its own entries and on the start, and never on another walker.

// Standing returns the best function that stands of those that a walker had before a round,
// the start included. It is nil if there is none.
func (l *Ledger) Standing(walker int, round int64) *Entry {
	var best *Entry
	for _, f := range l.findsOf(walker) {
		if f.Refused() || f.Round >= round {
			continue
		}
		if best == nil || compareRanks(f.Entry, best) < 0 {
			best = f.Entry
		}
	}
	return best
}

// Floor returns the nonlinearity that a walker has to beat in a round, or zero.
func (l *Ledger) Floor(walker int, round int64) int {
	var standing []int
	for _, f := range l.findsOf(walker) {
		if !f.Refused() && f.Round < round {
			standing = append(standing, f.Nonlinearity())
		}
	}
	if len(standing) < l.kept {
		return 0
	}
	slices.Sort(standing)
	return standing[len(standing)-l.kept]
}

// Keep has each walker keep so many finds, and not only one. It must be called before any floor is asked for.
func (l *Ledger) Keep(finds int) { l.kept = max(finds, 1) }

// ChecksInFull reports whether a walker's finds in a round must pass the full check at once.
func (l *Ledger) ChecksInFull(walker int, round int64) bool {
	return slices.ContainsFunc(l.findsOf(walker), func(f *find) bool {
		return f.Refused() && f.Round <= round
	})
}

// MustReplay reports whether a walker has to play its rounds again. It has done the given number
// of rounds, and after them its floor was the given one.
func (l *Ledger) MustReplay(walker int, done int64, floor int) bool {
	standsOnRefused := floor > l.Floor(walker, done+1)
	if !standsOnRefused {
		return false
	}

	// A false floor in rounds that do not count has hidden nothing that would count.
	return slices.ContainsFunc(l.findsOf(walker), func(f *find) bool {
		return f.Refused() && l.Counts(f.Round)
	})
}

// Knows reports whether a walker, or the start, has an entry of the given nonlinearity.
// Every floor that a walker has had is one of those, unless entries have been lost.
func (l *Ledger) Knows(walker, nonlinearity int) bool {
	return slices.ContainsFunc(l.findsOf(walker), func(f *find) bool {
		return f.Nonlinearity() == nonlinearity
	})
}

// findsOf lists a walker's own finds, and the start that all walkers share.
func (l *Ledger) findsOf(walker int) []*find {
	return slices.Concat(l.byWalker[StartWalker], l.byWalker[walker])
}

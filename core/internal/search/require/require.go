// Package require states each requirement that a run can ask of a function, once.
//
// A requirement is one file that fills in a [Rule], and one line in [List]. The config reader,
// the host's checks, the evaluator, plugins and stored results all go by that list.
package require

import (
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/guard"
	"polarsearch/core/internal/search/setting"
)

// List holds every requirement, in the order in which configs and results write them.
var List = [...]Rule{
	oai,
	degree,
	faa,
	resiliency,
	absoluteIndicator,
}

// A Rule is one requirement. Its functions are called only if it is asked for.
type Rule struct {
	// Key is a Flag, or an Integer from 0. The value is the requirement's level:
	// true is 1, and level 0 asks for nothing.
	Key setting.Key
	// Good is set if a good function has it, and then it is asked for by default. Stored
	// runs do not know of a new requirement, so a new one must leave this unset.
	Good bool

	// Needs is the dearest work that Test reads the outcome of.
	Needs Work
	// Test is the full test. It returns the words of refusal if the facts show that the function
	// fails, and settled is false if they do not show whether it does.
	Test func(f Facts, asked Levels) (refusal string, settled bool)

	// The rest is the cheap test, and is zero where there is none.
	// It may pass a member that fails the full test, but never the other way round.

	// Flaw words what is wrong with a member that fails the cheap test.
	Flaw string
	// Follow starts to follow the cheap test from a member. It returns nil if that does not pay in this frame.
	Follow func(m Member, asked Levels) Follower
	// Admits runs the cheap test once. Leave it nil unless it can do better than a new Follower.
	Admits func(m Member, asked Levels) bool
	// OfSpectrum is a cheap test that reads the whole spectrum, and that no last step changes the outcome of.
	// An evaluator runs it on each member that it is asked about, and refuses no move for it.
	OfSpectrum func(w boolfn.Spectrum, asked Levels) bool
	// Obstructions returns the kinds that make a function of n variables fail. A frame on a user's table guards them.
	Obstructions func(n int) []guard.Kind
}

// These words of refusal serve more than one test.
const (
	NotBalanced  = "not balanced"
	NotResilient = "not 1-resilient"
	lacksRank    = "changes that leave an obstruction of the base"
)

// Levels holds the level of each requirement of a run, by its key.
type Levels map[string]int

// Facts are what is known of a function. What is not known is nil.
type Facts struct {
	N        int
	Balanced bool
	// Func is the function itself, for a test that does its own work on the table.
	Func    *boolfn.Func
	Degree  *int
	AI      *int
	FAAGood *bool
	// AIAtMost is a bound that a witness has shown.
	AIAtMost *int
	// Resilient is set if the function is known to be 1-resilient, which spares a look at Func.
	Resilient bool
}

// A Member is a frame's base with some inputs changed.
type Member struct {
	Frame   *frame.Frame
	Changed []uint32
}

// A Follower follows a cheap test while the inputs of one point after another come and go.
// An evaluator refuses a move that would raise any follower's shortfall.
type Follower interface {
	// Add takes in inputs that are now changed, and Remove lets go of some that no longer are.
	Add(inputs []uint32)
	Remove(inputs []uint32)
	// Shortfall says how far the member is from passing. It is 0 if it passes.
	Shortfall() int
	// ShortfallWith returns what the shortfall would be after Add(inputs).
	ShortfallWith(inputs []uint32) int
}

// cheapestFirst holds the list in the order in which a function is tested.
var cheapestFirst = func() []*Rule {
	var rules []*Rule
	for i := range List {
		rules = append(rules, &List[i])
	}
	slices.SortStableFunc(rules, func(a, b *Rule) int { return int(a.Needs - b.Needs) })
	return rules
}()

// rules yields those that are asked for, the cheapest first.
func (l Levels) rules(yield func(*Rule) bool) {
	for _, rule := range cheapestFirst {
		if l[rule.Key.Name] > 0 && !yield(rule) {
			return
		}
	}
}

// Needs reports whether some requirement reads the outcome of the given work.
func (l Levels) Needs(w Work) bool {
	for rule := range l.rules {
		if rule.Needs == w {
			return true
		}
	}
	return false
}

// Judge returns the refusal of the cheapest requirement that the facts show to fail.
// If there is none, settled reports whether they show that all are met.
func (l Levels) Judge(f Facts) (refusal string, settled bool) {
	// Balance has no key, since every search asks for it.
	if !f.Balanced {
		return NotBalanced, true
	}

	allSettled := true
	for rule := range l.rules {
		refusal, settled := rule.Test(f, l)
		if refusal != "" {
			return refusal, true
		}
		allSettled = allSettled && settled
	}
	return "", allSettled
}

// Flaw returns the words of the first cheap test that a member fails, or "" if it passes them all.
func (l Levels) Flaw(m Member) string {
	for rule := range l.rules {
		if !rule.admits(m, l) {
			return rule.Flaw
		}
	}
	if !l.isUnobstructed(m) {
		return lacksRank
	}
	if !m.Frame.EndsBalanced(m.Changed) {
		return NotBalanced
	}
	if l.ReadsSpectrum() {
		return l.FlawOfSpectrum(m.Frame.FlippedAt(m.Changed).Walsh())
	}
	return ""
}

// ReadsSpectrum reports whether some cheap test needs the whole spectrum.
func (l Levels) ReadsSpectrum() bool {
	for rule := range l.rules {
		if rule.OfSpectrum != nil {
			return true
		}
	}
	return false
}

// FlawOfSpectrum is Flaw for those tests alone.
func (l Levels) FlawOfSpectrum(w boolfn.Spectrum) string {
	for rule := range l.rules {
		if rule.OfSpectrum != nil && !rule.OfSpectrum(w, l) {
			return rule.Flaw
		}
	}
	return ""
}

func (r *Rule) admits(m Member, asked Levels) bool {
	if r.Admits != nil {
		return r.Admits(m, asked)
	}
	follower := r.follow(m, asked)
	return follower == nil || follower.Shortfall() == 0
}

func (r *Rule) follow(m Member, asked Levels) Follower {
	if r.Follow == nil {
		return nil
	}
	return r.Follow(m, asked)
}

// A Followed is a cheap test that is being followed.
type Followed struct {
	Follower
	// Flaw words what is wrong with a member that has a shortfall.
	Flaw string
}

// Followers starts to follow the cheap tests from a member.
func (l Levels) Followers(m Member) []Followed {
	var followers []Followed
	for rule := range l.rules {
		if follower := rule.follow(m, l); follower != nil {
			followers = append(followers, Followed{Follower: follower, Flaw: rule.Flaw})
		}
	}
	if guards := l.followObstructions(m); guards != nil {
		followers = append(followers, Followed{Follower: guards, Flaw: lacksRank})
	}
	return followers
}

package family

import (
	"fmt"
	"math/rand/v2"

	"polarsearch/core/internal/search/cost"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/position"
	"polarsearch/core/internal/search/require"
	"polarsearch/core/internal/search/steer"
)

// A Move flips back the point Out of a group, and flips the point In instead.
type Move struct{ Group, Out, In int }

// An Evaluator follows one member of a frame through moves. It updates the spectrum
// in place, and follows the requirements that are cheap to follow, such as degree n − 1,
// and the rank of the changed inputs on the base's obstructions.
//
// A move is made whole by Apply, which refuses one that would lose such a requirement. Or it is
// made in two halves, by Remove and Add, between which the evaluator is at no member. Add
// refuses nothing, so ask Allows first.
//
// If resiliency is required, prices also lead towards it, and a move that strays far from it is refused.
type Evaluator struct {
	frame *Frame
	at    *position.Position
	// missing counts the points that were removed and not yet replaced.
	missing int

	// cost is what prices refer to. It is smooth unless the evaluator has an aim.
	cost   cost.Cost
	smooth cost.Smooth

	tests []cheapTest
	asked require.Levels
	// whole is the spectrum, unless that is folded. It must be 0 at the pinned arguments.
	whole  *position.Whole
	pinned []uint32
	// If resiliency is required, and no pinned arguments see to it, either there is steering,
	// or the frame's last step must find the zeros that it needs.
	steering   *steer.Steering
	mustRebase bool
	// readsSpectrum is set if some cheap test needs the whole spectrum.
	readsSpectrum bool
}

// A cheapTest is a requirement that the evaluator follows.
type cheapTest struct {
	require.Followed
	// allowed is the shortfall of the last member, which the next may not exceed. So a search
	// that begins at a member that fails can still work its way to one that passes.
	allowed int
}

// NewEvaluator starts at the member c. It panics unless c passes Check.
func NewEvaluator(f *Frame, c Choice, r Requirements) *Evaluator {
	if err := f.Check(c); err != nil {
		panic("family: NewEvaluator was given no member: " + err.Error())
	}

	// Resiliency is read off single coefficients, which no symmetry respects.
	mayFold := r.Resiliency() == 0 && !r.levels().ReadsSpectrum()
	return newEvaluator(f, c, r, mayFold)
}

// newEvaluator gives the same results whether or not it folds the spectrum.
func newEvaluator(f *Frame, c Choice, r Requirements, mayFold bool) *Evaluator {
	e := &Evaluator{frame: f, asked: r.levels(), readsSpectrum: r.levels().ReadsSpectrum()}
	for _, test := range e.asked.Followers(f.member(c)) {
		e.follow(test)
	}

	if mayFold && f.inner.Folding() != nil {
		spectrum := f.inner.Folding().Plan.NewSpectrum(f.inner.Flipped(c))
		e.at = position.New(f.inner, c, spectrum)
		e.smooth = cost.NewFolded(e.at, spectrum)
	} else {
		e.startWhole(c, r)
	}

	e.cost = e.smooth
	e.SetSteepness(f.steepness)
	return e
}

// startWhole starts on a whole spectrum, with all that resiliency takes if that is required.
func (e *Evaluator) startWhole(c Choice, r Requirements) {
	f := e.frame.inner
	spectrum := &position.Whole{Values: f.Flipped(c).Walsh()}
	e.at = position.New(f, c, spectrum)
	whole := cost.NewWhole(e.at, spectrum)
	e.smooth = whole

	resilient := r.Resiliency() > 0
	e.whole = spectrum
	e.pinned = f.Pinned(resilient)
	e.mustRebase = resilient && f.Last.Rebases

	switch {
	case f.Traits.Has(frame.Irregular) || resilient && f.PinsResiliency():
		e.smooth = cost.NewSummed(whole, e.pinned)
	case resilient && !e.mustRebase:
		e.steering = steer.New(e.at, spectrum)
		e.smooth = cost.NewSteered(whole, e.steering)
		e.follow(require.Followed{Follower: e.steering, Flaw: require.NotResilient})
	}
}

func (e *Evaluator) follow(test require.Followed) {
	e.tests = append(e.tests, cheapTest{Followed: test, allowed: test.Shortfall()})
}

// noGroup stands for any group that does not exist. It has no points, so nothing changes it.
var noGroup position.Group

func (e *Evaluator) group(index int) *position.Group {
	if uint(index) >= uint(len(e.at.Groups)) {
		return &noGroup
	}
	return &e.at.Groups[index]
}

// Frame returns the evaluator's frame.
func (e *Evaluator) Frame() *Frame { return e.frame }

// Nonlinearity returns that of the current member.
func (e *Evaluator) Nonlinearity() int { return (1<<e.frame.named.N - int(e.at.Spectrum.Peak())) / 2 }

// Admissible reports whether the member has the requirements that the evaluator follows.
func (e *Evaluator) Admissible() bool { return e.Flaw() == "" }

// Flaw says in a few words why the member is not [Evaluator.Admissible]. It returns "" if it is.
func (e *Evaluator) Flaw() string {
	for _, test := range e.tests {
		if test.Shortfall() > 0 {
			return test.Flaw
		}
	}
	for _, a := range e.pinned {
		switch {
		case e.whole.Values[a] == 0:
		case a == 0:
			return require.NotBalanced
		default:
			return require.NotResilient
		}
	}
	if e.steering != nil && e.steering.Distance() > 0 {
		return require.NotResilient
	}

	last := e.frame.inner.Last
	if !last.EndsBalanced(e.at.Spectrum.HasZero) {
		return require.NotBalanced
	}
	if e.mustRebase && !last.MakesResilient(e.whole.Values) {
		return require.NotResilient
	}
	if e.missing > 0 {
		return notAMember
	}
	if e.readsSpectrum {
		return e.asked.FlawOfSpectrum(e.whole.Values)
	}
	return ""
}

// Choice returns the current member, sorted.
func (e *Evaluator) Choice() Choice { return e.at.Points() }

// RandomMove returns a move that takes out one of the flipped points, each as likely.
// If all the points of its group are flipped, it puts that one back. It panics if no point is flipped.
func (e *Evaluator) RandomMove(rng *rand.Rand) Move {
	groups := e.at.Groups
	total := 0
	for i := range groups {
		total += len(groups[i].Flipped())
	}
	if total == 0 {
		panic("family: RandomMove needs a flipped point, and there is none")
	}

	index := 0
	place := rng.IntN(total)
	for place >= len(groups[index].Flipped()) {
		place -= len(groups[index].Flipped())
		index++
	}

	out := int(groups[index].Flipped()[place])
	free := groups[index].Free()
	if len(free) == 0 {
		return Move{Group: index, Out: out, In: out}
	}
	return Move{Group: index, Out: out, In: int(free[rng.IntN(len(free))])}
}

// Apply makes a move, unless it would lose a requirement, and reports whether it did. It makes
// no move whose Out is not flipped, or whose In is neither Out nor a point that is free to flip.
func (e *Evaluator) Apply(m Move) bool {
	g := e.group(m.Group)
	possible := g.IsFlipped(m.Out) && (m.In == m.Out || g.IsFree(m.In))
	if !possible {
		return false
	}

	// The spectrum is the dear part, so it waits until the move is sure.
	e.takeOut(g, m.Out)
	if !e.Allows(m.Group, m.In) {
		e.putIn(g, m.Out)
		return false
	}
	e.putIn(g, m.In)

	e.at.Leave(g, m.Out)
	e.at.Enter(g, m.In)
	return true
}

// Remove flips back a flipped point, and panics for any other. Add must then flip one of the same group.
func (e *Evaluator) Remove(group, point int) {
	g := e.group(group)
	if !g.IsFlipped(point) {
		panic(fmt.Sprintf("family: cannot remove point %d of group %d, as it is not flipped", point, group))
	}
	e.takeOut(g, point)
	e.at.Leave(g, point)
}

// Allows reports whether adding a point keeps the requirements that the last member had.
// While more than one point is missing, any is allowed. One that does not exist never is.
func (e *Evaluator) Allows(group, point int) bool {
	g := e.group(group)
	if !g.Has(point) {
		return false
	}
	if e.missing > 1 {
		return true
	}

	inputs := g.InputsOf(point)
	for _, test := range e.tests {
		if test.ShortfallWith(inputs) > test.allowed {
			return false
		}
	}
	return true
}

// Add flips a point that is not flipped, whether or not it is allowed. It panics for any other.
func (e *Evaluator) Add(group, point int) {
	g := e.group(group)
	if !g.IsFree(point) {
		panic(fmt.Sprintf("family: cannot add point %d of group %d, as it is not free to flip", point, group))
	}
	e.putIn(g, point)
	e.at.Enter(g, point)
}

// takeOut does all of a removal but the spectrum's part.
func (e *Evaluator) takeOut(g *position.Group, point int) {
	leavingMember := e.missing == 0
	inputs := g.InputsOf(point)
	for i := range e.tests {
		test := &e.tests[i]
		if leavingMember {
			test.allowed = test.Shortfall()
		}
		test.Remove(inputs)
	}

	g.FlipBack(point)
	e.missing++
}

// putIn does all of an addition but the spectrum's part.
func (e *Evaluator) putIn(g *position.Group, point int) {
	inputs := g.InputsOf(point)
	for _, test := range e.tests {
		test.Add(inputs)
	}

	g.Flip(point)
	e.missing--
}

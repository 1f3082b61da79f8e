package family

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/excess"
	"polarsearch/core/internal/fold"
	"polarsearch/core/internal/lanes"
	"polarsearch/core/internal/require"
	"polarsearch/core/internal/room"
)

// A Move flips back the point Out of a group, and flips the point In instead.
type Move struct{ Group, Out, In int }

// An Evaluator follows one member of a frame through moves. It updates the spectrum
// in place, and follows the requirements that are cheap to follow, such as degree n − 1,
// and for bent the independence of the changed points.
//
// A move is made whole by Apply, which refuses one that would lose such a requirement. Or it is
// made in two halves, by Remove and Add, between which the evaluator is at no member. Add
// refuses nothing, so ask Allows first.
//
// If resiliency is required, prices also lead towards it, and a move that strays far from it is refused.
type Evaluator struct {
	frame  *Frame
	groups []groupState
	// missing counts the points that were removed and not yet replaced.
	missing int

	// If the frame's symmetry pays, the spectrum is folded, and otherwise it is kept whole. The other is nil.
	folded   *fold.Spectrum
	spectrum boolfn.Spectrum
	// peak is max|W| of the whole spectrum, or zero until it is needed.
	peak int32
	cost costs
	// league serves the shortlists of a folded spectrum.
	league league
	// excess is nil unless the evaluator has an aim.
	excess *excess.Cost

	tests []cheapTest
	// If resiliency is required, either there is steering, or the frame moves zeros of the spectrum into place.
	steering   *steering
	movesZeros bool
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

	// The steering reads the spectrum at the unit vectors, which no symmetry respects.
	if r.Resiliency() > 0 {
		return newEvaluator(f, c, r, nil)
	}
	return newEvaluator(f, c, r, f.room.Folding())
}

// newEvaluator keeps the whole spectrum if folding is nil. It gives the same results either way.
func newEvaluator(f *Frame, c Choice, r Requirements, folding *room.Folding) *Evaluator {
	e := &Evaluator{frame: f}
	if folding == nil {
		e.spectrum = f.room.Flipped(c).Walsh()
	} else {
		e.folded = folding.Plan.NewSpectrum(f.room.Flipped(c))
	}

	for group, flipped := range c {
		e.groups = append(e.groups, newGroupState(f, group, flipped, folding))
	}
	for _, follower := range r.levels().Followers(f.member(c)) {
		e.tests = append(e.tests, cheapTest{Followed: follower, allowed: follower.Shortfall()})
	}
	e.movesZeros = r.Resiliency() > 0 && !f.NeedsSteering()
	if r.Resiliency() > 0 && !e.movesZeros {
		e.steering = newSteering(f, e.spectrum)
		leash := require.Followed{Follower: e.steering, Flaw: require.NotResilient}
		e.tests = append(e.tests, cheapTest{Followed: leash, allowed: leash.Shortfall()})
	}
	e.SetSteepness(f.steepness)
	return e
}

// noGroup stands for any group that does not exist. It has no points, so nothing changes it.
var noGroup groupState

func (e *Evaluator) group(index int) *groupState {
	if uint(index) >= uint(len(e.groups)) {
		return &noGroup
	}
	return &e.groups[index]
}

// Frame returns the evaluator's frame.
func (e *Evaluator) Frame() *Frame { return e.frame }

func (e *Evaluator) currentPeak() int32 {
	if e.folded != nil {
		return e.folded.Peak()
	}
	if e.peak == 0 {
		e.peak = lanes.Peak(e.spectrum)
	}
	return e.peak
}

func (e *Evaluator) hasZero() bool {
	if e.folded != nil {
		return e.folded.HasZero()
	}
	return slices.Contains(e.spectrum, 0)
}

// Nonlinearity returns that of the current member.
func (e *Evaluator) Nonlinearity() int { return (1<<e.frame.named.N - int(e.currentPeak())) / 2 }

// Admissible reports whether the member has the requirements that the evaluator follows.
func (e *Evaluator) Admissible() bool { return e.Flaw() == "" }

// Flaw says in a few words why the member is not [Evaluator.Admissible]. It returns "" if it is.
func (e *Evaluator) Flaw() string {
	for _, test := range e.tests {
		if test.Shortfall() > 0 {
			return test.Flaw
		}
	}
	if e.steering != nil && e.steering.distance() > 0 {
		return require.NotResilient
	}
	if e.frame.room.BalancedLast && !e.hasZero() {
		return require.NotBalanced
	}
	if e.movesZeros && !room.CanBeMadeResilient(e.spectrum) {
		return require.NotResilient
	}
	if e.missing > 0 {
		return notAMember
	}
	return ""
}

// Choice returns the current member, sorted.
func (e *Evaluator) Choice() Choice {
	c := make(Choice, len(e.groups))
	for i := range e.groups {
		c[i] = e.groups[i].sorted()
	}
	return c
}

// RandomMove returns a move that takes out one of the flipped points, each as likely.
// If all the points of its group are flipped, it puts that one back. It panics if no point is flipped.
func (e *Evaluator) RandomMove(rng *rand.Rand) Move {
	total := 0
	for i := range e.groups {
		total += e.groups[i].flipped
	}
	if total == 0 {
		panic("family: RandomMove needs a flipped point, and there is none")
	}

	index := 0
	place := rng.IntN(total)
	for place >= e.groups[index].flipped {
		place -= e.groups[index].flipped
		index++
	}

	g := &e.groups[index]
	out := int(g.order[place])
	free := g.order[g.flipped:]
	if len(free) == 0 {
		return Move{Group: index, Out: out, In: out}
	}
	return Move{Group: index, Out: out, In: int(free[rng.IntN(len(free))])}
}

// Apply makes a move, unless it would lose a requirement, and reports whether it did. It makes
// no move whose Out is not flipped, or whose In is neither Out nor a point that is free to flip.
func (e *Evaluator) Apply(m Move) bool {
	g := e.group(m.Group)
	possible := g.isFlipped(m.Out) && (m.In == m.Out || g.isFree(m.In))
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

	e.swapInSpectrum(g, m.Out, m.In)
	e.toggleExcess(m.Group, m.Out)
	e.toggleExcess(m.Group, m.In)
	return true
}

// Remove flips back a flipped point, and panics for any other. Add must then flip one of the same group.
func (e *Evaluator) Remove(group, point int) {
	g := e.group(group)
	if !g.isFlipped(point) {
		panic(fmt.Sprintf("family: cannot remove point %d of group %d, as it is not flipped", point, group))
	}
	e.takeOut(g, point)
	e.addToSpectrum(g, point, -g.effect)
	e.toggleExcess(group, point)
}

// Allows reports whether adding a point keeps the requirements that the last member had.
// While more than one point is missing, any is allowed. One that does not exist never is.
func (e *Evaluator) Allows(group, point int) bool {
	g := e.group(group)
	if !g.has(point) {
		return false
	}
	if e.missing > 1 {
		return true
	}

	inputs := g.inputsOf(point)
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
	if !g.isFree(point) {
		panic(fmt.Sprintf("family: cannot add point %d of group %d, as it is not free to flip", point, group))
	}
	e.putIn(g, point)
	e.addToSpectrum(g, point, g.effect)
	e.toggleExcess(group, point)
}

// takeOut does all of a removal but the spectrum's part.
func (e *Evaluator) takeOut(g *groupState, point int) {
	leavingMember := e.missing == 0
	inputs := g.inputsOf(point)
	for i := range e.tests {
		test := &e.tests[i]
		if leavingMember {
			test.allowed = test.Shortfall()
		}
		test.Remove(inputs)
	}

	g.flipBack(point)
	e.missing++
}

// putIn does all of an addition but the spectrum's part.
func (e *Evaluator) putIn(g *groupState, point int) {
	inputs := g.inputsOf(point)
	for _, test := range e.tests {
		test.Add(inputs)
	}

	g.flip(point)
	e.missing--
}

func (e *Evaluator) swapInSpectrum(g *groupState, out, in int) {
	e.addToSpectrum(g, out, -g.effect)
	e.addToSpectrum(g, in, g.effect)
}

// addToSpectrum adds effect·(−1)^(a·x) to each W(a), for each input x of a point.
func (e *Evaluator) addToSpectrum(g *groupState, point int, effect int32) {
	e.cost.ready = nothingReady
	if e.folded != nil {
		e.folded.Add(g.inputsOf(point), effect)
		return
	}

	for _, x := range g.inputsOf(point) {
		lanes.AddCharacter(e.spectrum, x, effect)
	}
	e.peak = 0
}

package family

import (
	"math/rand/v2"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/lanes"
)

// A Move flips back the point Out of a group, and flips the point In instead.
type Move struct{ Group, Out, In int }

// An Evaluator follows one member of a frame through moves. It updates the spectrum
// in place, and refuses moves that would lose a requirement that is cheap to follow:
// degree n − 1, and for bent the independence of the changed points.
//
// A move is made whole, by Apply, or in two halves, by Remove and Add. Between
// the halves the evaluator is at no member.
type Evaluator struct {
	frame   *Frame
	require Requirements
	// order lists each group with its flipped points first, and place is its inverse.
	order, place [][]int32
	flipped      []int
	effect       []int32 // of each group: what flipping an input x adds to W(a), times (−1)^(a·x)
	w            boolfn.Spectrum
	peak         int32 // or zero, until it is needed
	sum          uint32
	guard        *guard

	// What the last member had, which the next may not lose.
	hadDegree     bool
	hadDeficiency int
	missing       int // the points removed and not yet replaced

	cost costs
}

// NewEvaluator starts at the member c, which must pass Check.
func NewEvaluator(f *Frame, c Choice, r Requirements) *Evaluator {
	if err := f.Check(c); err != nil {
		panic("family: NewEvaluator was given no member: " + err.Error())
	}
	e := &Evaluator{frame: f, require: r, w: f.Func(c).Walsh(), sum: f.supportSum(c)}
	for g, group := range f.groups {
		order, place := make([]int32, group.Size), make([]int32, group.Size)
		for p := range order {
			order[p], place[p] = int32(p), int32(p)
		}
		e.order, e.place, e.flipped = append(e.order, order), append(e.place, place), append(e.flipped, group.Flips)
		for i, p := range c[g] {
			e.exchange(g, p, int(order[i]))
		}
		e.effect = append(e.effect, int32(4*f.layout().base.At(f.inputs(g, 0)[0])-2))
	}
	if r.FAA {
		e.guard = newGuard(f, c)
	}
	e.SetSteepness(f.steepness)
	return e
}

func (e *Evaluator) exchange(group, p, r int) {
	order, place := e.order[group], e.place[group]
	order[place[p]], order[place[r]] = int32(r), int32(p)
	place[p], place[r] = place[r], place[p]
}

// Frame returns the evaluator's frame.
func (e *Evaluator) Frame() *Frame { return e.frame }

func (e *Evaluator) currentPeak() int32 {
	if e.peak == 0 {
		e.peak = lanes.Peak(e.w)
	}
	return e.peak
}

// Nonlinearity returns that of the current member.
func (e *Evaluator) Nonlinearity() int { return (len(e.w) - int(e.currentPeak())) / 2 }

// Admissible reports whether the member has the requirements that the evaluator follows.
func (e *Evaluator) Admissible() bool {
	return e.missing == 0 && (!e.require.Degree || e.sum != 0) && (e.guard == nil || e.guard.deficiency() == 0)
}

// Choice returns the current member, sorted.
func (e *Evaluator) Choice() Choice {
	c := make(Choice, len(e.order))
	for g, count := range e.flipped {
		c[g] = make([]int, 0, count)
		if len(e.place[g]) < 16*count {
			for p, place := range e.place[g] {
				if int(place) < count {
					c[g] = append(c[g], p)
				}
			}
			continue
		}
		for _, p := range e.order[g][:count] {
			c[g] = append(c[g], int(p))
		}
		slices.Sort(c[g])
	}
	return c
}

// RandomMove returns a move that takes out one of the flipped points, each as likely.
// If all the points of its group are flipped, it puts that one back.
func (e *Evaluator) RandomMove(rng *rand.Rand) Move {
	total := 0
	for _, count := range e.flipped {
		total += count
	}
	g, i := 0, rng.IntN(total)
	for ; i >= e.flipped[g]; g++ {
		i -= e.flipped[g]
	}
	m := Move{g, int(e.order[g][i]), int(e.order[g][i])}
	if free := e.order[g][e.flipped[g]:]; len(free) > 0 {
		m.In = int(free[rng.IntN(len(free))])
	}
	return m
}

// Apply makes a move, unless it would lose a requirement, and reports whether it did.
func (e *Evaluator) Apply(m Move) bool {
	e.lift(m.Group, m.Out)
	if !e.Allows(m.Group, m.In) {
		e.drop(m.Group, m.Out)
		return false
	}
	e.drop(m.Group, m.In)
	e.shift(m.Group, m.Out, -1)
	e.shift(m.Group, m.In, 1)
	return true
}

// Remove flips back a flipped point. Add must then flip one of the same group.
func (e *Evaluator) Remove(group, point int) {
	e.lift(group, point)
	e.shift(group, point, -1)
}

// Allows reports whether adding a point keeps the requirements that the last member had.
// While more than one point is missing, any is allowed.
func (e *Evaluator) Allows(group, point int) bool {
	if e.missing > 1 {
		return true
	}
	if e.require.Degree && e.hadDegree && e.sum == e.frame.pointSum(group, point) {
		return false
	}
	return e.guard == nil || e.guard.deficiencyWith(group, point) <= e.hadDeficiency
}

// Add flips a point that is not flipped, whether or not it is allowed.
func (e *Evaluator) Add(group, point int) {
	e.drop(group, point)
	e.shift(group, point, 1)
}

// lift and drop do all of a removal and an addition but the spectrum's part.
func (e *Evaluator) lift(group, point int) {
	if e.missing == 0 {
		if e.hadDegree = e.sum != 0; e.guard != nil {
			e.hadDeficiency = e.guard.deficiency()
		}
	}
	e.missing++
	e.flipped[group]--
	e.exchange(group, point, int(e.order[group][e.flipped[group]]))
	if e.sum ^= e.frame.pointSum(group, point); e.guard != nil {
		e.guard.remove(group, point)
	}
}

func (e *Evaluator) drop(group, point int) {
	e.exchange(group, point, int(e.order[group][e.flipped[group]]))
	e.flipped[group]++
	e.missing--
	if e.sum ^= e.frame.pointSum(group, point); e.guard != nil {
		e.guard.add(group, point)
	}
}

func (e *Evaluator) shift(group, point int, sign int32) {
	for _, x := range e.frame.inputs(group, point) {
		lanes.AddCharacter(e.w, x, sign*e.effect[group])
	}
	e.peak, e.cost.stage = 0, 0
}

package frame

import (
	"fmt"
	"math/bits"
	"slices"
	"sync"

	"polarsearch/core/boolfn"
)

// A Misfit says why a function is no member of a frame.
type Misfit struct {
	Cause string
	// Inputs counts those that are at fault. It tells which of several frames comes nearest.
	Inputs int
}

// PointsOf is the inverse of Func. The function must have as many variables as the base.
func (f *Frame) PointsOf(member *boolfn.Func) ([][]int, *Misfit) {
	difference := member.Clone()
	for i, word := range f.Layout().Base.Words() {
		difference.Words()[i] ^= word
	}

	misfit := f.misfitWithAnyLinear()
	for changes := range f.Last.Undo(difference, f.filterOfLinear(difference)) {
		var points [][]int
		points, misfit = f.pointsOfChanges(changes)
		if misfit != nil {
			continue
		}
		if !f.Last.Balances || f.Func(points).Equal(member) {
			return points, nil
		}
		misfit = &Misfit{Cause: "it has the changes of a member, but another linear function has balanced it"}
	}

	if f.Last.Rebases && member.IsResilient() {
		misfit.Cause = "a change of variables may have made it resilient, and that is not undone; " + startFromResult
	}
	return nil, misfit
}

const startFromResult = "if a search of this family found it, start from that run's best.json"

// misfitWithAnyLinear is that of a function that no linear one takes near enough to the base.
func (f *Frame) misfitWithAnyLinear() *Misfit {
	misfit := &Misfit{Inputs: 1 << f.Layout().Base.N()}
	if f.changesVary() {
		const cause = "it is not the base with whole points flipped, plus the linear function that the frame would add; "
		misfit.Cause = cause + startFromResult
		return misfit
	}
	const cause = "no linear function takes it to a function that differs from the base at %d inputs"
	misfit.Cause = fmt.Sprintf(cause, f.changes())
	return misfit
}

// changesVary reports whether two members may flip different numbers of inputs.
func (f *Frame) changesVary() bool { return f.Traits.Has(FreeCounts) || f.Traits.Has(Irregular) }

// changes returns the number of inputs that a fresh member flips.
func (f *Frame) changes() int {
	count := 0
	for _, group := range f.Groups {
		count += group.Flips * group.Orbit
	}
	return count
}

// filterOfLinear returns a quick test of whether a difference from the base, plus a·x, can be the changes of a member.
func (f *Frame) filterOfLinear(difference *boolfn.Func) func(a uint32) bool {
	if f.changesVary() {
		return func(a uint32) bool { return f.isUnionOfPoints(difference, a) }
	}

	spectrum := sync.OnceValue(difference.Walsh)
	wanted := int32(1<<difference.N() - 2*f.changes())
	return func(a uint32) bool { return spectrum()[a] == wanted }
}

// isUnionOfPoints reports whether g + a·x has one value on all the inputs of each point, and is 0 on the others.
func (f *Frame) isUnionOfPoints(g *boolfn.Func, a uint32) bool {
	valueAt := func(x uint32) int { return g.At(x) ^ bits.OnesCount32(a&x)%2 }

	fixed := Derive(f.Layout(), func() fixedInputs { return fixedInputs{f.Layout().FreeInputs().Complement()} })
	for x := range fixed.Support() {
		if valueAt(x) == 1 {
			return false
		}
	}

	for inputs := range f.AllPoints {
		differs := func(x uint32) bool { return valueAt(x) != valueAt(inputs[0]) }
		if slices.ContainsFunc(inputs, differs) {
			return false
		}
	}
	return true
}

// fixedInputs is 1 at the inputs that are in no point.
type fixedInputs struct{ *boolfn.Func }

// pointsOfChanges returns the points whose inputs are a given set, which it uses up.
func (f *Frame) pointsOfChanges(unexplained *boolfn.Func) ([][]int, *Misfit) {
	// The set ends as that of the changed inputs that belong to no flipped point.
	changes := unexplained.Weight()

	points := make([][]int, len(f.Groups))
	wanted := 0
	miscounted := 0
	for g, group := range f.Groups {
		points[g] = f.takeWholePoints(g, unexplained)
		if f.TakesAnyCount(g) {
			continue
		}
		surplus := len(points[g]) - group.Flips
		wanted += group.Flips * group.Orbit
		miscounted += max(surplus, -surplus) * group.Orbit
	}

	strays := unexplained.Weight()
	misfit := &Misfit{Inputs: strays + miscounted}
	switch {
	case misfit.Inputs == 0 && f.Check(points) == nil:
		return points, nil
	case strays > 0:
		const cause = "%d of the %d inputs at which it differs from the base are not free, or are only part of an orbit"
		misfit.Cause = fmt.Sprintf(cause, strays, changes)
	case changes != wanted && !f.Traits.Has(Described):
		misfit.Cause = fmt.Sprintf("it differs from the base at %d inputs, and a member does at %d", changes, wanted)
	default:
		misfit.Cause = fmt.Sprint("its changes fall into the wrong groups: ", f.Check(points))
	}
	return nil, misfit
}

// takeWholePoints returns the points of a group whose inputs are all in a set, and takes those out of it.
func (f *Frame) takeWholePoints(group int, set *boolfn.Func) []int {
	all := f.Points(group)

	points := []int{}
	for p := range f.Groups[group].Size {
		inputs := all.Of(p)
		inSet := 0
		for _, x := range inputs {
			inSet += set.At(x)
		}
		if inSet < len(inputs) {
			continue
		}

		points = append(points, p)
		for _, x := range inputs {
			set.Flip(x)
		}
	}
	return points
}

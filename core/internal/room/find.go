package room

import (
	"fmt"
	"math/bits"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/affine"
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

	if f.Effects != nil {
		return f.pointsOfAnyCount(member, difference)
	}
	if f.BalancedLast {
		return f.pointsBeforeBalance(member, difference)
	}

	points, misfit := f.pointsOfChanges(difference)
	if misfit != nil && f.ResilientLast && member.IsResilient() {
		misfit.Cause = "a change of variables may have made it resilient, and that is not undone; " + startFromResult
	}
	return points, misfit
}

const startFromResult = "if a search of this family found it, start from that run's best.json"

// pointsBeforeBalance finds the linear function that was added last, and then the points.
func (f *Frame) pointsBeforeBalance(member, difference *boolfn.Func) ([][]int, *Misfit) {
	t := len(f.Changed(f.First()))
	inputs := 1 << member.N()
	misfit := &Misfit{
		Cause:  fmt.Sprintf("no linear function takes it to a function that differs from the base at %d inputs", t),
		Inputs: inputs,
	}

	for a, w := range difference.Walsh() {
		if distance := (inputs - int(w)) / 2; distance != t {
			continue
		}

		changes := difference.Clone()
		affine.AddLinear(changes, uint32(a))
		var points [][]int
		points, misfit = f.pointsOfChanges(changes)
		if misfit != nil {
			continue
		}
		if f.Func(points).Equal(member) {
			return points, nil
		}
		misfit = &Misfit{Cause: "it has the changes of a member, but another linear function has balanced it"}
	}
	return nil, misfit
}

// pointsOfAnyCount is pointsBeforeBalance for a frame in which the number of changes gives no hint.
// It does not undo a change of variables, so of the resilient members it finds next to none.
func (f *Frame) pointsOfAnyCount(member, difference *boolfn.Func) ([][]int, *Misfit) {
	inputs := 1 << member.N()
	for a := range uint32(inputs) {
		if !f.isConstantOnPoints(difference, a) {
			continue
		}

		changes := difference.Clone()
		affine.AddLinear(changes, a)
		points := make([][]int, len(f.Groups))
		for g := range points {
			points[g] = f.takeWholePoints(g, changes)
		}
		if f.Check(points) == nil && f.Func(points).Equal(member) {
			return points, nil
		}
	}

	const cause = "it is no union of orbits plus the linear function that the frame would add; " + startFromResult
	return nil, &Misfit{Cause: cause, Inputs: inputs}
}

// isConstantOnPoints reports whether g + a·x has one value on all the inputs of each point.
func (f *Frame) isConstantOnPoints(g *boolfn.Func, a uint32) bool {
	valueAt := func(x uint32) int { return g.At(x) ^ bits.OnesCount32(a&x)%2 }
	for group, inputs := range f.Layout().Inputs {
		for orbit := range slices.Chunk(inputs, f.Groups[group].Orbit) {
			differs := func(x uint32) bool { return valueAt(x) != valueAt(orbit[0]) }
			if slices.ContainsFunc(orbit, differs) {
				return false
			}
		}
	}
	return true
}

// pointsOfChanges returns the points whose inputs are a given set, which it uses up.
func (f *Frame) pointsOfChanges(unexplained *boolfn.Func) ([][]int, *Misfit) {
	// The set ends as that of the changed inputs that belong to no flipped point.
	changes := unexplained.Weight()

	points := make([][]int, len(f.Groups))
	wanted := 0
	miscounted := 0
	for g, group := range f.Groups {
		points[g] = f.takeWholePoints(g, unexplained)
		surplus := len(points[g]) - group.Flips
		wanted += group.Flips * group.Orbit
		miscounted += max(surplus, -surplus) * group.Orbit
	}

	strays := unexplained.Weight()
	misfit := &Misfit{Inputs: strays + miscounted}
	switch {
	case misfit.Inputs == 0:
		return points, nil
	case strays > 0:
		const cause = "%d of the %d inputs at which it differs from the base are not free, or are only part of an orbit"
		misfit.Cause = fmt.Sprintf(cause, strays, changes)
	case changes != wanted:
		misfit.Cause = fmt.Sprintf("it differs from the base at %d inputs, and a member does at %d", changes, wanted)
	default:
		misfit.Cause = fmt.Sprint("its changes fall into the wrong groups: ", f.Check(points))
	}
	return nil, misfit
}

// takeWholePoints returns the points of a group whose inputs are all in a set, and takes those out of it.
func (f *Frame) takeWholePoints(group int, set *boolfn.Func) []int {
	size := f.Groups[group].Size
	orbit := f.Groups[group].Orbit
	all := f.Layout().Inputs[group]

	points := []int{}
	for p := range size {
		inputs := all[p*orbit:][:orbit]
		inSet := 0
		for _, x := range inputs {
			inSet += set.At(x)
		}
		if inSet < orbit {
			continue
		}

		points = append(points, p)
		for _, x := range inputs {
			set.Flip(x)
		}
	}
	return points
}

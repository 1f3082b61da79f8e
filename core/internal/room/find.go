package room

import (
	"fmt"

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

	if f.BalancedLast {
		return f.pointsBeforeBalance(member, difference)
	}
	return f.pointsOfChanges(difference)
}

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
		addLinear(changes, uint32(a))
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

package frame

import (
	"errors"
	"fmt"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
	"polarsearch/core/internal/algebra/symmetry"
	"polarsearch/core/internal/search/finish"
	"polarsearch/core/internal/search/guard"
)

// A Frame is a base function and groups of free points. A member is given by the points that it flips, group
// by group, and is finished by a last step. A Frame is shared between goroutines, so its functions must be safe for that.
type Frame struct {
	Groups []Group
	// Layout returns the frame's tables. They are large, so it should build them when first called.
	Layout func() *Layout
	// Traits are filled in by [Family.Build].
	Traits Traits

	// The rest is zero where the frame does not have it.

	// AnyCount says for each group whether a member may flip any number of its points. That gives the trait FreeCounts.
	AnyCount []bool
	// Last finishes a member. Unless it balances, the groups must make every member balanced, but in a Described frame.
	Last finish.Step
	// Symmetry is the group whose orbits the points are.
	Symmetry *symmetry.Group
	// Steepness is the evaluator's default in hundredths, if UsualSteepness does not serve.
	Steepness int
	// Certificate proves optimal algebraic immunity for every member.
	Certificate *immunity.Certificate
	// Obstructions returns a space on which the changed inputs of every FAA-good member have full rank.
	Obstructions func() *guard.Space
	// Guarded is set if it pays to follow that rank through every move of a search.
	Guarded bool
	// Base is set if the frame is built on a user's table. Then all the obstructions that matter to
	// the requirements are guarded, and widened holds what the frame has learned of each kind.
	Base    *Base
	widened map[guard.Kind]func(own *guard.Space) *guard.Space
	// GoodStart returns a member to search from, if there is a better one than a random one.
	GoodStart func() [][]int
	// Enumerate calls found for the members above a nonlinearity, one of each class of
	// equivalent ones. found returns the nonlinearity to go on with.
	Enumerate func(floor int, found func(points [][]int, nonlinearity int) int)

	// Canvas lays out the inputs for a picture of a member, if the whole truth table does not serve.
	Canvas func() Canvas
	// Rows returns the rows of a member's spectrum, for a plot.
	Rows func(points [][]int) []Row
}

// A Group is Size free points, numbered from 0, of which a member flips Flips.
// Where any number may be flipped, that is only the number that a fresh member flips.
// Each point stands for Orbit inputs, and the base has one value on all the inputs of a group.
// In an Irregular frame neither need hold, and Orbit is the size of the largest point.
type Group struct{ Size, Flips, Orbit int }

// A Row is the Walsh coefficients at a₁·U for one a₁ in GF(q)*: their mean, and their largest magnitude.
type Row struct {
	Mean float64
	Peak int
}

var usualSteepness = [MaxM + 1]int{2: 40, 3: 40, 4: 40, 5: 40, 6: 22, 7: 18, 8: 14, 9: 11, 10: 8, 11: 5, 12: 3}

// UsualSteepness returns the steepness, in hundredths, that has searched best near a bent function.
// The table is by m, and an odd n takes the mean of its two neighbours.
func UsualSteepness(n int) int { return (usualSteepness[n/2] + usualSteepness[(n+1)/2]) / 2 }

// TakesAnyCount reports whether a member may flip any number of the points of a group.
func (f *Frame) TakesAnyCount(group int) bool { return f.AnyCount != nil && f.AnyCount[group] }

// Inputs returns the inputs that a point stands for.
func (f *Frame) Inputs(group, point int) []uint32 { return f.Points(group).Of(point) }

// Changed returns the inputs at which a member differs from the base, in the order of its points.
func (f *Frame) Changed(points [][]int) []uint32 {
	count := 0
	for g, chosen := range points {
		count += len(chosen) * f.Groups[g].Orbit
	}

	changed := make([]uint32, 0, count)
	for g, chosen := range points {
		all := f.Points(g)
		for _, p := range chosen {
			changed = append(changed, all.Of(p)...)
		}
	}
	return changed
}

// Func returns the member with the given points. It panics if one does not exist.
func (f *Frame) Func(points [][]int) *boolfn.Func { return f.Last.Apply(f.Flipped(points)) }

// FlippedAt returns the base with the given inputs flipped.
func (f *Frame) FlippedAt(changed []uint32) *boolfn.Func {
	flipped := f.Layout().Base.Clone()
	for _, x := range changed {
		flipped.Flip(x)
	}
	return flipped
}

// Flipped returns the base with the given points flipped. It panics if one does not exist.
func (f *Frame) Flipped(points [][]int) *boolfn.Func {
	if len(points) > len(f.Groups) {
		panic(fmt.Sprintf("family: the choice has %d groups, and the frame has %d", len(points), len(f.Groups)))
	}

	member := f.Layout().Base.Clone()
	for g, chosen := range points {
		all := f.Points(g)
		for _, p := range chosen {
			if p < 0 || p >= f.Groups[g].Size {
				panic(fmt.Sprintf("family: group %d has no point %d", g, p))
			}
			for _, x := range all.Of(p) {
				member.Flip(x)
			}
		}
	}
	return member
}

// Check returns an error that says why the points are not a member, if they are not.
func (f *Frame) Check(points [][]int) error {
	if len(points) != len(f.Groups) {
		return fmt.Errorf("it has %d groups of points, and the frame has %d", len(points), len(f.Groups))
	}
	if f.Traits.Has(FreeCounts) && !slices.ContainsFunc(points, func(chosen []int) bool { return len(chosen) > 0 }) {
		return errors.New("it has no point, and must have at least one")
	}

	for g, group := range f.Groups {
		if !f.TakesAnyCount(g) && len(points[g]) != group.Flips {
			return fmt.Errorf("group %d has %d points, and must have %d", g, len(points[g]), group.Flips)
		}

		seen := newPointSet(group.Size)
		for _, p := range points[g] {
			if p < 0 || p >= group.Size {
				return fmt.Errorf("point %d of group %d is out of range; its points are 0 to %d", p, g, group.Size-1)
			}
			if seen.has(p) {
				return fmt.Errorf("point %d of group %d is repeated", p, g)
			}
			seen.add(p)
		}
	}
	return nil
}

// A pointSet has one bit for each point of a group.
type pointSet []uint64

func newPointSet(size int) pointSet { return make(pointSet, size/64+1) }

func (s pointSet) has(p int) bool { return s[p/64]>>(p%64)&1 == 1 }

func (s pointSet) add(p int) { s[p/64] |= 1 << (p % 64) }

func (s pointSet) remove(p int) { s[p/64] &^= 1 << (p % 64) }

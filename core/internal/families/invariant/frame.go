package invariant

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/algebra/symmetry"
	"polarsearch/core/internal/search/finish"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/setting"
)

// strayInput is α, which every map of a field moves, but for the identity.
//
// A function of even weight has degree n − 1 just if its support does not sum to 0. The group fixes the sum of
// an orbit. So if it fixes only 0, one input that is set apart from its orbit is the least that gives that degree.
const strayInput = 2

func hasStray(s frame.Spec) bool { return s.Int("stray") == 1 }

// lastStep balances a member unless that must be exact, and makes it resilient where it can be.
// A stray input is there for degree n − 1, which rules that out.
func lastStep(s frame.Spec) finish.Step {
	if isExact(s) {
		return finish.Step{}
	}
	return finish.Step{Balances: true, Rebases: !hasStray(s)}
}

func isExact(s frame.Spec) bool { return s.Flag("exact", false) }

// symmetryOf returns the group that a frame names, in one way or the other.
func symmetryOf(s frame.Spec) (*symmetry.Group, error) {
	given := s.Structure("group")
	if given == nil {
		return groupOf(s).maps()
	}
	if groupOf(s) != (group{n: s.N}) {
		return nil, errTwoGroups
	}
	return readGroup(s.N, given)
}

var (
	errTwoGroups  = setting.Errorf("group", "it takes the place of field, multiplier and frobenius; leave those out")
	errExactStray = setting.Errorf("stray", "the group does not keep a member with a stray input; use 0, or set exact = false")
)

// newFrame returns a frame with a group of points for each size of orbit, the largest first. Its base is 0, but at
// the stray input if there is one. That input's orbit is not free, which loses only the complements of members.
func newFrame(s frame.Spec) (*frame.Frame, error) {
	group, err := symmetryOf(s)
	if err != nil {
		return nil, err
	}
	if err := setting.CheckRange("stray", s.Int("stray"), 0, 1); err != nil {
		return nil, err
	}
	if hasStray(s) && isExact(s) {
		return nil, errExactStray
	}

	layout, groups := sortOrbits(s.N, group, hasStray(s))
	if !isExact(s) {
		setFlips(groups, hasStray(s))
	} else if !setBalancedFlips(groups, s.N) {
		const cause = "no union of the group's orbits is balanced, as it has %s; use another group, or set exact = false"
		return nil, setting.Errorf("exact", cause, sizeWords(groups))
	}

	f := &frame.Frame{
		Groups:   groups,
		AnyCount: slices.Repeat([]bool{true}, len(groups)),
		Layout:   func() *frame.Layout { return layout },
		Symmetry: group,
		Last:     lastStep(s),
	}
	f.Canvas = func() frame.Canvas { return f.OfPoints("an orbit") }
	return f, nil
}

// sortOrbits returns the orbits by size, the largest first, and within a size in the order of their least inputs.
func sortOrbits(n int, group *symmetry.Group, hasStray bool) (*frame.Layout, []frame.Group) {
	layout := &frame.Layout{Base: boolfn.New(n)}
	bySize := map[int][]uint32{}
	for orbit := range group.Orbits() {
		if hasStray && slices.Contains(orbit, strayInput) {
			layout.Base.Flip(strayInput)
			continue
		}
		bySize[len(orbit)] = append(bySize[len(orbit)], orbit...)
	}

	var groups []frame.Group
	for _, size := range slices.Backward(slices.Sorted(maps.Keys(bySize))) {
		groups = append(groups, frame.Group{Size: len(bySize[size]) / size, Orbit: size})
		layout.Inputs = append(layout.Inputs, bySize[size])
	}
	return layout, groups
}

// sizeWords counts the orbits by their sizes.
func sizeWords(groups []frame.Group) string {
	words := make([]string, len(groups))
	for i, g := range groups {
		words[i] = fmt.Sprintf("%d of size %d", g.Size, g.Orbit)
	}
	return strings.Join(words, ", ")
}

// setBalancedFlips gives a fresh member about half of the orbits of each size, and just half of the inputs.
// So a strategy that only swaps stays balanced. It returns false if no member is.
func setBalancedFlips(groups []frame.Group, n int) bool {
	stocks := make([]frame.Stock, len(groups))
	for i, g := range groups {
		stocks[i] = frame.Stock{Count: g.Size, Gain: g.Orbit}
	}

	flips, ok := frame.ShareOut(stocks, 1<<(n-1))
	for i, count := range flips {
		groups[i].Flips = count
	}
	return ok
}

// setFlips gives a fresh member about half of the orbits of each size.
//
// A strategy that only swaps never changes the weight, so the fresh weight must suit the search. It must be even, or
// W has no zero. Without a stray input it is made a multiple of 4, which resiliency needs.
func setFlips(groups []frame.Group, hasStray bool) {
	weight := 0
	divisor := 4
	if hasStray {
		weight = 1
		divisor = 2
	}
	for i := range groups {
		groups[i].Flips = (groups[i].Size + 1) / 2
		weight += groups[i].Flips * groups[i].Orbit
	}

	// This ends, since the function that is 1 on all the orbits, or on all but 0, has such a weight.
	changes := 0
	for !makeDivisible(groups, weight, divisor, changes) {
		changes++
	}
}

// makeDivisible changes the groups' Flips until the weight is a multiple of the divisor. Each change adds or drops
// one orbit. If the given number of changes is too few, it returns false and leaves the groups as they were.
//
// It tries adding before dropping, and small orbits first. The paths of the records' searches depend on that order.
func makeDivisible(groups []frame.Group, weight, divisor, changes int) bool {
	if weight%divisor == 0 {
		return true
	}
	if changes == 0 {
		return false
	}

	for _, change := range []int{1, -1} {
		for i, group := range slices.Backward(groups) {
			flips := group.Flips + change
			if flips < 0 || flips > group.Size {
				continue
			}

			groups[i].Flips = flips
			if makeDivisible(groups, weight+change*group.Orbit, divisor, changes-1) {
				return true
			}
			groups[i].Flips = group.Flips
		}
	}
	return false
}

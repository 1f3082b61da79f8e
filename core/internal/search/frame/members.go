package frame

import (
	"math/bits"
	"slices"
)

// Members lists all the members of the frame. ok is false if there are more than the given number.
func (f *Frame) Members(most int) (members [][][]int, ok bool) {
	members = [][][]int{{}}
	for g := range f.Groups {
		sets, ok := f.setsOf(g, most/len(members)+1)
		if !ok {
			return nil, false
		}

		var longer [][][]int
		for _, member := range members {
			for _, set := range sets {
				longer = append(longer, append(slices.Clone(member), set))
			}
		}
		members = longer
	}

	// Where the number of flips is free, the choice of no point at all is among these, and is no member.
	members = slices.DeleteFunc(members, func(points [][]int) bool { return f.Check(points) != nil })
	return members, len(members) <= most
}

// setsOf lists the sets of points that a member may flip in a group. ok is false if there are more than the given number.
func (f *Frame) setsOf(index, most int) (sets [][]int, ok bool) {
	group := f.Groups[index]

	// A set is found as a mask, so a large group is taken to have too many.
	const largestSize = 16
	if group.Size > largestSize {
		return nil, false
	}

	anyCount := f.TakesAnyCount(index)
	for mask := range uint(1) << group.Size {
		if !anyCount && bits.OnesCount(mask) != group.Flips {
			continue
		}
		if len(sets) == most {
			return nil, false
		}

		set := []int{}
		for rest := mask; rest != 0; rest &= rest - 1 {
			set = append(set, bits.TrailingZeros(rest))
		}
		sets = append(sets, set)
	}
	return sets, true
}

package frame

import (
	"fmt"
	"testing"
)

func TestMembersListsEachOnceUnlessThereAreTooMany(t *testing.T) {
	groups := []Group{{Size: 5, Flips: 2, Orbit: 1}, {Size: 3, Flips: 1, Orbit: 1}}
	fixed := &Frame{Groups: groups}
	free := &Frame{Groups: groups, Traits: FreeCounts, AnyCount: []bool{true, true}}

	for f, count := range map[*Frame]int{fixed: 10 * 3, free: 1<<8 - 1} {
		members, ok := f.Members(count)
		distinct := map[string]bool{}
		for _, points := range members {
			if f.Check(points) == nil {
				distinct[fmt.Sprint(points)] = true
			}
		}
		if !ok || len(members) != count || len(distinct) != count {
			t.Errorf("got %d members, of which %d are distinct, and %v; want %d", len(members), len(distinct), ok, count)
		}

		if _, ok := f.Members(count - 1); ok {
			t.Errorf("%d members are not too many for a bound of %d", count, count-1)
		}
	}
}

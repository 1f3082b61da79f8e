package family

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

// panicOf returns the words that a call panics with, or "" if it returns.
func panicOf(call func()) (words string) {
	defer func() {
		if cause := recover(); cause != nil {
			words = fmt.Sprint(cause)
		}
	}()
	call()
	return ""
}

func TestFramesRefusesEmptyListsAndNegativeCounts(t *testing.T) {
	empty := Values{List: []int{}}
	for _, c := range []struct {
		key   string
		space Space
	}{
		{"generator", Space{Family: Polar, Generator: empty}},
		{"shift", Space{Family: Polar, Shift: empty}},
		{"generator", Space{Family: Band, Generator: empty}},
		{"gap", Space{Family: Band, Gap: empty}},
		{"f0", Space{Family: Band, F0: empty}},
		{"keep", Space{Family: Band, Keep: -1}},
		{"keep", Space{Family: Band, Subgroup: SubgroupU, Keep: -1}},
		{"sample", Space{Family: Band, Sample: -1}},
		{"half", Space{Family: Bent, Half: empty}},
		{"t", Space{Family: Bent, T: empty}},
		{"keep", Space{Family: Bent, Keep: -1}},
		{"name", Space{Family: Bent, Keep: math.MaxInt}},
	} {
		c.space.M = 3

		var err error
		words := panicOf(func() { _, err = c.space.Frames(t.Context()) })

		bad, ok := errors.AsType[*SpecError](err)
		if !ok || bad.Key != c.key {
			t.Errorf("%+v: error %v and panic %q, want an error about %s", c.space, err, words, c.key)
		}
	}
}

// nonMembers are no members of smallFrame, which flips 3 of 5 points.
var nonMembers = []Choice{nil, {{0, 1}}, {{0, 1, 5}}, {{0, 1, -1}}, {{0, 1, 1}}, {{0, 1, 2}, {0}}}

func smallFrame() *Frame { return must(NewFrame(Spec{Family: Polar, M: 2, Generator: 1})) }

func TestANonMemberIsRefused(t *testing.T) {
	f := smallFrame()
	for name, refuses := range map[string]func(Choice) bool{
		"Admits": func(c Choice) bool { return !f.Admits(c, Requirements{}) },
		"Rows":   func(c Choice) bool { return f.Rows(c) == nil },
		"Meets": func(c Choice) bool {
			met, err := f.Meets(t.Context(), c, good)
			return !met && err != nil
		},
		"NewHotRows": func(c Choice) bool {
			_, err := NewHotRows(f, c, 4)
			return err != nil
		},
		"NewEvaluator": func(c Choice) bool {
			return strings.Contains(panicOf(func() { NewEvaluator(f, c, good) }), "no member")
		},
	} {
		for _, c := range nonMembers {
			refused := false
			words := panicOf(func() { refused = refuses(c) })
			if !refused {
				t.Errorf("%s does not refuse %v (panic %q)", name, c, words)
			}
		}
	}
}

var slowSpaces = []Space{
	{Family: Polar, M: 5},
	{Family: Band, M: 6, Keep: 20},
	{Family: Bent, M: 4, Keep: 20},
}

func TestListingFramesReportsARisingShare(t *testing.T) {
	for _, s := range slowSpaces {
		var shares []float64
		list := must(s.List(t.Context(), func(done float64) { shares = append(shares, done) }))

		if !slices.Equal(list.Specs(), must(s.Frames(t.Context()))) {
			t.Errorf("%s: List and Frames differ", s.Family)
		}
		if len(shares) < len(list.Specs()) || !slices.IsSorted(shares) || shares[0] < 0 || shares[len(shares)-1] != 1 {
			t.Errorf("%s: the shares are %v", s.Family, shares)
		}
	}
}

func TestListingFramesStopsWhenCancelled(t *testing.T) {
	for _, s := range slowSpaces {
		specs := must(s.Frames(t.Context()))
		for name, work := range map[string]func(context.Context, func(float64)) error{
			"Prepare": NewList(specs).Prepare,
			"List": func(ctx context.Context, progress func(float64)) error {
				_, err := s.List(ctx, progress)
				return err
			},
		} {
			ctx, cancel := context.WithCancel(t.Context())
			reports := 0
			err := work(ctx, func(float64) {
				reports++
				cancel()
			})
			cancel()

			if !errors.Is(err, context.Canceled) || reports > 1 {
				t.Errorf("%s of %s: error %v after %d reports", name, s.Family, err, reports)
			}
		}
	}
}

func TestAListedSpaceKnowsItsGroupsWithoutBuildingAgain(t *testing.T) {
	list := must(Space{Family: Bent, M: 4, Keep: 3}.List(t.Context(), nil))
	extra := Spec{Family: Bent, M: 4, Spread: SpreadField, Half: 99, T: 12}

	longer, index := list.With(extra)
	if same, again := longer.With(extra); index != 3 || again != 3 || same != longer {
		t.Fatalf("the added frame is at %d, and then at %d", index, again)
	}
	for i, spec := range longer.Specs() {
		if !slices.Equal(must(longer.Groups(i)), must(NewFrame(spec)).Groups()) {
			t.Errorf("frame %d has other groups", i)
		}
	}
	if len(longer.built) != 1 {
		t.Errorf("%d frames were built, want only the added one", len(longer.built))
	}
}

package family

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/search/frame"
)

// listOfOne returns a list that has only the given frame.
func listOfOne(f *Frame) *List {
	l := NewList([]Spec{f.Spec()})
	l.built[0] = f
	return l
}

func TestFindUndoesFunc(t *testing.T) {
	eachFrame(t, func(t *testing.T, f *Frame, rng *rand.Rand) {
		// Such a frame has several choices for one member, and TestAnInvariantMemberIsFoundFromItsTable covers it.
		if f.inner.Traits.Has(frame.FreeCounts) {
			return
		}
		choice := f.Random(rng).Sorted()
		found, err := listOfOne(f).Find(t.Context(), f.Func(choice))
		if err != nil || !found.Points.Equal(choice) {
			t.Errorf("%v: found %v, %v; want %v", f.Spec(), found, err, choice)
		}
	})
}

func TestFindGivesNothingButTheFunction(t *testing.T) {
	refused := 0
	eachFrame(t, func(t *testing.T, f *Frame, rng *rand.Rand) {
		for range 20 {
			moved := f.Func(f.Random(rng))
			moved.Flip(rng.Uint32N(1 << moved.N()))
			moved.Flip(rng.Uint32N(1 << moved.N()))

			found, err := listOfOne(f).Find(t.Context(), moved)
			if errors.Is(err, ErrNoMember) {
				refused++
				continue
			}
			if err != nil || f.Check(found.Points) != nil || !f.Func(found.Points).Equal(moved) {
				t.Errorf("%v: found %v, %v for %s", f.Spec(), found, err, moved.Hex())
			}
		}
	})
	if refused == 0 {
		t.Error("every function was a member")
	}
}

func TestFindNamesTheNearestFrame(t *testing.T) {
	space := Space{Family: Bent, M: 4, Half: Values{List: []int{1}}, T: Values{List: []int{10, 14, 20}}}
	specs := must(space.Frames(t.Context()))
	middle := must(NewFrame(specs[1]))
	member := middle.Func(middle.First())

	found, err := NewList(specs).Find(t.Context(), member)
	if err != nil || found.Frame != 1 {
		t.Errorf("found %v, %v", found, err)
	}

	others := NewList([]Spec{specs[2], specs[0]})
	for want, f := range map[string]*boolfn.Func{
		"t = 10), it differs from the base at 14 inputs, and a member does at 10": member,
		"it has weight 0 of 256": boolfn.New(8),
		"none has 4 variables":   must(boolfn.ParseHex("00ff")),
		"there is no function":   nil,
	} {
		_, err := others.Find(t.Context(), f)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

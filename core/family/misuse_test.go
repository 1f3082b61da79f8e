package family

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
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
		{"keep", Space{Family: Bent, Keep: math.MaxInt}},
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

func TestBadArgumentsGetAnErrorOrAnAnswer(t *testing.T) {
	f := smallFrame()
	evaluator := func() *Evaluator { return NewEvaluator(f, f.First(), Requirements{}) }
	hotRows := func() *HotRows { return must(NewHotRows(f, f.First(), 4)) }
	ignore := func(Choice, int) int { return 0 }
	enumerationFails := func(e Enumeration, f *Frame, found func(Choice, int) int) bool {
		_, err := e.Run(f, 10, 0, found)
		return err != nil
	}

	for name, holds := range map[string]func() bool{
		"generators at a negative m": func() bool { return PolarGenerators(-1) == nil },
		"Meets in a zero frame": func() bool {
			_, err := new(Frame).Meets(t.Context(), nil, good)
			return err != nil
		},
		"hot rows of no frame": func() bool {
			_, err := NewHotRows(nil, nil, 4)
			return err != nil
		},
		"JSON of a negative point": func() bool {
			points := make([]int, 5000)
			points[0] = -1
			data, err := Choice{points}.MarshalJSON()
			return err == nil && strings.HasPrefix(string(data), "[[-1,0,")
		},

		"enumerating no frame":     func() bool { return enumerationFails(Enumeration{}, nil, ignore) },
		"enumerating for nobody":   func() bool { return enumerationFails(Enumeration{}, f, nil) },
		"enumerating from one bit": func() bool { return enumerationFails(Enumeration{Next: 1}, f, ignore) },
		"enumerating from too far": func() bool { return enumerationFails(Enumeration{Next: 1<<40 | 3}, f, ignore) },

		"a move in no group":       func() bool { return !evaluator().Apply(Move{Group: 1, Out: 0, In: 4}) },
		"a move to no point":       func() bool { return !evaluator().Apply(Move{Out: 0, In: 5}) },
		"a move of a free point":   func() bool { return !evaluator().Apply(Move{Out: 3, In: 4}) },
		"a move to a taken point":  func() bool { return !evaluator().Apply(Move{Out: 0, In: 1}) },
		"allowing no point":        func() bool { return !evaluator().Allows(0, 5) },
		"the cheapest none":        func() bool { return len(evaluator().Cheapest(0, true, 0, nil)) == 0 },
		"the cheapest minus one":   func() bool { return len(evaluator().Cheapest(0, true, -2, nil)) == 0 },
		"the cheapest of no group": func() bool { return len(evaluator().Cheapest(1, true, 1, nil)) == 0 },
		"all of the cheapest":      func() bool { return len(evaluator().Cheapest(0, true, math.MaxInt, nil)) == 3 },

		"the load of no point": func() bool { return hotRows().Load(-1) == 0 },
		"barring no point": func() bool {
			h := hotRows()
			h.Bar(-1)
			return h.Choice().Equal(f.First())
		},
		"swaps of no point": func() bool {
			_, _, ok := hotRows().Cheapest(7, 0, math.MaxInt)
			return !ok
		},
		"ties from no point": func() bool {
			_, _, ok := hotRows().Cheapest(0, -1, math.MaxInt)
			return ok
		},
	} {
		held := false
		words := panicOf(func() { held = holds() })
		if !held {
			t.Errorf("%s: a wrong answer (panic %q)", name, words)
		}
	}
}

func TestABrokenPreconditionPanicsInPlainWords(t *testing.T) {
	f := smallFrame()
	evaluator := func() *Evaluator { return NewEvaluator(f, f.First(), Requirements{}) }

	for name, call := range map[string]func(){
		"Func of no point":       func() { f.Func(Choice{{0, 1, 5}}) },
		"Func of no group":       func() { f.Func(Choice{{0, 1, 2}, {0}}) },
		"PackPoints":             func() { PackPoints([]int{3, -1}) },
		"Price":                  func() { evaluator().Price(Move{Out: 0, In: 5}) },
		"Remove of a free point": func() { evaluator().Remove(0, 4) },
		"Add of a flipped point": func() { evaluator().Add(0, 0) },
		"Swap":                   func() { must(NewHotRows(f, f.First(), 4)).Swap(0, 7) },
		"RandomMove": func() {
			e := evaluator()
			for point := range 3 {
				e.Remove(0, point)
			}
			e.RandomMove(rand.New(rand.NewPCG(1, 1)))
		},
	} {
		if words := panicOf(call); !strings.HasPrefix(words, "family: ") {
			t.Errorf("%s panics with %q", name, words)
		}
	}
}

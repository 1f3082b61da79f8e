package family

import (
	"cmp"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func invariantSpace(n int, r Requirements, settings map[string][]int) Space {
	space := Space{Family: Invariant, N: n, Require: &r}
	for key, list := range settings {
		if err := space.Set(key, Values{List: list}); err != nil {
			panic(err)
		}
	}
	return space
}

func TestInvariantRefusesWhatIsNoGroup(t *testing.T) {
	type settings = map[string][]int
	cases := []struct {
		space Space
		want  string
	}{
		{invariantSpace(9, Good(), settings{"field": {10}}), "field: 10 is out of range"},
		{invariantSpace(9, Good(), settings{"multiplier": {7, 11}}), "multiplier: 11 is not the order"},
		{invariantSpace(9, Good(), settings{"field": {9, 8}, "multiplier": {7}}), "multiplier: 7 is not the order"},
		{invariantSpace(9, Good(), settings{"frobenius": {5}}), "frobenius: 5 is not the order"},
		{invariantSpace(9, Good(), settings{"multiplier": {511}}), "none of these groups has 32 to 256 orbits"},
		{invariantSpace(9, Good(), settings{"multiplier": {7, 511}}), "multiplier: 511 gives no group of 32 to 256"},
		{invariantSpace(9, Good(), settings{"multiplier": {7}, "stray": {0}}), "stray: a group that fixes only 0"},
		{invariantSpace(9, Good(), settings{"multiplier": {1, 7}, "stray": {0}}), "stray: a group that fixes only 0"},
		{invariantSpace(9, Good(), settings{"stray": {2}}), "stray: 2 is out of range"},
		{invariantSpace(9, GoodResilient(), settings{"stray": {1}}), "stray: a stray input keeps"},
	}
	for _, c := range cases {
		_, err := c.space.Frames(t.Context())
		if _, named := errors.AsType[*SpecError](err); !named || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q in it", err, c.want)
		}
	}
}

func TestOnlyAStrayInputGivesTheTopDegreeWhereTheGroupFixesOnlyZero(t *testing.T) {
	const n = 8
	rng := rand.New(rand.NewPCG(1, 2))
	settings := map[string][]int{"field": {n}, "multiplier": {3}, "frobenius": {2}}
	usual := must(invariantSpace(n, Good(), settings).List(t.Context(), nil))
	resilient := must(invariantSpace(n, GoodResilient(), settings).List(t.Context(), nil))

	stray := must(usual.Frame(0))
	whole := must(resilient.Frame(0))
	for range 20 {
		if degree := stray.Func(stray.Random(rng)).Degree(); degree != n-1 {
			t.Errorf("%s: degree %d", stray.Spec().Words(), degree)
		}
		if degree := whole.Func(whole.Random(rng)).Degree(); degree >= n-1 {
			t.Errorf("%s: degree %d", whole.Spec().Words(), degree)
		}
	}
}

func TestTheStrayInputsOfASpaceSuitItsRequirements(t *testing.T) {
	for _, c := range []struct {
		require Requirements
		want    []bool
	}{
		{Good(), []bool{true}},
		{GoodResilient(), []bool{false}},
		{Requirements{OAI: true}, []bool{false, true}},
	} {
		settings := map[string][]int{"field": {8}, "multiplier": {3}, "frobenius": {2}}
		var strays []bool
		for _, spec := range must(invariantSpace(8, c.require, settings).Frames(t.Context())) {
			hasStray := strings.Contains(spec.Words(), "stray")
			strays = append(strays, hasStray)

			frame := must(NewFrame(spec))
			if frame.MayBeResilient() == hasStray {
				t.Errorf("%s may be resilient: %t", spec.Words(), frame.MayBeResilient())
			}
			if hasStray && NewEvaluator(frame, frame.First(), GoodResilient()).Admissible() {
				t.Errorf("%s: a member is called resilient", spec.Words())
			}
		}
		if !slices.Equal(strays, c.want) {
			t.Errorf("%+v: the frames have stray inputs %v, want %v", c.require, strays, c.want)
		}
	}
}

// eachInvariantMember visits members with any numbers of flips, by a Flipper, in all the usual frames.
func eachInvariantMember(t *testing.T, r Requirements, visit func(l *List, c Candidate, p *Flipper)) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, n := range []int{6, 7} {
		list := must(invariantSpace(n, r, nil).List(t.Context(), nil))
		for i := range list.Specs() {
			frame := must(list.Frame(i))
			p := must(NewFlipper(frame, frame.Random(rng)))
			for range 20 {
				p.Flip(rng.IntN(p.Orbits()))
				if frame.Check(p.Choice()) == nil {
					visit(list, Candidate{Frame: i, Points: p.Choice()}, p)
				}
			}
		}
	}
}

func TestAFlipperAndAnEvaluatorAgreeWithTheMember(t *testing.T) {
	var r Requirements
	if err := r.SetLevel("resiliency", 1); err != nil {
		t.Fatal(err)
	}

	resilient := 0
	eachInvariantMember(t, r, func(l *List, c Candidate, p *Flipper) {
		frame := must(l.Member(c))
		f := frame.Func(c.Points)
		if p.Nonlinearity() != f.Nonlinearity() || p.Balanced() != f.Balanced() {
			t.Fatalf("%s: the flipper has lost its member %v", frame.Spec().Words(), c.Points)
		}

		want := f.IsResilient()
		if frame.Admits(c.Points, r) != want || NewEvaluator(frame, c.Points, r).Admissible() != want {
			t.Fatalf("%s: %v is resilient: %v, and a cheap test differs", frame.Spec().Words(), c.Points, want)
		}
		if want {
			resilient++
		}
	})
	if resilient == 0 {
		t.Error("no member was resilient")
	}
}

func TestAnInvariantMemberIsFoundFromItsTable(t *testing.T) {
	found := 0
	eachInvariantMember(t, Good(), func(l *List, c Candidate, _ *Flipper) {
		f := must(l.Member(c)).Func(c.Points)
		if !f.Balanced() || f.IsResilient() {
			return
		}
		again, err := l.Find(t.Context(), f)
		if err != nil || !must(l.Member(again)).Func(again.Points).Equal(f) {
			t.Fatalf("%v is found as %v (%v)", c, again, err)
		}
		found++
	})
	if found == 0 {
		t.Error("no member was tried")
	}
}

func TestAFlipperNeedsAMemberOfInvariant(t *testing.T) {
	polar := must(NewFrame(must(Space{Family: Polar, M: 3}.Frames(t.Context()))[0]))
	if _, err := NewFlipper(polar, polar.First()); err == nil {
		t.Error("a frame of polar is accepted")
	}
	if _, err := NewFlipper(nil, nil); err == nil {
		t.Error("a nil frame is accepted")
	}

	frame := must(NewFrame(must(Space{Family: Invariant, M: 3}.Frames(t.Context()))[0]))
	empty := slices.Repeat(Choice{nil}, len(frame.Groups()))
	if _, err := NewFlipper(frame, empty); err == nil {
		t.Error("a choice of no point is accepted")
	}
}

func TestAnEvaluatorPricesOrbitsOfAnySize(t *testing.T) {
	// These orbits have up to 51·8 inputs, which is far too many to sum over their subsets.
	settings := map[string][]int{"field": {8}, "multiplier": {5, 51}, "frobenius": {8}}
	rng := rand.New(rand.NewPCG(1, 2))
	for _, spec := range must(invariantSpace(9, Good(), settings).Frames(t.Context())) {
		frame := must(NewFrame(spec))
		e := NewEvaluator(frame, frame.Random(rng), Good())
		for g, group := range frame.Groups() {
			flips := e.Cheapest(g, true, group.Size, nil)
			isSorted := slices.IsSortedFunc(flips, func(a, b Flip) int { return cmp.Compare(a.Rank, b.Rank) })
			if len(flips) != group.Flips || !isSorted {
				t.Errorf("%s: the group %+v has the flips %v", spec.Words(), group, flips)
			}
		}

		for range 20 {
			m := e.RandomMove(rng)
			e.Price(m)
			e.Apply(m)
			if e.Nonlinearity() != frame.Func(e.Choice()).Nonlinearity() {
				t.Fatalf("%s: the evaluator has lost its member", spec.Words())
			}
		}
	}
}

package family

import (
	"math/rand/v2"
	"strings"
	"testing"
)

func resilientOnLines(t *testing.T, rebase int) Space {
	t.Helper()
	s := Space{Family: Bent, M: 8, Spread: "andre", Symmetry: 4, Lines: 8, Keep: 1, Require: new(GoodResilient())}
	if err := s.Set("rebase", rebase); err != nil {
		t.Fatal(err)
	}
	return s
}

func TestASymmetryWithResiliencyNeedsRebase(t *testing.T) {
	_, err := resilientOnLines(t, 0).Frames(t.Context())
	if err == nil || !strings.Contains(err.Error(), "set rebase = 1") {
		t.Errorf("got the error %v", err)
	}
}

func TestASymmetricFrameMayBeResilientOnlyWithRebase(t *testing.T) {
	for rebase, want := range []bool{false, true} {
		space := resilientOnLines(t, rebase)
		space.Require = nil
		frame := must(NewFrame(must(space.Frames(t.Context()))[0]))
		if got := frame.MayBeResilient(); got != want {
			t.Errorf("rebase = %d: got %t", rebase, got)
		}
	}
}

func TestARebasedMemberIsResilientJustWhereTheEvaluatorSaysSo(t *testing.T) {
	specs, err := resilientOnLines(t, 1).Frames(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	f, err := NewFrame(specs[0])
	if err != nil {
		t.Fatal(err)
	}
	onlyResilient := GoodResilient()
	onlyResilient.FAA = false

	rng := rand.New(rand.NewPCG(1, 1))
	resilient := 0
	for range 200 {
		c := f.Random(rng)
		e := NewEvaluator(f, c, onlyResilient)
		member := f.Func(c)
		if member.IsResilient() != e.Admissible() || member.Nonlinearity() != e.Nonlinearity() || !member.Balanced() {
			t.Fatalf("the evaluator is wrong about %v", c)
		}
		if member.IsResilient() {
			resilient++
		}
	}
	if resilient == 0 {
		t.Error("no member was resilient")
	}
}

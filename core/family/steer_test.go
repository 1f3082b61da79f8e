package family

import (
	"cmp"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"polarsearch/core/boolfn"
)

// eachSteeredMember calls test at the members of a short walk in some small frames. The walk
// mostly follows the prices, so that it comes near resiliency.
func eachSteeredMember(t *testing.T, test func(e *Evaluator, rng *rand.Rand)) {
	const steps = 60
	for _, space := range []Space{
		{Family: Bent, M: 3}, {Family: Bent, M: 4}, {Family: Band, N: 7}, {Family: Band, M: 4},
	} {
		space.Keep = 1
		space.Require = new(GoodResilient())
		f := must(NewFrame(must(space.Frames(t.Context()))[0]))
		rng := rand.New(rand.NewPCG(1, 1))
		e := NewEvaluator(f, f.Start(rng), GoodResilient())

		for range steps {
			moves := make([]Move, 20)
			for i := range moves {
				moves[i] = e.RandomMove(rng)
			}
			e.Apply(slices.MinFunc(moves, func(a, b Move) int { return cmp.Compare(e.Price(a), e.Price(b)) }))
			test(e, rng)
		}
	}
}

// plainLanding tries every swap, and returns the best nonlinearity of an admissible member, or 0.
func plainLanding(f *Frame, c Choice) (best int) {
	member := f.Func(c)
	for group, points := range c {
		for _, out := range points {
			for in := range f.groups[group].Size {
				next := member.Clone()
				next.Flip(f.inner.Inputs(group, out)[0])
				next.Flip(f.inner.Inputs(group, in)[0])
				if in == out || !next.IsResilient() {
					continue
				}
				if f.Admits(swapped(c, Move{Group: group, Out: out, In: in}), GoodResilient()) {
					best = max(best, next.Nonlinearity())
				}
			}
		}
	}
	return best
}

func TestLandingFindsTheBestResilientNeighbour(t *testing.T) {
	gains := map[int]int{}
	eachSteeredMember(t, func(e *Evaluator, _ *rand.Rand) {
		f := e.Frame()
		before := e.Choice()
		c, got, ok := e.Landing(func(int) bool { return true })

		if want := plainLanding(f, before); got != want || ok != (want > 0) {
			t.Fatalf("%+v, %v: it lands at %d (%v), want %d", f.spec, before, got, ok, want)
		}
		if !e.Choice().Equal(before) || e.Admissible() != f.Admits(before, GoodResilient()) {
			t.Fatalf("%+v, %v: the evaluator has moved, or Admissible is wrong", f.spec, before)
		}
		if !ok {
			return
		}

		gains[got-e.Nonlinearity()]++
		if !f.Admits(c, GoodResilient()) || f.Func(c).Nonlinearity() != got || !c.Equal(c.Sorted()) {
			t.Fatalf("%+v: %v is not the sorted, admissible member of nonlinearity %d", f.spec, c, got)
		}
		if _, _, ok := e.Landing(func(nonlinearity int) bool { return nonlinearity > got }); ok {
			t.Fatalf("%+v, %v: it lands at a nonlinearity that is not wanted", f.spec, before)
		}
	})
	if gains[-2] == 0 || gains[0] == 0 || gains[2] == 0 {
		t.Errorf("the walks did not meet each kind of landing: %v", gains)
	}
}

func TestAnEvaluatorOnOrbitsAdmitsOnlyResilientMembers(t *testing.T) {
	f := framesOf(Space{Family: Bent, M: 6, Symmetry: 6, Keep: 1})[0]
	rng := rand.New(rand.NewPCG(1, 1))
	e := NewEvaluator(f, f.Start(rng), GoodResilient())
	for range 50 {
		e.Apply(e.RandomMove(rng))

		want := 0
		for _, w := range f.Func(e.Choice()).UnitCoefficients() {
			want += max(w, -w) / 2
		}
		if got := e.steering.Distance(); got != want || e.Admissible() && want > 0 {
			t.Fatalf("the distance is %d, not %d, or the member is admitted", want, got)
		}
	}
}

func TestAFreeLinearPartIsChosenForResiliency(t *testing.T) {
	// The spectrum of a random function has many zeros. They differ in how small their neighbours are.
	rng := rand.New(rand.NewPCG(1, 1))
	base := boolfn.New(8)
	for range 512 {
		base.Flip(rng.Uint32N(256))
	}
	spectrum := base.Walsh()
	toMend := func(a int) int32 {
		sum := spectrum[a] * spectrum[a]
		for i := range 8 {
			sum += spectrum[a^1<<i] * spectrum[a^1<<i]
		}
		return sum
	}

	space := Space{Family: Custom, N: 8, Base: base, Linear: Values{Free: true}, Require: new(GoodResilient())}
	chosen := must(space.Frames(t.Context()))[0].Linear
	for a := range spectrum {
		if toMend(a) < toMend(chosen) {
			t.Fatalf("it takes a = %d, and %d is nearer to resiliency", chosen, a)
		}
	}
}

func TestTooSmallAMaskIsRefusedForResiliency(t *testing.T) {
	// The base is x0. A resilient function differs from it at half the inputs, and only a quarter are free.
	base := boolfn.New(6)
	free := boolfn.New(6)
	for x := range uint32(64) {
		if x%2 == 1 {
			base.Flip(x)
		}
		if x < 16 {
			free.Flip(x)
		}
	}

	var onlyResiliency Requirements
	if err := onlyResiliency.SetLevel("resiliency", 1); err != nil {
		t.Fatal(err)
	}
	_, err := Space{Family: Custom, N: 6, Base: base, Free: free, Require: &onlyResiliency}.Frames(t.Context())
	if err == nil || !strings.Contains(err.Error(), "let more inputs change") {
		t.Errorf("got %v", err)
	}
}

func TestSpacesThatCannotBeResilientAreRefused(t *testing.T) {
	for advice, space := range map[string]Space{
		"use band or bent": {Family: Polar, M: 5},
		"use symmetry = 1": {Family: Bent, M: 5, Symmetry: 5},
		"give a larger t":  {Family: Bent, M: 5, T: Values{List: []int{16}}},
		"another family":   {Family: Band, M: 2},
	} {
		space.Require = new(GoodResilient())
		_, err := space.Frames(t.Context())
		if bad, ok := errors.AsType[*SpecError](err); !ok || !strings.Contains(bad.Cause, advice) {
			t.Errorf("%+v: got %v, want %q in it", space, err, advice)
		}
	}
}

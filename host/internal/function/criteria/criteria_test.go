package criteria

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/construct"
	"polarsearch/core/family"
	"polarsearch/core/immunity"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

var everything = Request{Nonlinearity: true, Degree: true, AI: true, FAI: true}

// The paper's function is good and has a certificate. Tu and Deng's has none, and fails only FAA.
func polar() *boolfn.Func  { return must(construct.Polar(4, 1, 0, nil)) }
func tuDeng() *boolfn.Func { return must(construct.TuDeng(4)) }

// firstVariable returns x₀, which is balanced and fails every other requirement.
func firstVariable() *boolfn.Func { return must(boolfn.ParseHex(strings.Repeat("a", 64))) }

func TestWhatWasNotAskedForIsNeverAPass(t *testing.T) {
	for _, q := range []Request{
		{},
		{Degree: true, AI: true},
		{Degree: true, AI: true, CheckE: 1},
		{Degree: true, CheckE: 3},
		{AI: true, CheckE: 3},
	} {
		r := must(Evaluate(t.Context(), polar(), q))
		if r.Good != nil || r.ShowsGood() || r.Known.Nonlinearity != NotChecked || !r.Consistent() {
			t.Errorf("%+v gives %+v", q, r)
		}
	}

	r := must(Evaluate(t.Context(), polar(), everything))
	if r.Good == nil || !*r.Good || !r.ShowsGood() || r.FAACheckedTo != 3 || !r.Consistent() || !r.Possible() {
		t.Errorf("the whole check gives %+v", r)
	}
}

func TestImmunitySaysHowItIsKnown(t *testing.T) {
	wrong := &immunity.Certificate{Subgroup: 17, Generator: 7}
	for _, c := range []struct {
		f    *boolfn.Func
		q    Request
		want string
	}{
		{polar(), Request{}, Proved},
		{polar(), Request{Rank: RankAlways}, Both},
		{polar(), Request{Certificate: wrong}, Computed},
		{polar(), Request{Certificate: wrong, Rank: RankNever}, NotChecked},
		{tuDeng(), Request{}, Computed},
		{tuDeng(), Request{Rank: RankNever}, NotChecked},
	} {
		c.q.AI = true
		r := must(Evaluate(t.Context(), c.f, c.q))
		if r.Known.AI != c.want || (r.AI == nil) != (c.want == NotChecked) {
			t.Errorf("%+v: the immunity is %q, want %q", c.q, r.Known.AI, c.want)
		}
	}
}

func TestTheRefusalIsThatOfTheCheapestRequirement(t *testing.T) {
	for _, c := range []struct {
		f       *boolfn.Func
		require family.Requirements
		want    string
	}{
		{boolfn.New(8), family.Requirements{}, "not balanced"},
		{firstVariable(), family.Good(), "degree 1, not 7"},
		{firstVariable(), family.Requirements{OAI: true, FAA: true}, "algebraic immunity 1, not 4"},
		{firstVariable(), family.Requirements{}, ""},
		{tuDeng(), family.Good(), "not FAA-good"},
		{tuDeng(), family.Requirements{OAI: true, Degree: true}, ""},
		{polar(), family.Good(), ""},
	} {
		r := must(Evaluate(t.Context(), c.f, everything))
		if got := r.Refusal(c.f, c.require); got != c.want {
			t.Errorf("%+v: got %q, want %q", c.require, got, c.want)
		}
	}
}

func TestARefusalEndsTheWork(t *testing.T) {
	q := everything
	q.Require = new(family.Good())

	if r := must(Evaluate(t.Context(), firstVariable(), q)); r.AI != nil || r.FAA != nil || *r.Good {
		t.Errorf("after the degree failed: %+v", r)
	}
	if r := must(Evaluate(t.Context(), tuDeng(), q)); r.FAI != nil || *r.Good {
		t.Errorf("after FAA failed: %+v", r)
	}
}

func TestWorkThatDoesNotFitIsLeftOutAndNoted(t *testing.T) {
	q := everything
	q.MaxMemory = 1

	r := must(Evaluate(t.Context(), must(construct.TangCarletTang(6)), q))
	if r.Nonlinearity != nil || r.AI != nil || r.FAAGood != nil || r.Good != nil || r.Degree == nil {
		t.Errorf("got %+v", r)
	}
	for _, what := range []string{"nonlinearity", "algebraic immunity by rank", "the FAA verdict"} {
		if !slices.ContainsFunc(r.LeftOut, func(note string) bool { return strings.HasPrefix(note, what+" needs") }) {
			t.Errorf("%s is not among %q", what, r.LeftOut)
		}
	}
}

func TestAStoppedEvaluationKeepsWhatItKnew(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()

	r, err := Evaluate(ctx, tuDeng(), everything)
	if !errors.Is(err, context.Canceled) || *r.Nonlinearity != 116 || r.Known.AI != NotChecked || r.Good != nil {
		t.Errorf("got %+v, %v", r, err)
	}
}

func TestAnEditedReportIsSeenThrough(t *testing.T) {
	for name, edit := range map[string]func(*Report){
		"a proof with no certificate": func(r *Report) { r.Certificate = nil },
		"computed with no value":      func(r *Report) { r.Degree = nil },
		"an immunity too high":        func(r *Report) { r.AI = new(5) },
		"a d(e) too high":             func(r *Report) { r.FAA[0].D = new(8) },
		"checked past the last e":     func(r *Report) { r.FAACheckedTo = 4 },
		"an immunity from above":      func(r *Report) { r.AIAtMost = new(2) },
		"a d(e) from above":           func(r *Report) { r.FAA[0].AtMost = new(2) },
	} {
		r := must(Evaluate(t.Context(), polar(), everything))
		edit(r)
		if r.Consistent() && r.Possible() {
			t.Errorf("%s passes", name)
		}
	}
}

// contradiction returns what a partial report says that the whole one does not, or "".
func contradiction(part, whole *Report) string {
	mostAI := valueOr(part.AI, valueOr(part.AIAtMost, part.N))
	if part.leastAI() > *whole.AI || mostAI < *whole.AI {
		return "the immunity"
	}
	for i, pair := range part.FAA {
		if low, high := pair.bounds(part.N); !within(whole.FAA[i].D, low, high) {
			return "the profile"
		}
	}
	if part.FAAGood != nil && *part.FAAGood != *whole.FAAGood || part.FAACheckedTo > whole.FAACheckedTo {
		return "the verdict"
	}
	if part.Good != nil && *part.Good != *whole.Good || !part.Consistent() {
		return "the conclusion"
	}
	return ""
}

func TestPairsShowOnlyWhatIsTrueAndTogetherShowAll(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	functions := []*boolfn.Func{polar(), tuDeng(), firstVariable(), boolfn.New(4), boolfn.New(4).Complement()}
	for i := range 20 {
		f := boolfn.New(3 + i%5)
		for range rng.IntN(2 << f.N()) {
			f.Flip(rng.Uint32N(1 << f.N()))
		}
		functions = append(functions, f)
	}

	for _, f := range functions {
		whole := must(Evaluate(t.Context(), f, everything))
		together := must(Evaluate(t.Context(), f, Request{Degree: true}))
		for e := 0; e <= f.N(); e++ {
			for d := -1; d <= f.N(); d++ {
				alone := must(Evaluate(t.Context(), f, Request{Degree: true}))
				found := must(alone.FindPair(t.Context(), f, e, d, immunity.Options{}))
				if what := contradiction(alone, whole); what != "" {
					t.Fatalf("%s: the pair (%d, %d) gets %s wrong", f.Hex(), e, d, what)
				}

				disproves := found.Hex != nil && e >= 1 && 2*e < f.N() && e+d < f.N()-1
				if disproves && (alone.FAAGood == nil || alone.Good == nil) {
					t.Fatalf("%s: the pair (%d, %d) leaves the verdict open", f.Hex(), e, d)
				}
				must(together.FindPair(t.Context(), f, e, d, immunity.Options{}))
			}
		}

		settled := together.AI != nil && together.Good != nil && together.Profile() == whole.Profile()
		if !settled || contradiction(together, whole) != "" {
			t.Errorf("%s: all pairs give %v, want %v", f.Hex(), together.Rows(), whole.Rows())
		}
	}
}

func TestDistributionCountsValuesBeyondItsTable(t *testing.T) {
	got := Distribution(boolfn.Spectrum{0, -40, 4, 0, 40, -4, 40, 0})
	want := []WalshCount{{-40, 1}, {-4, 1}, {0, 3}, {4, 1}, {40, 2}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

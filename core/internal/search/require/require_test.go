package require

import (
	"slices"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/construct"
	"polarsearch/core/internal/search/guard"
)

var good = Levels{"oai": 1, "degree": 1, "faa": 1}

func TestJudgeGivesTheCheapestRefusalAndSettlesOnlyWhatIsKnown(t *testing.T) {
	resilient := Levels{"degree": 1, Resiliency: 1}
	for _, c := range []struct {
		asked   Levels
		facts   Facts
		refusal string
		settled bool
	}{
		{asked: good, facts: Facts{Degree: new(3)}, refusal: "not balanced", settled: true},
		{asked: Levels{}, facts: Facts{Balanced: true}, settled: true},
		{asked: good, facts: Facts{Balanced: true, Degree: new(7), AI: new(4)}},
		{asked: good, facts: Facts{Balanced: true, Degree: new(7), AI: new(4), FAAGood: new(true)}, settled: true},
		{asked: good, facts: Facts{Balanced: true, Degree: new(6), AI: new(3)}, refusal: "degree 6, not 7", settled: true},
		{asked: good, facts: Facts{Balanced: true, FAAGood: new(false)}, refusal: "not FAA-good", settled: true},
		{
			asked: good, facts: Facts{Balanced: true, AIAtMost: new(3)},
			refusal: "algebraic immunity at most 3, not 4", settled: true,
		},
		{asked: resilient, facts: Facts{Balanced: true, Degree: new(6)}},
		{asked: resilient, facts: Facts{Balanced: true, Degree: new(6), Resilient: true}, settled: true},
		{
			asked: resilient, facts: Facts{Balanced: true, Degree: new(7), Resilient: true},
			refusal: "degree 7, not 6", settled: true,
		},
	} {
		c.facts.N = 8
		if refusal, settled := c.asked.Judge(c.facts); refusal != c.refusal || settled != c.settled {
			t.Errorf("%v on %+v: got %q, %v; want %q, %v", c.asked, c.facts, refusal, settled, c.refusal, c.settled)
		}
	}
}

func TestMeetsAsksOnlyForWhatIsRequired(t *testing.T) {
	carletFeng, _ := construct.CarletFengN(8, 1)
	tuDeng, _ := construct.TuDeng(4)
	for _, c := range []struct {
		f     *boolfn.Func
		asked Levels
		want  bool
	}{
		{f: carletFeng, asked: good, want: true},
		{f: carletFeng, asked: Levels{Resiliency: 1}},
		{f: tuDeng, asked: Levels{"oai": 1, "degree": 1}, want: true},
		{f: tuDeng, asked: Levels{"faa": 1}},
		{f: boolfn.New(8), asked: Levels{}},
	} {
		if got, err := c.asked.Meets(t.Context(), c.f); got != c.want || err != nil {
			t.Errorf("%s under %v: got %v, %v", c.f.Hex(), c.asked, got, err)
		}
	}
}

func TestKindsComeOnceAndTheCheapestFirst(t *testing.T) {
	want := []guard.Kind{
		{Demand: guard.LowProduct, Degree: 1},
		{Demand: guard.LowProduct, Degree: 2},
		{Demand: guard.Annihilates, Degree: 3},
		{Demand: guard.AnnihilatesComplement, Degree: 3},
	}
	if got := good.Kinds(7); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := (Levels{"degree": 1}).Kinds(7); len(got) != 0 {
		t.Errorf("the degree alone has the obstructions %v", got)
	}
}

func TestEveryCheapTestHasWordsForItsFlaw(t *testing.T) {
	for _, rule := range List {
		if hasCheapTest := rule.Follow != nil || rule.Admits != nil || rule.OfSpectrum != nil; hasCheapTest != (rule.Flaw != "") {
			t.Errorf("%s has a cheap test: %v, and the flaw %q", rule.Key.Name, hasCheapTest, rule.Flaw)
		}
	}
}

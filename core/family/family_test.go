package family

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
)

func Example() {
	frame, _ := NewFrame(Spec{Family: Polar, M: 7, Generator: 1})
	ceiling, _ := frame.Ceiling()
	fmt.Println(frame.Groups()[0].Flips, "of", frame.Groups()[0].Size, "points")
	fmt.Println(frame.Func(frame.First()).Nonlinearity(), "of at most", ceiling)
	// Output:
	// 65 of 129 points
	// 8026 of at most 8036
}

var good = Requirements{OAI: true, Degree: true, FAA: true}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func framesOf(s Space) (frames []*Frame) {
	for _, spec := range must(s.Frames(context.Background())) {
		frames = append(frames, must(NewFrame(spec)))
	}
	return frames
}

func immunityOf(f *boolfn.Func) int {
	ai, _, err := immunity.Algebraic(context.Background(), f, immunity.Options{})
	return must(ai, err)
}

func TestAShiftChangesNoCriterion(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	criteria := func(f *boolfn.Func) string {
		w, p := f.Walsh(), immunity.NewProfile(f, 0)
		slices.Sort(w)
		if err := p.Complete(t.Context(), p.MaxE(), immunity.Options{}); err != nil {
			t.Fatal(err)
		}
		text := fmt.Sprint(w, f.Degree(), immunityOf(f))
		for e := 1; e <= p.MaxE(); e++ {
			text += fmt.Sprintln(p.Bounds(e))
		}
		return text
	}
	for m := 2; m <= 5; m++ {
		for _, f := range framesOf(Space{Family: Polar, M: m}) {
			lambda := f.Random(rng)[0]
			want := criteria(f.Func(Choice{lambda}))
			for shift := 1; shift < 1<<m-1; shift++ {
				if criteria(must(Construction2(m, f.spec.Generator, shift, lambda))) != want {
					t.Fatalf("%+v: shift %d changes a criterion", f.spec, shift)
				}
			}
		}
	}
}

func TestCeilingsAndRows(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for m, want := range map[int]int{3: 24, 4: 114, 5: 486, 6: 1990, 7: 8076, 8: 32526, 9: 130638, 10: 523426} {
		best := 0
		for _, f := range framesOf(Space{Family: Polar, M: m}) {
			ceiling, _ := f.Ceiling()
			best = max(best, ceiling)
			if m > 7 {
				continue
			}
			c := f.Random(rng)
			peak := slices.MaxFunc(f.Rows(c), func(a, b Row) int { return a.Peak - b.Peak }).Peak
			nonlinearity := f.Func(c).Nonlinearity()
			if nonlinearity > ceiling || nonlinearity != 1<<(2*m-1)-peak/2 {
				t.Errorf("%+v: nonlinearity %d, ceiling %d, peak of the rows %d", f.spec, nonlinearity, ceiling, peak)
			}
		}
		if best != want {
			t.Errorf("m = %d: ceiling %d, want %d", m, best, want)
		}
	}
}

func TestAdmitsRefusesOnlyWhatIsNotGood(t *testing.T) {
	rng, refused := rand.New(rand.NewPCG(6, 6)), 0
	for _, s := range []Space{
		{Family: Bent, M: 4}, {Family: Bent, M: 6}, {Family: Polar, M: 2}, {Family: Polar, M: 3},
	} {
		f := framesOf(s)[0]
		for range 40 {
			c := f.Random(rng)
			member := f.Func(c)
			p := immunity.NewProfile(member, 0)
			if err := p.Check(t.Context(), p.MaxE(), immunity.Options{}); err != nil {
				t.Fatal(err)
			}
			if faa, _ := p.Good(); !f.Admits(c, Requirements{FAA: true}) {
				refused++
				if faa {
					t.Errorf("%+v: an FAA-good member is refused", f.spec)
				}
			}
			if f.Admits(c, Requirements{Degree: true}) != (member.Degree() == member.N()-1) {
				t.Errorf("%+v: wrong about degree %d", f.spec, member.Degree())
			}
		}
	}
	if refused < 10 {
		t.Errorf("only %d members were refused", refused)
	}
}

func TestBadSettingsNameTheirKey(t *testing.T) {
	one := func(v int) Values { return Values{List: []int{v}} }
	for key, s := range map[string]Space{
		"m":         {Family: Polar, M: 13},
		"name":      {Family: "round", M: 4},
		"generator": {Family: Polar, M: 4, Generator: one(5)},
		"shift":     {Family: Polar, M: 4, Shift: one(15)},
		"gap":       {Family: Band, M: 4, Gap: one(-1)},
		"f0":        {Family: Band, M: 4, F0: one(2)},
		"subgroup":  {Family: Band, M: 4, Subgroup: "V"},
		"spread":    {Family: Bent, M: 4, Spread: SpreadKnuth},
		"symmetry":  {Family: Bent, M: 4, Symmetry: 3},
		"t":         {Family: Bent, M: 4, T: one(11)},
		"half":      {Family: Bent, M: 4, Half: one(-1)},
		"lines":     {Family: Bent, M: 4, Lines: 16},
	} {
		_, err := s.Frames(t.Context())
		if bad, ok := errors.AsType[*SpecError](err); !ok || bad.Key != key {
			t.Errorf("%s: got %v", key, err)
		}
	}
}

func TestChoiceSurvivesJSON(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	want := Choice{{}, {5, 1, 900}, rng.Perm(20000)[:9000]}
	var got Choice
	data := must(json.Marshal(want))
	if err := json.Unmarshal(data, &got); err != nil || !got.Equal(want.Sorted()) || len(data) > 4000 {
		t.Errorf("%d bytes did not read back (%v)", len(data), err)
	}
}

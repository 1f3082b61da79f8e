package family

// Every listed family must pass the tests in this file. They ask for none by name.

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/boolfn"
)

// usualSpace returns a family's default space, with a random function for each that it must be given.
func usualSpace(name string, m int) Space {
	space := Space{Family: name, M: m}
	for _, key := range Keys(name, m) {
		if !key.Required {
			continue
		}
		var value any = randomFunction(2*m, 1)
		if key.Kind == TextKey {
			value = lineNear(randomFunction(2*m, 1), 2*m)
		}
		if err := space.Set(key.Name, value); err != nil {
			panic(err)
		}
	}
	return space
}

// lineNear returns the line of blocks that balances a base, and changes some more of its inputs each way.
func lineNear(base *boolfn.Func, more int) string {
	deficit := 1<<(base.N()-1) - base.Weight()
	const line = `{"base": %q, "groups": [{"points": "zeros", "flips": %d}, {"points": "ones", "flips": %d}]}`
	return fmt.Sprintf(line, base.Hex(), max(deficit, 0)+more, max(-deficit, 0)+more)
}

func randomFunction(n int, seed uint64) *boolfn.Func {
	rng := rand.New(rand.NewPCG(seed, 0))
	f := boolfn.New(n)
	for x := range uint32(1) << n {
		if rng.IntN(2) == 1 {
			f.Flip(x)
		}
	}
	return f
}

// smallSpaces returns a family's default space, and one for each key with that key changed.
func smallSpaces(name string, m int) []Space {
	usual := usualSpace(name, m)
	spaces := []Space{usual}
	for _, key := range Keys(name, m) {
		for _, value := range otherValues(key, 2*m) {
			changed := usual
			if err := changed.Set(key.Name, value); err != nil {
				panic(err)
			}
			spaces = append(spaces, changed)
		}
	}
	return spaces
}

func otherValues(key Key, n int) (values []any) {
	switch key.Kind {
	case ValuesKey:
		return []any{Values{Free: true}}
	case FunctionKey:
		return []any{randomFunction(n, 2)}
	case IntegerKey:
		return []any{key.Least, min(key.Least+1, key.Most)}
	}
	for _, word := range key.Words {
		values = append(values, word)
	}
	return values
}

// eachFrame runs a test on the first and the last frame of each small space of each family.
func eachFrame(t *testing.T, test func(t *testing.T, f *Frame, rng *rand.Rand)) {
	for _, name := range Names() {
		t.Run(name, func(t *testing.T) {
			specs := sampleOfFrames(t, name)
			if len(specs) == 0 {
				t.Fatal("it has no frame up to m = 4")
			}
			for _, spec := range specs {
				test(t, must(sampleTables.NewFrame(spec)), rand.New(rand.NewPCG(1, 1)))
			}
		})
	}
}

var (
	samplesOfFrames = map[string][]Spec{}
	sampleTables    Tables
)

func sampleOfFrames(t *testing.T, name string) []Spec {
	if sample, ok := samplesOfFrames[name]; ok {
		return sample
	}

	var sample []Spec
	for m := MinM; m <= 4; m++ {
		for _, space := range smallSpaces(name, m) {
			specs, err := space.Frames(t.Context())
			if _, refused := errors.AsType[*SpecError](err); refused {
				continue
			}
			if err != nil || len(specs) == 0 {
				t.Fatalf("%+v: %d frames, and the error %v", space, len(specs), err)
			}
			sampleTables = sampleTables.Join(NewTables(space.Base, space.Free))
			for _, spec := range []Spec{specs[0], specs[len(specs)-1]} {
				if !slices.Contains(sample, spec) {
					sample = append(sample, spec)
				}
			}
		}
	}
	samplesOfFrames[name] = sample
	return sample
}

func TestEveryFamilyDescribesItsKeys(t *testing.T) {
	if names := slices.Sorted(slices.Values(Names())); len(slices.Compact(names)) != len(families) {
		t.Errorf("a name is there twice in %v", Names())
	}

	for _, name := range Names() {
		taken := map[string]bool{"": true, "name": true, "family": true, "m": true, "own": true}
		for _, key := range Keys(name, MaxM) {
			if taken[key.Name] || key.Help == "" {
				t.Errorf("%s: the key %q is taken, or has no help", name, key.Name)
			}
			taken[key.Name] = true

			lacksLimits := key.Kind == IntegerKey && key.Least >= key.Most || key.Kind == WordKey && len(key.Words) == 0
			if lacksLimits {
				t.Errorf("%s: the key %q has no limits", name, key.Name)
			}
		}
	}
}

func TestEveryFamilySurvivesWildSettings(t *testing.T) {
	wild := []int{math.MinInt, -1, 1 << 30, math.MaxInt}
	for _, name := range Names() {
		for _, key := range Keys(name, 2) {
			for _, number := range wild {
				value := map[any]any{
					IntegerKey:   number,
					ValuesKey:    Values{List: []int{number}},
					WordKey:      "?",
					FunctionKey:  &boolfn.Func{},
					FlagKey:      number > 0,
					StructureKey: json.RawMessage(fmt.Sprintf(`[{"fields": [%d, 4], "frobenius": [1, %[1]d]}]`, number)),
					TextKey:      fmt.Sprintf(`{"linear": %d, "groups": [{"points": [%[1]d], "flips": %[1]d}]}`, number),
				}[key.Kind]
				space := usualSpace(name, 2)
				if err := space.Set(key.Name, value); err != nil {
					t.Fatal(err)
				}

				var err error
				words := panicOf(func() { _, err = space.Frames(t.Context()) })
				_, named := errors.AsType[*SpecError](err)
				if words != "" || err != nil && !named {
					t.Errorf("%s with %s = %v: panic %q, error %v", name, key.Name, value, words, err)
				}
			}
		}
	}
}

func TestEveryFamilyNamesTheSameFramesEachTime(t *testing.T) {
	for _, name := range Names() {
		space := usualSpace(name, 4)
		list := must(space.List(t.Context(), nil))
		if !slices.Equal(list.Specs(), must(space.Frames(t.Context()))) {
			t.Errorf("%s: the frames differ the second time", name)
		}

		for i, spec := range list.Specs() {
			if slices.Index(list.Specs(), spec) != i {
				t.Errorf("%+v is there twice", spec)
			}
			if !slices.Equal(must(list.Groups(i)), must(list.Tables().NewFrame(spec)).Groups()) {
				t.Errorf("%+v: its groups differ when it is built from its name", spec)
			}
		}
	}
}

func TestEveryFrameHasANameThatCanBeStored(t *testing.T) {
	eachFrame(t, func(t *testing.T, f *Frame, _ *rand.Rand) {
		var stored Spec
		err := json.Unmarshal(must(json.MarshalIndent(f.Spec(), "", " ")), &stored)
		if err != nil || stored != f.Spec() || stored.Words() == "" {
			t.Errorf("%+v reads back as %+v, in words %q (%v)", f.Spec(), stored, stored.Words(), err)
		}

		stored.Own = `{"unheard-of":1}`
		if _, err := f.Tables().NewFrame(stored); err == nil {
			t.Errorf("%+v is accepted", stored)
		}
	})
}

func TestEveryFrameHasDisjointGroupsOfOneValue(t *testing.T) {
	eachFrame(t, func(t *testing.T, f *Frame, _ *rand.Rand) {
		layout := f.inner.Layout()
		seen := map[uint32]bool{}
		for g, group := range f.Groups() {
			inputs := layout.Inputs[g]
			if len(inputs) != group.Size*group.Orbit || group.Flips > group.Size {
				t.Fatalf("%+v: the group %+v has %d inputs", f.spec, group, len(inputs))
			}
			for _, x := range inputs {
				if seen[x] || layout.Base.At(x) != layout.Base.At(inputs[0]) {
					t.Fatalf("%+v: input %d is there twice, or has another value than its group", f.spec, x)
				}
				seen[x] = true
			}
		}
	})
}

func TestEveryMemberHasWhatItsFramePromises(t *testing.T) {
	eachFrame(t, func(t *testing.T, f *Frame, rng *rand.Rand) {
		for _, c := range []Choice{f.First(), f.Start(rng), f.Random(rng), f.Random(rng)} {
			if err := f.Check(c); err != nil {
				t.Fatalf("%+v: %v", f.spec, err)
			}
			if err := checkPromises(f, c); err != nil {
				t.Errorf("%+v: the member %v %v", f.spec, c, err)
			}
		}
	})
}

func checkPromises(f *Frame, c Choice) error {
	member := f.Func(c)
	// A frame that is balanced last promises balance only where the spectrum has a zero.
	isExcused := f.inner.Last.Balances && !slices.Contains(member.Walsh(), 0)
	if member.N() != 2*f.spec.M || !member.Balanced() && !isExcused {
		return fmt.Errorf("has %d variables and weight %d", member.N(), member.Weight())
	}
	if proof := f.Certificate(); proof != nil && (!proof.Proves(member) || immunityOf(member) != f.spec.M) {
		return errors.New("does not have the frame's certificate")
	}
	if ceiling, ok := f.Ceiling(); ok && member.Nonlinearity() > ceiling {
		return fmt.Errorf("is above the ceiling %d", ceiling)
	}

	if rows := f.Rows(c); rows != nil {
		highest := slices.MaxFunc(rows, func(a, b Row) int { return a.Peak - b.Peak })
		if peak, _ := member.Walsh().Peak(); highest.Peak != peak {
			return fmt.Errorf("has the peak %d, and its rows have %d", peak, highest.Peak)
		}
	}
	return nil
}

func TestAnEvaluatorFollowsEveryFrame(t *testing.T) {
	eachFrame(t, func(t *testing.T, f *Frame, rng *rand.Rand) {
		e := NewEvaluator(f, f.Start(rng), Good())
		for range 20 {
			e.Apply(e.RandomMove(rng))

			c := e.Choice()
			if f.Check(c) != nil || e.Nonlinearity() != f.Func(c).Nonlinearity() {
				t.Fatalf("%+v: the evaluator has lost its member", f.spec)
			}
		}
	})
}

func TestEveryFamilyThatCanBeCoveredKnowsWhenItIs(t *testing.T) {
	const m = 4
	for _, family := range families {
		if family.Classes == nil {
			list := must(usualSpace(family.Name, m).List(t.Context(), nil))
			_, err := Optimum(t.Context(), family.Name, m, Good(), 0)
			if list.WholeFamily() || !errors.Is(err, ErrNotEnumerable) {
				t.Errorf("%s has no classes, and yet it is covered or enumerated (%v)", family.Name, err)
			}
			continue
		}

		whole := listOf(family, family.Classes(2*m))
		if !whole.WholeFamily() || NewList(whole.Specs()[1:]).WholeFamily() {
			t.Errorf("%s: it takes all its classes to cover it, and no more", family.Name)
		}
	}

	eachFrame(t, func(t *testing.T, f *Frame, _ *rand.Rand) {
		if f.family.Classes == nil {
			return
		}
		class := specOf(f.family, f.family.ClassOf(f.named))
		if !slices.Contains(listOf(f.family, f.family.Classes(f.named.N)).Specs(), class) {
			t.Errorf("%+v is of the class %+v, which is not listed", f.spec, class)
		}
	})
}

package custom

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/construct"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/guard"
	"polarsearch/core/internal/search/setting"
)

// spaceOn returns a search for good functions on a base. free may be nil.
func spaceOn(base, free *boolfn.Func, settings setting.Map) frame.Space {
	s := frame.Space{N: base.N(), Map: settings, Tables: map[string]*frame.Table{}}
	s.Kinds = guard.Widest(slices.Concat(guard.FAAKinds(s.N), guard.ImmunityKinds(s.N)))
	for key, f := range map[string]*boolfn.Func{"base": base, "free": free} {
		if f != nil {
			table := frame.NewTable(f)
			s.Map = s.Plus(key, table.Name)
			s.Tables[table.Name] = table
		}
	}
	return s
}

// innerProduct is a bent function of 6 variables and of the weight 28.
func innerProduct() *boolfn.Func {
	anf := boolfn.New(6)
	for _, monomial := range []uint32{0b001001, 0b010010, 0b100100} {
		anf.Flip(monomial)
	}
	return anf.ANF()
}

func listed(values ...int) setting.Values { return setting.Values{List: values} }

func TestEveryMemberIsBalancedAndChangesTFreeInputs(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	free := boolfn.New(6).Complement()
	free.Flip(5)
	free.Flip(9)

	space := spaceOn(innerProduct(), free, setting.Map{"linear": setting.Values{Free: true}})
	specs, err := frames(t.Context(), space, func(float64) {})
	if err != nil {
		t.Fatal(err)
	}
	for _, spec := range specs {
		f, err := Family.Build(spec)
		if err != nil {
			t.Fatal(err)
		}
		points := f.Random(rng)
		changed := f.Changed(points)
		touchesFixed := slices.Contains(changed, 5) || slices.Contains(changed, 9)
		if !f.Func(points).Balanced() || len(changed) != spec.Int("t") || touchesFixed {
			t.Errorf("%v: a member changes %v", spec.Map, changed)
		}
	}
}

func TestSettingsThatCannotWorkAreRefusedUnderTheirKey(t *testing.T) {
	carletFeng, _ := construct.CarletFengN(6, 1)
	oneInput := boolfn.New(6)
	oneInput.Flip(0)

	for _, c := range []struct {
		base, free *boolfn.Func
		settings   setting.Map
		key, words string
	}{
		{base: innerProduct(), settings: setting.Map{"t": listed(5)}, key: "t", words: "cannot balance the base"},
		{base: innerProduct(), settings: setting.Map{"t": listed(4)}, key: "t", words: "too few changes"},
		{base: innerProduct(), free: oneInput, key: "free", words: "too few inputs are free"},
		{base: carletFeng, settings: setting.Map{"t": listed(0)}, key: "t", words: "nothing to search"},
		{base: carletFeng, settings: setting.Map{"set": listed(1)}, key: "set", words: "without a symmetry"},
		{base: carletFeng, settings: setting.Map{"linear": listed(64)}, key: "linear", words: "out of range"},
		{base: carletFeng, settings: setting.Map{"symmetry": 4}, key: "symmetry", words: "use a divisor of 6"},
		{base: carletFeng, settings: setting.Map{"symmetry": 2}, key: "symmetry", words: "does not keep the base"},
	} {
		_, err := frames(t.Context(), spaceOn(c.base, c.free, c.settings), func(float64) {})
		bad, ok := errors.AsType[*setting.Error](err)
		if !ok || bad.Key != c.key || !strings.Contains(bad.Cause, c.words) {
			t.Errorf("%v: got %v, want %s: … %s", c.settings, err, c.key, c.words)
		}
	}
}

func TestAShareTakesTheLargestOrbitsThatAddUp(t *testing.T) {
	// GF(64) has 9 orbits of size 6 under squaring, 2 of size 3, 1 of size 2 and 2 of size 1.
	space := spaceOn(boolfn.New(6), nil, nil)
	zero, err := newBase(frame.Spec{N: 6, Map: space.Map, Tables: space.Tables})
	if err != nil {
		t.Fatal(err)
	}
	o, err := newOrbits(zero, 6)
	if err != nil {
		t.Fatal(err)
	}

	for inputs, want := range map[int]share{
		0:  {},
		11: {6: 1, 3: 1, 2: 1},
		16: {6: 2, 3: 1, 1: 1},
		64: {6: 9, 3: 2, 2: 1, 1: 2},
	} {
		if got, ok := o.share(0, inputs); !ok || got != want {
			t.Errorf("%d inputs: got %v, %v; want %v", inputs, got, ok, want)
		}
	}
	if _, ok := o.share(0, 65); ok {
		t.Error("there is a share of more inputs than there are")
	}
	if _, ok := o.share(1, 1); ok {
		t.Error("there is a share of inputs at which the zero function is 1")
	}
}

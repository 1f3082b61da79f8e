package immunity

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/testkit/panics"
	"polarsearch/internal/slow"
)

// sample returns a good function of six variables, whose algebraic immunity is 3.
func sample(t *testing.T) *boolfn.Func {
	t.Helper()
	f, err := boolfn.ParseHex("137db4a2a89d7a92")
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// A call has the arguments that any function of this package takes.
type call struct {
	ctx      context.Context
	f        *boolfn.Func
	e, d, ai int
}

// entries holds every exported function that has an error result.
var entries = map[string]func(c call) error{
	"Algebraic": func(c call) error {
		_, _, err := Algebraic(c.ctx, c.f, Options{})
		return err
	},
	"Annihilator": func(c call) error {
		_, err := Annihilator(c.ctx, c.f, c.d, Options{})
		return err
	},
	"Multiplier": func(c call) error {
		_, err := Multiplier(c.ctx, c.f, c.e, c.d, Options{})
		return err
	},
	"Multipliers": func(c call) error {
		_, err := Multipliers(c.ctx, c.f, c.e, c.d, Options{})
		return err
	},
	"Check":    func(c call) error { return NewProfile(c.f, c.ai).Check(c.ctx, 2, Options{}) },
	"Complete": func(c call) error { return NewProfile(c.f, c.ai).Complete(c.ctx, 2, Options{}) },
	"FastImmunity": func(c call) error {
		_, err := NewProfile(c.f, c.ai).FastImmunity(c.ctx, Options{})
		return err
	},
}

func TestBadArgumentsGiveErrors(t *testing.T) {
	const (
		profile = "Check Complete FastImmunity"
		all     = "Algebraic Annihilator Multiplier Multipliers " + profile
	)
	ctx := t.Context()
	f := sample(t)
	overfull := boolfn.New(3)
	overfull.Words()[0] = 1 << 8

	for _, c := range []struct {
		entries string
		call    call
		want    string
	}{
		{all, call{ctx: ctx}, "the function is nil"},
		{all, call{ctx: ctx, f: new(boolfn.Func)}, "the function is nil or zero"},
		{all, call{ctx: ctx, f: overfull}, "bits past 2^3"},
		{all, call{f: f}, "the context is nil"},
		{"Annihilator Multiplier Multipliers", call{ctx: ctx, f: f, e: 3, d: -2}, "d = -2"},
		{"Annihilator Multiplier Multipliers", call{ctx: ctx, f: f, d: math.MinInt}, "is no degree"},
		{"Multiplier Multipliers", call{ctx: ctx, f: f, e: math.MinInt}, "is no degree"},
		{profile, call{ctx: ctx, f: f, ai: 4}, "at most 3, not 4"},
		{profile, call{ctx: ctx, f: f, ai: math.MaxInt}, "at most 3"},
		{profile, call{ctx: ctx, f: boolfn.New(6), ai: 1}, "at most 0, not 1"},
		{"FastImmunity", call{ctx: ctx, f: f, ai: 1}, "is above 1"},
		{"FastImmunity", call{ctx: ctx, f: f, ai: -5}, "is above 0"},
	} {
		for name := range strings.FieldsSeq(c.entries) {
			var err error
			crash := panics.Message(func() { err = entries[name](c.call) })
			if err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s: got error %v and panic %q, want an error with %q", name, err, crash, c.want)
			}
		}
	}
}

func TestADegreeAboveNMeansN(t *testing.T) {
	f := sample(t)
	answers := func(bound int) string {
		annihilator, err := Annihilator(t.Context(), f, bound, Options{})
		if err != nil {
			t.Fatal(err)
		}
		multiplier, err := Multiplier(t.Context(), f, bound, 2, Options{})
		if err != nil {
			t.Fatal(err)
		}
		basis, err := Multipliers(t.Context(), f, bound, bound, Options{})
		if err != nil {
			t.Fatal(err)
		}
		return fmt.Sprint(annihilator, multiplier, len(basis))
	}

	want := answers(f.N())
	for _, bound := range []int{7, 1000, math.MaxInt} {
		if got := answers(bound); got != want {
			t.Errorf("the bound %d gives %s, want %s", bound, got, want)
		}
	}
}

func TestNoNonzeroFunctionHasDegreeMinusOne(t *testing.T) {
	g, err := Annihilator(t.Context(), boolfn.New(4), -1, Options{})
	if g != nil || err != nil {
		t.Errorf("got %v and %v, want neither a function nor an error", g, err)
	}
}

func TestAnyNumberOfWorkersGivesTheAnswer(t *testing.T) {
	slow.Test(t)
	f := randomOfDegree(rand.New(rand.NewPCG(5, 5)), 16, 16)
	options := Options{Workers: math.MaxInt / 2, MaxMemory: math.MaxInt64}
	g, err := Multiplier(t.Context(), f, 7, 7, options)
	if g != nil || err != nil {
		t.Errorf("found a witness: %t, with error %v; want neither", g != nil, err)
	}
}

func TestWhatIsNoFunctionIsNotShownGood(t *testing.T) {
	for name, shown := range map[string]func() bool{
		"Good of the zero Profile": func() bool {
			good, known := new(Profile).Good()
			return good || known
		},
		"Good with an impossible immunity": func() bool {
			good, known := NewProfile(sample(t), 6).Good()
			return good || known
		},
		"Proves": func() bool { return Certificate{Subgroup: 1, Generator: 1}.Proves(nil) },
		"FindCertificate": func() bool {
			_, found := FindCertificate(nil)
			return found
		},
	} {
		var got bool
		crash := panics.Message(func() { got = shown() })
		if got || crash != "" {
			t.Errorf("%s: got %t and panic %q, want false", name, got, crash)
		}
	}
}

func TestOptimalRoundsUpEverywhere(t *testing.T) {
	for n, want := range map[int]int{-2: -1, 0: 0, 7: 4, 8: 4, math.MaxInt: math.MaxInt/2 + 1} {
		if got := Optimal(n); got != want {
			t.Errorf("Optimal(%d) = %d, want %d", n, got, want)
		}
	}
}

func TestABrokenPreconditionPanicsWithItsCause(t *testing.T) {
	for _, c := range []struct {
		name string
		call func()
		want string
	}{
		{"Bounds(0)", func() { NewProfile(sample(t), 3).Bounds(0) }, "e = 0 is not in 1..2"},
		{"Bounds(3)", func() { NewProfile(sample(t), 3).Bounds(3) }, "e = 3 is not in 1..2"},
		{"Runs(-1, 1)", func() { Runs(-1, 1) }, "n = -1"},
		{"Runs(29, 1)", func() { Runs(29, 1) }, "n = 29"},
		{"Runs(4, 0)", func() { Runs(4, 0) }, "no subgroup of order 0"},
		{"Runs(4, 4)", func() { Runs(4, 4) }, "no subgroup of order 4"},
	} {
		if got := panics.Message(c.call); !strings.Contains(got, c.want) {
			t.Errorf("%s: the panic is %q, want %q in it", c.name, got, c.want)
		}
	}
}

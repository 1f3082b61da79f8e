package construct_test

import (
	"testing"

	"polarsearch/core/construct"
	"polarsearch/core/field"
	"polarsearch/core/immunity"
	"polarsearch/internal/slow"
)

func TestCarletFengAtOddN(t *testing.T) {
	cases := []struct{ n, withAlpha, best int }{
		{n: 5, withAlpha: 10, best: 10},
		{n: 7, withAlpha: 54, best: 54},
		{n: 9, withAlpha: 232, best: 236},
		{n: 11, withAlpha: 980, best: 986},
		{n: 13, withAlpha: 3988, best: 4022},
		{n: 15, withAlpha: 16182, best: 16242},
		{n: 17, withAlpha: 65210, best: 65250},
		{n: 19, withAlpha: 261428, best: 261592},
	}
	const firstSlowN = 19
	for _, c := range cases {
		if c.n == firstSlowN {
			slow.Test(t)
		}
		generator, claimed, all, err := construct.BestCarletFengN(t.Context(), c.n)
		if err != nil || claimed != c.best || !all {
			t.Fatalf("n = %d: the best has %d, of all: %v, with the error %v", c.n, claimed, all, err)
		}

		for _, member := range [][2]int{{1, c.withAlpha}, {generator, c.best}} {
			f, err := construct.CarletFengN(c.n, member[0])
			if err != nil {
				t.Fatal(err)
			}
			proved := immunity.Certificate{Subgroup: 1, Generator: member[0]}.Proves(f)
			if f.Nonlinearity() != member[1] || !f.Balanced() || !proved {
				t.Errorf("n = %d, α^%d: nonlinearity %d, weight %d, proved: %v",
					c.n, member[0], f.Nonlinearity(), f.Weight(), proved)
			}
		}
	}
}

func TestCarletFengRefusesASizeOutOfRange(t *testing.T) {
	for _, n := range []int{-1, 3, 25} {
		if _, err := construct.CarletFengN(n, 1); err == nil {
			t.Errorf("n = %d is built", n)
		}
		if _, _, _, err := construct.BestCarletFengN(t.Context(), n); err == nil {
			t.Errorf("n = %d is ranked", n)
		}
	}
}

func TestPattersonWiedemann(t *testing.T) {
	f := construct.PattersonWiedemann()
	ai, _, err := immunity.Algebraic(t.Context(), f, immunity.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if f.Nonlinearity() != 16276 || f.Weight() != 16492 || f.Degree() != 9 || ai != 6 {
		t.Errorf("nonlinearity %d, weight %d, degree %d, immunity %d", f.Nonlinearity(), f.Weight(), f.Degree(), ai)
	}

	k := field.New(f.N())
	for i, x := range k.Powers(1, k.Exp(1), k.Order()) {
		if f.At(x) != f.At(k.Exp(2*i%151)) {
			t.Fatalf("the value at α^%d is not that of its orbit", i)
		}
	}

	f.Flip(0)
	if construct.PattersonWiedemann().At(0) != 0 {
		t.Error("a caller's change reaches the next caller")
	}
}

package family

import (
	"context"
	"errors"
	"testing"
)

func polarList(t *testing.T, m int, generators ...int) *List {
	return must(Space{Family: Polar, M: m, Generator: Values{List: generators}}.List(t.Context(), nil))
}

func TestAListsCeilingIsThatOfItsBestFrame(t *testing.T) {
	for _, c := range []struct {
		list *List
		want int
	}{
		{polarList(t, 7), 8076},
		{polarList(t, 7, 1), 8036},
		{NewList([]Spec{{Family: Polar, M: 7, Generator: 0}, {Family: Polar, M: 7, Generator: 1}}), 8036},
		{must(Space{Family: Bent, M: 3}.List(t.Context(), nil)), 0},
		{NewList(nil), 0},
	} {
		if got, ok := c.list.Ceiling(); got != c.want || ok != (c.want > 0) {
			t.Errorf("%v: the ceiling is %d, %v; want %d", c.list.Specs(), got, ok, c.want)
		}
	}
}

func TestAnyGeneratorOfEachClassCoversPolar(t *testing.T) {
	// At m = 4 the classes are {1, 2, 4, 8} and {7, 14, 13, 11}.
	if !polarList(t, 4, 8, -1).WholeFamily() || polarList(t, 4, 1, 2, 4).WholeFamily() {
		t.Error("the generators 8 and −1 cover the family, and 1, 2 and 4 do not")
	}
}

func TestOptimum(t *testing.T) {
	for floor, want := range map[int]int{0: 112, 112: 112, 116: 116} {
		if got := must(Optimum(t.Context(), Polar, 4, Good(), floor)); got != want {
			t.Errorf("from %d: got %d, want %d", floor, got, want)
		}
	}
	if _, err := Optimum(t.Context(), Polar, 6, Good(), 0); !errors.Is(err, ErrNotEnumerable) {
		t.Errorf("at m = 6 the error is %v", err)
	}

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Optimum(ctx, Polar, 4, Good(), 0); !errors.Is(err, context.Canceled) {
		t.Errorf("once cancelled the error is %v", err)
	}
}

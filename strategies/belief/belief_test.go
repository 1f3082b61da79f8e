package belief

import (
	"slices"
	"strings"
	"testing"

	"polarsearch/core/family"
	"polarsearch/plugins/strategytest"
)

func TestItKeepsTheContract(t *testing.T) {
	if err := strategytest.Check(t.Context(), Strategy); err != nil {
		t.Error(err)
	}
}

func TestResiliencyIsRefused(t *testing.T) {
	space := family.Space{Family: family.Bent, M: 4, Require: new(family.GoodResilient())}
	_, err := strategytest.Run(t.Context(), Strategy, strategytest.Options{Space: space})
	if err == nil || !strings.Contains(err.Error(), "members that are resilient without being steered") {
		t.Errorf("got the error %v", err)
	}
}

func TestAnImpossibleAimIsRefused(t *testing.T) {
	space := family.Space{Family: family.Bent, M: 5}
	for aim, want := range map[int]string{491: "use an even number", 498: "no function", 5000: "no function"} {
		options := strategytest.Options{Space: space, Params: map[string]any{"aim": aim}}
		_, err := strategytest.Run(t.Context(), Strategy, options)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("aim %d: got the error %v", aim, err)
		}
	}
}

func TestTheAimFollowsTheResults(t *testing.T) {
	for _, c := range []struct {
		aim, reached, want int
		failed             bool
	}{
		{aim: 100, reached: 104, failed: true, want: 98},
		{aim: 100, reached: 90, failed: true, want: 98},
		{aim: 100, reached: 104, want: 106},
		{aim: 100, reached: 100, want: 102},
		{aim: 100, reached: 98, want: 100},
		{aim: 100, reached: 96, want: 98},
		{aim: 100, reached: 80, want: 98},
	} {
		if got := nextAim(c.aim, c.reached, c.failed); got != c.want {
			t.Errorf("%+v: got %d", c, got)
		}
	}
}

func TestTheBestFindsAreKeptOnce(t *testing.T) {
	var finds []find
	for _, point := range []int{3, 9, 3, 1, 7, 9, 5, 8, 2, 4} {
		finds = keep(finds, find{points: family.Choice{{point}}, nonlinearity: point})
	}

	var got []int
	for _, f := range finds {
		got = append(got, f.nonlinearity)
	}
	if want := []int{9, 8, 7, 5, 4, 3}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

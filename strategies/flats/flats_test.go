package flats

import (
	"strings"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/construct"
	"polarsearch/core/family"
	"polarsearch/internal/slow"
	"polarsearch/plugins/strategytest"
)

func custom(base *boolfn.Func, linear int, t ...int) family.Space {
	return family.Space{
		Family: family.Custom,
		N:      base.N(),
		Base:   base,
		Linear: family.Values{List: []int{linear}},
		T:      family.Values{List: t},
	}
}

// cheaply leaves out the requirements whose obstructions take long to work out.
func cheaply(s family.Space) family.Space {
	s.Require = &family.Requirements{}
	return s
}

func TestItKeepsTheContract(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	if err := strategytest.Check(t.Context(), Strategy); err != nil {
		t.Error(err)
	}
}

func TestItReachesAResilientFunction(t *testing.T) {
	t.Parallel()
	space := cheaply(custom(construct.PattersonWiedemannRebased(), 0, 152))
	if err := space.Require.SetLevel("resiliency", 1); err != nil {
		t.Fatal(err)
	}

	pieces := map[string]any{"dim4": 2, "dim3": 17, "dim2": 1}
	options := strategytest.Options{Space: space, Seed: 1, Steps: 150, Params: pieces}
	f, err := strategytest.Run(t.Context(), Strategy, options)
	if err != nil {
		t.Fatal(err)
	}
	if !f.IsResilient() || f.Nonlinearity() != 16256 {
		t.Errorf("resilient: %v, nonlinearity %d; want true and 16256", f.IsResilient(), f.Nonlinearity())
	}
}

func TestItSaysWhyThePiecesDoNotFit(t *testing.T) {
	pw := construct.PattersonWiedemann()
	symmetric := family.Space{Family: family.Custom, N: 15, Base: pw, Symmetry: 15, T: family.Values{List: []int{126}}}

	cases := []struct {
		space  family.Space
		pieces map[string]any
		want   string
	}{
		{space: symmetric, want: "and so no symmetry"},
		{space: custom(pw, 119, 156), pieces: map[string]any{"clique": 17}, want: "at most 16 independent vertices"},
		{space: custom(pw, 119, 156), pieces: map[string]any{"dim4": 10}, want: "they take 157 changes and t is 156"},
		{space: custom(pw, 119, 66), pieces: map[string]any{"clique": 12, "dim3": 0}, want: "the clique takes all of t"},
		{space: custom(pw, 119, 150), pieces: map[string]any{"dim4": 10, "dim3": 0}, want: "cannot balance the base"},
	}
	for _, c := range cases {
		_, err := strategytest.Run(t.Context(), Strategy, strategytest.Options{Space: cheaply(c.space), Params: c.pieces})
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q in it", err, c.want)
		}
	}
}

func TestItPassesOverAFrameThatThePiecesDoNotFit(t *testing.T) {
	space := cheaply(custom(construct.PattersonWiedemann(), 18, 20, 140))
	pieces := map[string]any{"dim3": 20}

	f, err := strategytest.Run(t.Context(), Strategy, strategytest.Options{Space: space, Steps: 2, Params: pieces})
	if err != nil {
		t.Fatal(err)
	}
	if !f.Balanced() {
		t.Error("the function is not balanced")
	}
}

// The host checks the parameters of a config, but a program can set the defaults itself.
func TestBadDefaultsGiveAnError(t *testing.T) {
	negative := Strategy
	negative.Defaults.Dim4 = -1

	options := strategytest.Options{Space: cheaply(custom(construct.PattersonWiedemann(), 119, 156))}
	_, err := strategytest.Run(t.Context(), negative, options)
	if err == nil || !strings.Contains(err.Error(), "negative") {
		t.Errorf("got %v, want a refusal of the negative count", err)
	}
}

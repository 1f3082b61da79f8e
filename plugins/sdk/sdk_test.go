package sdk_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"polarsearch/core/family"
	"polarsearch/plugins/sdk"
	"polarsearch/plugins/strategytest"
)

type none = struct{}

func Example() {
	descent := sdk.Strategy[none, none]{
		Name: "descent", Version: "1",
		Round: func(r *sdk.Round, _ none, _ *none) error {
			e := r.Evaluator()
			for r.Step() {
				move := e.RandomMove(r.Rand)
				if e.Price(move) <= 0 && e.Apply(move) {
					r.Offer()
				}
			}
			return nil
		},
	}
	// A plugin's main would call sdk.Serve(descent).
	options := strategytest.Options{Space: family.Space{Family: family.Bent, M: 4}}
	f, err := strategytest.Run(context.Background(), descent, options)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(f.Nonlinearity())
	// Output: 116
}

var small = strategytest.Options{Space: family.Space{Family: family.Polar, M: 4}, Rounds: 3, Steps: 10}

func TestParametersStateAndBudgetReachTheRound(t *testing.T) {
	type params struct {
		Count int `param:"how_many" min:"1" max:"9"`
		Heat  float64
		Fast  bool
		Mode  string
	}
	var seen []string
	s := sdk.Strategy[params, int]{
		Name: "probe", Version: "1", Defaults: params{Count: 2, Mode: "plain"},
		Round: func(r *sdk.Round, p params, steps *int) error {
			for r.Step() {
				*steps++
			}
			seen = append(seen, fmt.Sprint(r.Number, p, *steps, r.Best, len(r.Verdicts)))
			r.OfferMember(family.Candidate{Points: r.Frame(0).First()}, 112)
			return nil
		},
	}
	o := small
	o.Params = map[string]any{"how_many": 7, "heat": 2, "fast": true}
	if _, err := strategytest.Run(t.Context(), s, o); err != nil {
		t.Fatal(err)
	}
	want := "1 {7 2 true plain} 10 0 0; 2 {7 2 true plain} 20 112 1; 3 {7 2 true plain} 30 112 0"
	if got := strings.Join(seen, "; "); got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
	o.Params = map[string]any{"how_many": 10}
	if _, err := strategytest.Run(t.Context(), s, o); err == nil || !strings.Contains(err.Error(), "from 1 up to 9") {
		t.Errorf("got %v", err)
	}
}

func TestAuthorsMistakesAreNamed(t *testing.T) {
	type hidden struct{ Count, total int }
	panics := func(*sdk.Round, none, *none) error { panic("oops") }
	offersNoMember := func(r *sdk.Round, _ none, _ *none) error {
		r.OfferMember(family.Candidate{Points: family.Choice{{99}}}, 112)
		return nil
	}
	mistakes := map[string]sdk.Plugin{
		"panic: oops":       sdk.Strategy[none, none]{Name: "a", Version: "1", Round: panics},
		"is not exported":   sdk.Strategy[hidden, none]{Name: "a", Version: "1", Defaults: hidden{total: 1}},
		"use int, float64":  sdk.Strategy[struct{ List []int }, none]{Name: "a", Version: "1"},
		"no name or no ver": sdk.Strategy[none, none]{},
		"field total":       sdk.Strategy[none, []hidden]{Name: "a", Version: "1"},
		"must have 9":       sdk.Strategy[none, none]{Name: "a", Version: "1", Round: offersNoMember},
	}
	for want, p := range mistakes {
		if _, err := strategytest.Run(t.Context(), p, small); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q in it", err, want)
		}
	}
}

func TestCancellationEndsTheRound(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	steps := 0
	s := sdk.Strategy[none, none]{Name: "a", Version: "1", Round: func(r *sdk.Round, _ none, _ *none) error {
		for r.Step() {
			steps++
			cancel()
		}
		return nil
	}}
	o := small
	o.Steps = 1e9
	if _, err := strategytest.Run(ctx, s, o); err == nil || steps > 256 {
		t.Errorf("%d steps, error %v", steps, err)
	}
}

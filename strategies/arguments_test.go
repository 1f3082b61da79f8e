package strategies_test

import (
	"context"
	"strings"
	"testing"
	"time"

	"polarsearch/core/family"
	"polarsearch/plugins/sdk"
	"polarsearch/plugins/strategytest"
	"polarsearch/strategies/annealing"
	"polarsearch/strategies/exhaustive"
	"polarsearch/strategies/kloosterman"
	"polarsearch/strategies/random"
	"polarsearch/strategies/tabu"
)

var smallPolar = strategytest.Options{Space: family.Space{Family: family.Polar, M: 3}, Steps: 1000}

// callDirectly calls a strategy's functions as another strategy may, but with what is missing.
func callDirectly[P, S any](t *testing.T, s sdk.Strategy[P, S]) {
	t.Run(s.Name, func(t *testing.T) {
		for _, r := range []*sdk.Round{nil, {}} {
			if err := s.Round(r, s.Defaults, new(S)); err == nil {
				t.Errorf("Round accepts %v", r)
			}
		}
		if s.Plan != nil {
			if _, err := s.Plan(nil, s.Defaults); err == nil {
				t.Error("Plan accepts a nil task")
			}
		}

		stateless := s
		stateless.Round = func(r *sdk.Round, params P, _ *S) error { return s.Round(r, params, nil) }
		if _, err := strategytest.Run(t.Context(), stateless, smallPolar); err != nil {
			t.Errorf("with a nil state: %v", err)
		}
	})
}

func TestMissingArgumentsDoNotPanic(t *testing.T) {
	callDirectly(t, annealing.Strategy)
	callDirectly(t, exhaustive.Strategy)
	callDirectly(t, kloosterman.Strategy)
	callDirectly(t, random.Strategy)
	callDirectly(t, tabu.Strategy)
}

// The host checks the parameters of a config, but a program can set the defaults itself.
func TestBadDefaultsGiveErrors(t *testing.T) {
	noBatch := tabu.Strategy
	noBatch.Defaults.Batch = 0
	negativeTenure := tabu.Strategy
	negativeTenure.Defaults.Tenure = -1
	noPatience := kloosterman.Strategy
	noPatience.Defaults.Patience = 0

	// Without its check, the last of these would never spend a step.
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	cases := map[string]sdk.Plugin{"batch is 0": noBatch, "tenure is -1": negativeTenure, "patience is 0": noPatience}
	for want, p := range cases {
		if _, err := strategytest.Run(ctx, p, smallPolar); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q in it", err, want)
		}
	}
}

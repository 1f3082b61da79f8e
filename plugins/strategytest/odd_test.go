package strategytest_test

import (
	"errors"
	"strings"
	"testing"

	"polarsearch/plugins/sdk"
	"polarsearch/plugins/strategytest"
)

func TestCheckFindsAStrategyThatFailsOnlyAtOddN(t *testing.T) {
	evenOnly := sdk.Strategy[struct{}, struct{}]{
		Name:    "even-only",
		Version: "1",
		Round: func(r *sdk.Round, _ struct{}, _ *struct{}) error {
			if r.N != 2*r.M {
				return errors.New("it takes n for 2m")
			}
			for r.Step() {
				r.Restart()
				r.Offer()
			}
			return nil
		},
		Plan: func(*sdk.Task, struct{}) (int64, error) { return 20, nil },
	}

	err := strategytest.Check(t.Context(), evenOnly)
	if err == nil || !strings.Contains(err.Error(), "on band at n = 9") {
		t.Errorf("the error is %v", err)
	}
}

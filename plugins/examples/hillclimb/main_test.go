package main

import (
	"testing"

	"polarsearch/core/family"
	"polarsearch/plugins/strategytest"
)

// Both tests run the strategy in this process, so breakpoints work.

func TestKeepsTheContract(t *testing.T) {
	if err := strategytest.Check(t.Context(), strategy); err != nil {
		t.Fatal(err)
	}
}

func TestBeatsConstruction2(t *testing.T) {
	f, err := strategytest.Run(t.Context(), strategy, strategytest.Options{
		Space: family.Space{Family: family.Polar, M: 5}, Seed: 1, Rounds: 3,
	})
	if err != nil {
		t.Fatal(err)
	}
	if f.Nonlinearity() <= 476 {
		t.Errorf("nonlinearity %d, and Construction 2 has 476", f.Nonlinearity())
	}
}

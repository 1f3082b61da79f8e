package main

import (
	"fmt"
	"path/filepath"
	"testing"

	"polarsearch/internal/slow"
)

func TestEverySeedGetsPastItsRefusals(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	config := filepath.Join(root, "host/cmd/search/testdata/cases/refused-floor.toml")

	for seed := 1; seed <= 24; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			best := newDesk(t).search("--config", config, "--seed", fmt.Sprint(seed)).Best
			isGood := best.Good != nil && *best.Good
			if *best.Nonlinearity != 116 || !isGood {
				t.Errorf("got %+v", best.Rows())
			}
		})
	}
}

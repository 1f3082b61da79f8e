package sdk_test

import (
	"slices"
	"strings"
	"testing"

	"polarsearch/core/family"
	"polarsearch/plugins/sdk"
	"polarsearch/plugins/strategytest"
)

func needing(needs family.Traits, families ...string) sdk.Strategy[none, none] {
	return sdk.Strategy[none, none]{
		Name: "picky", Version: "1", Needs: needs, Families: families,
		Round: func(*sdk.Round, none, *none) error { return nil },
	}
}

func TestTheFamiliesServedFollowFromTheNeeds(t *testing.T) {
	for _, c := range []struct {
		strategy sdk.Strategy[none, none]
		want     []string
	}{
		{strategy: needing(0)},
		{strategy: needing(family.Unsteered)},
		{strategy: needing(0, "later"), want: []string{"later"}},
		{strategy: needing(family.NearBase), want: []string{"bent", "custom", "blocks"}},
		{strategy: needing(family.SingleInputs, "band", "invariant"), want: []string{"band"}},
	} {
		d, err := c.strategy.Server().Describe(t.Context(), nil)
		if err != nil || !slices.Equal(d.GetFamilies(), c.want) {
			t.Errorf("needing %q, it serves %v (%v); want %v", c.strategy.Needs, d.GetFamilies(), err, c.want)
		}
	}

	_, err := needing(family.FreeCounts|family.AimPays).Server().Describe(t.Context(), nil)
	if err == nil || !strings.Contains(err.Error(), "lessen its Needs") {
		t.Errorf("needs that no family meets give %v", err)
	}
}

func TestATaskWithoutASuitableFrameIsRefused(t *testing.T) {
	options := strategytest.Options{Space: family.Space{Family: family.Bent, M: 4, Symmetry: 2, Keep: 1}}
	_, err := strategytest.Run(t.Context(), needing(family.NearBase|family.SingleInputs), options)
	if err == nil || !strings.HasPrefix(err.Error(), "it needs frames with single inputs for points, and so no symmetry;") {
		t.Errorf("got %v", err)
	}
}

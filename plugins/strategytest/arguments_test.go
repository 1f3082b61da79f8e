package strategytest_test

import (
	"strings"
	"testing"

	"polarsearch/core/family"
	"polarsearch/plugins/protocol"
	"polarsearch/plugins/sdk"
	"polarsearch/plugins/strategytest"
)

type serverless struct{}

func (serverless) Server() protocol.StrategyServer { return nil }

func TestBadArgumentsGiveErrors(t *testing.T) {
	space := family.Space{Family: family.Polar, M: 3}
	run := func(p sdk.Plugin, o strategytest.Options) func() error {
		return func() error {
			_, err := strategytest.Run(t.Context(), p, o)
			return err
		}
	}
	cases := []struct {
		name, want string
		call       func() error
	}{
		{"Run of nil", "plugin is nil", run(nil, strategytest.Options{Space: space})},
		{"Run of a nil pointer", "plugin is nil", run((*sdk.Strategy[none, none])(nil), strategytest.Options{})},
		{"Run with no server", "Server returned nil", run(serverless{}, strategytest.Options{Space: space})},
		{"Run with no space", "cannot search", run(sound, strategytest.Options{})},
		{"negative rounds", "Rounds is -1", run(sound, strategytest.Options{Space: space, Rounds: -1})},
		{"negative steps", "Steps is -1", run(sound, strategytest.Options{Space: space, Steps: -1})},
		{"Check of nil", "plugin is nil", func() error { return strategytest.Check(t.Context(), nil) }},
		{"CheckTarget of nil", "target is nil", func() error {
			findings, _ := strategytest.CheckTarget(t.Context(), nil)
			return findings[0].Err
		}},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			if err := c.call(); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v, want %q in it", err, c.want)
			}
		})
	}
}

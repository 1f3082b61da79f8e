package sdk_test

import (
	"fmt"
	"strings"
	"testing"

	"polarsearch/core/family"
	"polarsearch/plugins/protocol"
	"polarsearch/plugins/sdk"
)

func TestBadRequestsGiveErrors(t *testing.T) {
	task := &protocol.Task{M: 2, Frames: []*protocol.Frame{{Spec: `{"family": "polar", "m": 2, "generator": 1}`}}}
	later := &protocol.Task{Frames: task.Frames, Require: &protocol.Requirements{Others: map[string]int32{"new": 1}}}
	evaluate := func(r *sdk.Round, _ none, _ *none) error {
		r.Evaluator()
		return nil
	}
	cases := []struct {
		want    string
		request *protocol.RoundRequest
		round   func(*sdk.Round, none, *none) error
	}{
		{want: "has no frames", round: evaluate},
		{want: "has no Round function", request: &protocol.RoundRequest{Task: task}},
		{want: "has a requirement that", request: &protocol.RoundRequest{Task: later}, round: evaluate},
		{want: "-1 steps", request: &protocol.RoundRequest{Task: task, Steps: -1}, round: evaluate},
		{want: "walker -1 of 1", request: &protocol.RoundRequest{Task: task, Walker: -1, Walkers: 1}, round: evaluate},
		{want: "walker 0 of -2", request: &protocol.RoundRequest{Task: task, Walkers: -2}, round: evaluate},
		{
			want:    "position is no member",
			request: &protocol.RoundRequest{Task: task, State: []byte(`{"walker": {"at": {"points": [[9]]}}}`)},
			round:   evaluate,
		},
	}
	for _, c := range cases {
		t.Run(c.want, func(t *testing.T) {
			_, err := sdk.Strategy[none, none]{Round: c.round}.Server().Round(t.Context(), c.request)
			if err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v, want %q in it", err, c.want)
			}
		})
	}
}

func TestAZeroRoundHasNoFramesAndNoSteps(t *testing.T) {
	var r sdk.Round
	if r.Frames() != 0 || r.Step() || r.Left() != 0 || r.Context().Err() != nil {
		t.Errorf("it has %d frames and %d steps", r.Frames(), r.Left())
	}
	if got := r.Steps(100); got != new(sdk.Task).Steps(100) {
		t.Errorf("it scales 100 steps to %d, unlike a zero Task", got)
	}
}

func TestBrokenPreconditionsAreNamed(t *testing.T) {
	var r sdk.Round
	calls := map[string]func(){
		"Frame":       func() { r.Frame(0) },
		"Evaluator":   func() { r.Evaluator() },
		"Restart":     func() { r.Restart() },
		"MoveTo":      func() { r.MoveTo(family.Candidate{}) },
		"Offer":       r.Offer,
		"OfferMember": func() { r.OfferMember(family.Candidate{}, 4) },
	}
	for name, call := range calls {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, "not made by the SDK") {
					t.Errorf("got the panic %q", got)
				}
			}()
			call()
		})
	}
}

func TestServeNamesAMissingStrategy(t *testing.T) {
	defer func() {
		if got := fmt.Sprint(recover()); !strings.Contains(got, "no strategy to serve") {
			t.Errorf("got the panic %q", got)
		}
	}()
	sdk.Serve(nil)
}

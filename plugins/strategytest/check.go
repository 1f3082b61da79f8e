package strategytest

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"google.golang.org/protobuf/proto"

	"polarsearch/core/family"
	"polarsearch/plugins/protocol"
	"polarsearch/plugins/sdk"
)

const (
	ruleHandshake  = "handshake and description"
	ruleCandidates = "valid candidates"
	ruleBudget     = "budget kept"
	ruleRepeat     = "same output for the same seed"
	ruleRestart    = "same output after a restart"
)

// A Finding is the outcome of one rule of the contract.
type Finding struct {
	Rule string
	// Err says what broke the rule, and how to mend that.
	Err error
	// Checked is false if the failure of another rule kept this one from being tested in full.
	Checked bool
}

// Check tests a strategy against the contract in this process. A restart cannot
// clear global variables here, as it does in `search plugin check`.
func Check(ctx context.Context, p sdk.Plugin) error {
	findings, _ := CheckTarget(ctx, &local{plugin: p})
	for _, f := range findings {
		if f.Err != nil {
			return fmt.Errorf("%s: %w", f.Rule, f.Err)
		}
	}
	return nil
}

// CheckTarget tests a strategy on a small task of each family
// that it serves, and lists those tasks. It stops at the first rule that fails.
func CheckTarget(ctx context.Context, t Target) (findings []Finding, tasks []string) {
	rules := []string{ruleHandshake, ruleCandidates, ruleBudget, ruleRepeat, ruleRestart}
	err := checkFamilies(ctx, t, &tasks)
	failed, ok := errors.AsType[breach](err)
	if !ok && err != nil {
		failed = breach{ruleCandidates, err}
	}
	for _, rule := range rules {
		f := Finding{Rule: rule, Checked: err == nil || rule == ruleHandshake || rule == failed.rule}
		if rule == failed.rule {
			f.Err = err
		}
		findings = append(findings, f)
	}
	return findings, tasks
}

func checkFamilies(ctx context.Context, t Target, tasks *[]string) error {
	if _, err := describe(ctx, t); err != nil {
		return breach{ruleHandshake, err}
	}
	var refused error
	for _, name := range []string{family.Polar, family.Band, family.Bent} {
		for _, m := range []int{5, 4, 3, 6, 7} {
			err := checkTask(ctx, t, Options{Space: family.Space{Family: name, M: m}, Seed: 1})
			if errors.As(err, new(refusal)) {
				refused = err
				continue
			}
			if *tasks = append(*tasks, fmt.Sprintf("%s at m = %d", name, m)); err != nil {
				return fmt.Errorf("on %s, %w", (*tasks)[len(*tasks)-1], err)
			}
			break
		}
	}
	if len(*tasks) == 0 {
		return breach{ruleHandshake, fmt.Errorf("it refuses every family from m = 3 to 7 (%w); accept a small task, so that it can be tested", refused)}
	}
	return nil
}

// play returns the replies of a walker's first rounds. It calls before ahead of each.
func play(ctx context.Context, t Target, o Options, before func() error) (replies []*protocol.RoundReply, err error) {
	w, err := newWalker(ctx, t, o)
	if err != nil {
		return nil, err
	}
	usual := min(w.request.GetSteps(), 3000)
	for _, steps := range []int64{usual, usual, 1, 7, usual} {
		if w.request.Steps = steps; before != nil {
			if err := before(); err != nil {
				return nil, err
			}
		}
		reply, err := w.round(ctx, t)
		if err != nil {
			return nil, fmt.Errorf("round %d: %w", w.request.GetRound(), err)
		}
		if replies = append(replies, reply); reply.GetExhausted() {
			break
		}
	}
	return replies, nil
}

func checkTask(ctx context.Context, t Target, o Options) error {
	first, err := play(ctx, t, o, nil)
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(first, func(r *protocol.RoundReply) bool { return len(r.GetCandidates()) > 0 }) {
		return errors.New("it sent no candidate in its first rounds; offer the best that each round finds")
	}
	// One process serves many walkers, so another takes turns with this one.
	other := o
	other.Seed++
	neighbour, err := newWalker(ctx, t, other)
	if err != nil {
		return err
	}
	neighbour.request.Steps = 50
	for _, trial := range []struct {
		rule, advice string
		before       func() error
	}{
		{ruleRepeat, "draw all chance from the walker's seed, and use no clock, no order of a map or set, and no variable that outlives the round", func() error {
			reply, err := neighbour.round(ctx, t)
			if reply.GetExhausted() {
				neighbour.request.State = nil
			}
			return err
		}},
		{ruleRestart, "put all that the walker remembers into its state, and keep in the process only caches that it can rebuild", func() error {
			t.Restart()
			return nil
		}},
	} {
		again, err := play(ctx, t, o, trial.before)
		for i := range min(len(first), len(again)) {
			if err == nil && !proto.Equal(first[i], again[i]) {
				err = fmt.Errorf("round %d gave another reply", i+1)
			}
		}
		if err != nil {
			return breach{trial.rule, fmt.Errorf("%w; %s", err, trial.advice)}
		}
	}
	return nil
}

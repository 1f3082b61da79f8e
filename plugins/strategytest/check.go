package strategytest

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"

	"google.golang.org/protobuf/proto"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
	"polarsearch/plugins/protocol"
	"polarsearch/plugins/sdk"
)

// These are the rules of the contract.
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
// that it serves, at an even n and at an odd one, and lists
// those tasks. It stops at the first rule that fails.
func CheckTarget(ctx context.Context, t Target) (findings []Finding, tasks []string) {
	tasks, err := checkFamilies(ctx, t)

	var broken string
	if b, ok := errors.AsType[breach](err); ok {
		broken = b.rule
	} else if err != nil {
		// A call that fails has given no valid candidates.
		broken = ruleCandidates
	}

	for _, rule := range []string{ruleHandshake, ruleCandidates, ruleBudget, ruleRepeat, ruleRestart} {
		// The handshake is tested in full before any other rule, and the others task by task.
		f := Finding{Rule: rule, Checked: err == nil || rule == ruleHandshake}
		if rule == broken {
			f.Checked = true
			f.Err = err
		}
		findings = append(findings, f)
	}
	return findings, tasks
}

// These are the numbers of variables to test at, in the order in which they are offered.
var (
	evenSizes = []int{10, 8, 6, 12, 14}
	oddSizes  = []int{9, 7, 11, 13}
)

// checkFamilies tests the target on each family, at the first even and the first odd size that it accepts.
// It returns the tasks begun.
func checkFamilies(ctx context.Context, t Target) (tasks []string, err error) {
	if _, err := describe(ctx, t); err != nil {
		return nil, breach{rule: ruleHandshake, error: err}
	}

	var evenRefusal error
	for _, sizes := range [][]int{evenSizes, oddSizes} {
		for _, name := range family.NamesAt(sizes[0]) {
			task, err := checkFirstSize(ctx, t, name, sizes)
			if errors.As(err, new(refusal)) {
				if sizes[0]%2 == 0 {
					evenRefusal = err
				}
				continue
			}

			tasks = append(tasks, task)
			if err != nil {
				return tasks, fmt.Errorf("on %s, %w", task, err)
			}
		}
	}

	if len(tasks) == 0 {
		const advice = "accept a small task, so that it can be tested"
		err := fmt.Errorf("it refuses every family from m = 3 to 7 (%w); %s", evenRefusal, advice)
		return nil, breach{rule: ruleHandshake, error: err}
	}
	return tasks, nil
}

// checkFirstSize tests the target at the first of the sizes that it accepts, and names that task.
// If it accepts none, the error is its last refusal.
func checkFirstSize(ctx context.Context, t Target, name string, sizes []int) (task string, err error) {
	for _, n := range sizes {
		err = checkTask(ctx, t, Options{Space: exampleSpace(name, n), Seed: 1})
		if errors.As(err, new(refusal)) {
			continue
		}
		if n%2 == 1 {
			return fmt.Sprintf("%s at n = %d", name, n), err
		}
		return fmt.Sprintf("%s at m = %d", name, n/2), err
	}
	return "", err
}

// exampleSpace returns a family's default space. Where that needs a function, it is the bent function
// x·π(y) for a shuffle π. That has obstructions, and a search near it meets refusals.
// At odd n it is two such functions side by side.
func exampleSpace(name string, n int) family.Space {
	m := n / 2
	rng := rand.New(rand.NewPCG(1, 1))
	base := boolfn.New(n)
	for half := range 1 + n%2 {
		shuffle := rng.Perm(1 << m)
		for y, image := range shuffle {
			for x := range shuffle {
				if bits.OnesCount(uint(x&image))%2 == 1 {
					base.Flip(uint32(half<<(2*m) | y<<m | x))
				}
			}
		}
	}

	// A family passes over the settings that it has no key for.
	space := family.Space{Family: name, N: n, Base: base}
	for _, key := range space.Keys() {
		if key.Kind == family.TextKey {
			// The key is the family's own, and the value is of its kind.
			_ = space.Set(key.Name, exampleFrames(base))
		}
	}
	return space
}

// exampleFrames returns two lines of blocks on a base: one with a number of flips in each group, and one with any.
func exampleFrames(base *boolfn.Func) string {
	const line = `{"base": %q, "groups": [{"points": "zeros", "flips": %v}, {"points": "ones", "flips": %v}]}` + "\n"
	deficit := 1<<(base.N()-1) - base.Weight()
	cleared := 2 * base.N()
	return fmt.Sprintf(line, base.Hex(), deficit+cleared, cleared) + fmt.Sprintf(line, base.Hex(), `"any"`, `"any"`)
}

// checkTask plays a walker's first rounds three times: undisturbed, in turns with another
// walker, and with a restart before each round. All three must give the same replies.
func checkTask(ctx context.Context, t Target, o Options) error {
	first, err := play(ctx, t, o, func() error { return nil })
	if err != nil {
		return err
	}
	hasCandidates := func(r *protocol.RoundReply) bool { return len(r.GetCandidates()) > 0 }
	if !slices.ContainsFunc(first, hasCandidates) {
		return errors.New("it sent no candidate in its first rounds; offer the best that each round finds")
	}

	// One process serves many walkers, so another takes turns with this one.
	other := o
	other.Seed++
	other.Steps = 50
	neighbour, err := newWalker(ctx, t, other)
	if err != nil {
		return err
	}
	takeTurn := func() error {
		reply, err := neighbour.round(ctx, t)
		if reply.GetExhausted() {
			neighbour.request.State = nil
		}
		return err
	}
	if err := replay(ctx, t, o, first, takeTurn); err != nil {
		const advice = "draw all chance from the walker's seed, and use no clock, no order of a map or set, " +
			"and no variable that outlives the round"
		return breach{rule: ruleRepeat, error: fmt.Errorf("%w; %s", err, advice)}
	}

	restart := func() error {
		t.Restart()
		return nil
	}
	if err := replay(ctx, t, o, first, restart); err != nil {
		const advice = "put all that the walker remembers into its state, " +
			"and keep in the process only caches that it can rebuild"
		return breach{rule: ruleRestart, error: fmt.Errorf("%w; %s", err, advice)}
	}
	return nil
}

// play returns the replies of a walker's first rounds. It calls before ahead of each.
func play(ctx context.Context, t Target, o Options, before func() error) ([]*protocol.RoundReply, error) {
	w, err := newWalker(ctx, t, o)
	if err != nil {
		return nil, err
	}

	// The rounds are kept short, and two tiny ones show whether the strategy keeps to its budget.
	usual := min(w.request.GetSteps(), 3000)
	var replies []*protocol.RoundReply
	for _, steps := range []int64{usual, usual, 1, 7, usual} {
		if err := before(); err != nil {
			return nil, err
		}
		w.request.Steps = steps
		reply, err := w.round(ctx, t)
		if err != nil {
			return nil, fmt.Errorf("round %d: %w", w.request.GetRound(), err)
		}
		replies = append(replies, reply)
		if reply.GetExhausted() {
			break
		}
	}
	return replies, nil
}

// replay plays the rounds again, and returns an error unless the replies are the first ones.
func replay(ctx context.Context, t Target, o Options, first []*protocol.RoundReply, before func() error) error {
	again, err := play(ctx, t, o, before)
	if err != nil {
		return err
	}
	// If one list is shorter, its last reply differs from the other's in being exhausted.
	for i := range min(len(first), len(again)) {
		if !proto.Equal(first[i], again[i]) {
			return fmt.Errorf("round %d gave another reply", i+1)
		}
	}
	return nil
}

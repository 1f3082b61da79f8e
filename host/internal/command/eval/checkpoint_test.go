package eval

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
	"polarsearch/host/internal/function/checkpoint/checkpointtest"
	"polarsearch/host/internal/sys/progress"
)

func randomTable(seed uint64, n int) *boolfn.Func {
	rng := rand.New(rand.NewPCG(seed, 1))
	f := boolfn.New(n)
	for i := range f.Words() {
		f.Words()[i] = rng.Uint64()
	}
	return f
}

func TestABatchThatIsStoppedAfterEachEighthEnds(t *testing.T) {
	// The first is evaluated on a share of the cores, and the second on all.
	lines := randomTable(1, 13).Hex() + "\n" + randomTable(2, 15).Hex() + "\n"
	q := Request{Criteria: []string{FAAGood}, Pair: []int{3, 12}, Annihilators: new(4)}

	check := func(ctx context.Context, c immunity.Checkpoint) (string, error) {
		var out strings.Builder
		batch := Batch{
			Options: immunity.Options{Workers: 1, MaxMemory: 1 << 30, Checkpoint: c},
			Deliver: func(r *Result) error { return r.WriteLine(&out) },
		}
		if err := batch.Run(ctx, linesOf(lines).Jobs([]string{StandardInput}, q)); err != nil {
			return "", err
		}
		return out.String(), ctx.Err()
	}
	checkpointtest.Eighths(t, func() checkpointtest.Check { return check })
}

func TestEveryStepOfACheckIsForeseen(t *testing.T) {
	var foreseen, taken []string
	ends := 0
	q := Request{Criteria: []string{FAA}, Pair: []int{2, 3}, Annihilators: new(2)}
	q.Watch = func(stages []progress.Stage) (func(string, float64), func()) {
		for _, stage := range stages {
			foreseen = append(foreseen, stage.Name)
		}
		return func(step string, _ float64) { taken = append(taken, step) }, func() { ends++ }
	}

	in, err := Files{}.Read("../../../../records/n14.hex")
	if err != nil {
		t.Fatal(err)
	}
	evaluated(t, in, q, immunity.Options{Workers: 1})

	// A system with no unknowns reports nothing, and a witness can call for one more system.
	taken = slices.Compact(taken)
	missing := slices.DeleteFunc(slices.Clone(foreseen), func(s string) bool { return slices.Contains(taken, s) })
	extra := slices.DeleteFunc(slices.Clone(taken), func(s string) bool { return slices.Contains(foreseen, s) })
	if len(missing) > 1 || len(extra) > 0 || ends != 1 {
		t.Errorf("it ended %d times, and foresaw\n%q\nfor\n%q", ends, foreseen, taken)
	}
}

func TestAnEarlyFailureSparesTheImmunity(t *testing.T) {
	// Where x0 = x1 = 1 the function is x2, so g = x0·x1 gives a product of degree 3.
	f := randomTable(3, 20)
	for i := range f.Words() {
		f.Words()[i] = f.Words()[i]&0x7777777777777777 | 0x8080808080808080
	}

	var steps []string
	o := immunity.Options{Progress: func(step string, _ float64) { steps = append(steps, step) }}
	r := evaluated(t, Input{Function: f}, Request{Criteria: []string{FAAGood}}, o)
	if r.FAAGood == nil || *r.FAAGood || r.AI != nil || strings.Contains(fmt.Sprint(steps), "annihilators") {
		t.Errorf("got %s after %q", lineOf(t, r), slices.Compact(steps))
	}

	r = evaluated(t, Input{Function: f}, Request{Criteria: []string{FAAGood, AI}}, o)
	if r.AI == nil || *r.AI != 3 {
		t.Errorf("with the immunity asked for, got %s", lineOf(t, r))
	}
}

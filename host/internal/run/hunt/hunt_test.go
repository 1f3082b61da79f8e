package hunt

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"polarsearch/host/internal/run/history"
	"polarsearch/host/internal/run/ledger"
	"polarsearch/host/internal/sys/progress"
	"polarsearch/internal/slow"
	"polarsearch/plugins/sdk"
	"polarsearch/strategies/tabu"
)

// TestMain lets the tests start this program as the built-in strategy tabu.
func TestMain(m *testing.M) {
	if len(os.Args) == 2 && os.Args[1] == "tabu" {
		sdk.Serve(tabu.Strategy)
		return
	}
	os.Exit(m.Run())
}

// drifting is a search whose walkers often come across functions that fail FAA at e = 2.
// With loop_e = 1 only the final check sees that.
func drifting(seed, loopE int) string {
	return fmt.Sprintf(`m = 4
seed = %d
rounds = 20
require.loop_e = %d
family = { name = "bent", symmetry = 4 }
strategy = [{ name = "tabu", steps = 20, walkers = 3 }]
`, seed, loopE)
}

func newSetup(t *testing.T, config string) Setup {
	t.Helper()
	path := filepath.Join(t.TempDir(), "c.toml")
	err := os.WriteFile(path, []byte(config), 0o666)
	if err != nil {
		t.Fatal(err)
	}
	program, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}

	meter := progress.New(io.Discard)
	t.Cleanup(meter.Close)
	return Setup{Config: path, Builtins: Builtins{Names: []string{"tabu"}, Command: []string{program}}, Meter: meter}
}

// finish runs the search that begin or resume opens, and returns its run.
func finish(t *testing.T, open func(context.Context, Setup, string) (*Hunt, error), setup Setup, dir string) *history.Run {
	t.Helper()
	h, err := open(t.Context(), setup, dir)
	if err != nil {
		t.Fatal(err)
	}
	defer h.Close()

	err = h.Search(t.Context(), Options{Workers: 2})
	if err != nil {
		t.Fatal(err)
	}
	return h.Run
}

func TestPuttingChecksOffChangesNoResult(t *testing.T) {
	slow.Test(t)
	refusals := 0
	for _, seed := range []int{3, 7, 8, 13} {
		want := finish(t, Begin, newSetup(t, drifting(seed, 3)), t.TempDir()).Ledger.Best()

		// One run is unbroken, and one is checked after every few rounds.
		setup := newSetup(t, drifting(seed, 1))
		unbroken := finish(t, Begin, setup, t.TempDir())

		dir := t.TempDir()
		setup.Rounds = 2
		broken := finish(t, Begin, setup, dir)
		for _, setup.Rounds = range []int64{7, 20} {
			broken = finish(t, Resume, setup, dir)
		}

		for _, run := range []*history.Run{unbroken, broken} {
			got := run.Ledger.Best()
			if got == nil || got.Key() != want.Key() || !run.Passes(got) || !run.Checkpoint.Finished {
				t.Errorf("seed %d: got %+v, want %+v", seed, got, want)
			}
			refusals += countRefused(run.Ledger)
		}
	}
	if refusals == 0 {
		t.Error("no function was refused, so nothing was tested")
	}
}

func countRefused(l *ledger.Ledger) int {
	refused := 0
	for _, e := range l.Entries() {
		if e.Refused() {
			refused++
		}
	}
	return refused
}

func TestASessionThatIsStoppedAtOnceIsNotRequeued(t *testing.T) {
	h, err := Begin(t.Context(), newSetup(t, drifting(1, 3)), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	defer h.Close()

	stopped, stop := context.WithCancel(t.Context())
	stop()
	err = h.Search(stopped, Options{Workers: 1})
	if err != nil || h.Checkpoint.Finished {
		t.Fatalf("got %v, and finished: %v", err, h.Checkpoint.Finished)
	}

	err = h.Requeue()
	if !errors.Is(err, ErrNoProgress) {
		t.Errorf("got %v", err)
	}
}

func TestABuiltInStrategyIsNotHungWhileItWorks(t *testing.T) {
	config := strings.NewReplacer("steps = 20,", `steps = 2000, timeout = "1ms",`, "rounds = 20", "rounds = 1").
		Replace(drifting(1, 3))

	run := finish(t, Begin, newSetup(t, config), t.TempDir())
	for _, w := range run.Checkpoint.Walkers {
		if w.Dropped != "" || w.Round != 1 {
			t.Errorf("walker %d is at round %d: %s", w.Index, w.Round, w.Dropped)
		}
	}
}

func TestATrialCountsOnlyWhatPassesInTime(t *testing.T) {
	slow.Test(t)
	try := func(loopE int, cpu time.Duration) TrialResult {
		t.Helper()
		search, err := Prepare(t.Context(), newSetup(t, drifting(7, loopE)))
		if err != nil {
			t.Fatal(err)
		}
		defer search.Close()

		result, err := search.Try(t.Context(), Trial{Seed: 7, CPU: cpu, Target: 116})
		if err != nil {
			t.Fatal(err)
		}
		return result
	}

	tooShort := try(3, time.Nanosecond)
	if !tooShort.NoRoundFits || tooShort.Gains != nil {
		t.Errorf("without time, got %+v", tooShort)
	}

	// Whether or not the loop checks everything, the same round makes the last gain.
	last := func(r TrialResult) Gain { return r.Gains[len(r.Gains)-1] }
	want := last(try(3, 500*time.Millisecond))
	got := last(try(1, 500*time.Millisecond))
	if got.Nonlinearity != 116 || got.Round != want.Round || got.Seconds > 0.5 {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestTheBudget(t *testing.T) {
	const used = 3600
	for name, c := range map[string]struct {
		configLimit, sessionLimit time.Duration
		leastShare, mostShare     float64
	}{
		"no limit":             {leastShare: 0, mostShare: 0},
		"half of the config's": {configLimit: 2 * time.Hour, leastShare: 0.5, mostShare: 0.6},
		"all of the config's":  {configLimit: time.Hour, leastShare: 1, mostShare: 1.1},
		"this session's own":   {configLimit: time.Hour, sessionLimit: time.Hour, leastShare: 0, mostShare: 0.1},
	} {
		b := newBudget(c.configLimit, c.sessionLimit, used)
		if share := b.share(); share < c.leastShare || share > c.mostShare || b.used().Seconds() < used {
			t.Errorf("%s: the share is %v, with %v used", name, share, b.used())
		}
	}
}

func TestAWalkerThatHasNoTimeToPlayAgainKeepsItsRounds(t *testing.T) {
	config := strings.Replace(drifting(7, 1), "require.loop_e = 1", "require = { loop_e = 1, finish = false }", 1)
	setup := newSetup(t, config)
	dir := t.TempDir()
	finish(t, Begin, setup, dir)

	setup.Time = time.Nanosecond
	h, err := Resume(t.Context(), setup, dir)
	if err != nil {
		t.Fatal(err)
	}
	defer h.Close()
	h.Config.Require.Finish = true
	err = h.Search(t.Context(), Options{Workers: 1})
	if err != nil {
		t.Fatal(err)
	}

	if countRefused(h.Ledger) == 0 || h.Checkpoint.Finished {
		t.Errorf("%d were refused, and finished: %v", countRefused(h.Ledger), h.Checkpoint.Finished)
	}
	for _, w := range h.Checkpoint.Walkers {
		if w.Round != 20 {
			t.Errorf("walker %d is at round %d", w.Index, w.Round)
		}
	}
}

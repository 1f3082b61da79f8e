package hunt

import (
	"context"
	"math"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"polarsearch/host/internal/sys/progress"
)

func loopOf(t *testing.T, config string) *loop {
	t.Helper()
	h, err := Begin(t.Context(), newSetup(t, config), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(h.Close)
	return newLoop(h, Options{Workers: 1})
}

func TestAStrategyReportsItsStepsWithNoCodeForThat(t *testing.T) {
	l := loopOf(t, strings.Replace(drifting(1, 3), "steps = 20", "steps = 1_000_000_000", 1))
	turn := l.turnOf(&l.walkers[0])
	turn.pulse = new(pulse)

	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	go func() {
		for turn.pulse.steps.Load() == 0 && ctx.Err() == nil {
			time.Sleep(10 * time.Millisecond)
		}
		cancel()
	}()

	_, err := l.search.playRound(ctx, turn)
	if turn.pulse.steps.Load() <= 0 {
		t.Errorf("no step was reported, and the round ended with %v", err)
	}
}

func TestARunningRoundCountsInPart(t *testing.T) {
	// There are 3 walkers, with 20 rounds of 20 steps.
	l := loopOf(t, drifting(1, 3))
	w := &l.walkers[0]
	w.Round = 6

	for _, c := range []struct {
		claimed int64
		judging bool
		rounds  float64
		words   string
	}{
		{claimed: 0, rounds: 6, words: "round 7 for 1m5s"},
		{claimed: 5, rounds: 6.25, words: "round 7, step 5/20"},
		{claimed: -5, rounds: 6, words: "round 7 for 1m5s"},
		{claimed: math.MaxInt64, rounds: 7, words: "round 7, step 20/20"},
		{claimed: 5, judging: true, rounds: 7, words: "checking round 7"},
	} {
		p := new(pulse)
		p.steps.Store(c.claimed)
		p.judging.Store(c.judging)
		l.running[w] = p

		words := l.roundWords(w, 65*time.Second)
		if share := l.shareOfRounds(); share != c.rounds/60 || words != c.words {
			t.Errorf("%+v: got %v rounds, and %q", c, 60*share, words)
		}
	}
}

// lines passes on what a meter prints.
type lines chan string

func (l lines) Write(data []byte) (int, error) {
	l <- string(data)
	return len(data), nil
}

func TestTheMeterDoesNotDenyAFindThatWasPrinted(t *testing.T) {
	l := loopOf(t, drifting(1, 3))
	played, err := l.search.playRound(t.Context(), l.turnOf(&l.walkers[0]))
	if err != nil || played.find == nil {
		t.Fatalf("the round has no find: %v", err)
	}

	synctest.Test(t, func(t *testing.T) {
		printed := make(lines, 100)
		l.meter = progress.New(printed)
		defer l.meter.Close()

		l.show()
		if err := l.enterFind(played); err != nil {
			t.Fatal(err)
		}
		note, status := <-printed, <-printed
		if !strings.HasPrefix(note, "nonlinearity") || !strings.Contains(status, "searching: best") {
			t.Errorf("got %q, and then %q", note, status)
		}
	})
}

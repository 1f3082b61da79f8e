package awake

import (
	"context"
	"errors"
	"math"
	"testing"
	"testing/synctest"
	"time"
)

func TestOnlyAnIdleGapIsASuspension(t *testing.T) {
	tests := []struct {
		name string
		gap  time.Duration
		// active is for each of two threads.
		active time.Duration
		want   time.Duration
	}{
		{name: "a beat", gap: beat, want: beat},
		{name: "a late beat", gap: longestLag, want: longestLag},
		{name: "suspended", gap: time.Hour, want: beat},
		{name: "starved or busy", gap: time.Minute, active: time.Minute, want: time.Minute},
		{name: "starved, then suspended", gap: time.Hour, active: time.Minute, want: time.Minute + beat},
	}
	for _, test := range tests {
		elapsed := time.Second
		active := time.Second
		c := newClock(
			func() time.Duration { return elapsed },
			func() activity { return activity{"1": active, "2": active} },
		)

		elapsed += test.gap
		active += test.active
		if got := c.read() - time.Second; got != test.want {
			t.Errorf("%s: the gap counts as %v, want %v", test.name, got, test.want)
		}
	}
}

func TestWorkShowsAsActivity(t *testing.T) {
	before := measureActivity()
	for start := time.Now(); measureActivity().since(before) < 20*time.Millisecond; {
		if time.Since(start) > time.Minute {
			t.Fatal("a minute of work shows no activity")
		}
	}
}

func TestTimeoutEndsWithItsCause(t *testing.T) {
	for _, d := range []time.Duration{-1, 0, time.Millisecond, 30 * time.Millisecond} {
		start := Now()
		ctx, cancel := WithTimeout(t.Context(), d)
		if _, has := ctx.Deadline(); has {
			t.Errorf("%v: the context has a deadline by the ordinary clock", d)
		}
		<-ctx.Done()
		if took := Now() - start; took < d {
			t.Errorf("a timeout of %v ended after %v", d, took)
		}
		cancel()
		if cause := context.Cause(ctx); !errors.Is(cause, context.DeadlineExceeded) {
			t.Errorf("%v: the cause is %v", d, cause)
		}
	}
}

func TestASuspensionPutsOffATimeout(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		began := time.Now()
		c := newClock(func() time.Duration { return time.Since(began) }, func() activity { return nil })
		const timeout = 10 * beat
		ctx, cancel := withTimeout(t.Context(), timeout, c.read)
		defer cancel()

		// Nobody reads the clock at each beat here, so the timer finds one long gap, which counts as a beat.
		time.Sleep(timeout)
		synctest.Wait()
		if ctx.Err() != nil {
			t.Fatal("the suspension has used up the timeout")
		}

		for ctx.Err() == nil && c.read() < 3*timeout {
			time.Sleep(beat)
			synctest.Wait()
		}
		if awake := c.read(); awake != timeout || !errors.Is(context.Cause(ctx), context.DeadlineExceeded) {
			t.Errorf("after %v awake, of a timeout of %v, the cause is %v", awake, timeout, context.Cause(ctx))
		}
	})
}

func TestCancellingIsNoTimeout(t *testing.T) {
	ctx, cancel := WithTimeout(t.Context(), math.MaxInt64)
	cancel()
	if cause := context.Cause(ctx); !errors.Is(cause, context.Canceled) {
		t.Errorf("the cause is %v", cause)
	}
}

package process

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"
)

func TestStillnessCountsFromTheLastWorkAndOnlyWhileAwake(t *testing.T) {
	const patience = 24 * time.Hour
	tests := []struct {
		name string
		// The process works, and the host is suspended, for so long from the start.
		work, suspension time.Duration
		err              error
		want             time.Duration
	}{
		{name: "frozen at once", want: leastStillness},
		{name: "frozen after an hour", work: time.Hour, want: time.Hour + leastStillness},
		{name: "frozen, and the host suspended", suspension: time.Hour, want: time.Hour + leastStillness},
		{name: "always busy", work: patience, want: patience},
		{name: "its time cannot be read", err: errors.New("no such process"), want: patience},
	}
	for _, test := range tests {
		synctest.Test(t, func(t *testing.T) {
			began := time.Now()
			now := func() time.Duration { return max(0, time.Since(began)-test.suspension) }
			used := func() (time.Duration, error) { return min(time.Since(began), test.work), test.err }
			ctx, cancel := context.WithTimeout(t.Context(), patience)
			defer cancel()

			trusted := &Pool{Trusted: true}
			trusted.limit(time.Millisecond).awaitStillness(ctx, now, used)
			if waited := time.Since(began); waited != test.want {
				t.Errorf("%s: the wait ended after %v, want %v", test.name, waited, test.want)
			}
		})
	}
}

package progress

import (
	"testing"
	"time"
)

func TestAStepThatDoesNotAdvanceShowsItsTime(t *testing.T) {
	m := &Meter{}
	m.Step("waiting", 0)
	m.began -= time.Hour
	if got := m.words(len("waiting, 1h0m")); got != "waiting, 1h0m" {
		t.Errorf("got %q", got)
	}
}

// A figure must never be shown without the caveat that follows it.
func TestAnAsideIsWholeOrAbsent(t *testing.T) {
	const whole = "searching: round 1; best 116, not checked"
	m := &Meter{}
	m.UpdateWith("searching", "round 1", "best 116, not checked", 0)
	m.began += time.Hour

	for room, want := range map[int]string{len(whole): whole, len(whole) - 1: "searching: round 1", 6: "search"} {
		if got := m.words(room); got != want {
			t.Errorf("in %d columns, got %q", room, got)
		}
	}
}

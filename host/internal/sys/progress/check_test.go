package progress

import (
	"math"
	"strings"
	"testing"
	"time"
)

func newCheck() *check {
	return &check{title: "checking", advice: "Wait.", stages: []Stage{
		{Name: "first", Seconds: 100},
		{Name: "second", Seconds: 100},
		{Name: "third", Seconds: 200},
	}}
}

// work takes a stage from one share to another, at half the speed of the forecast.
func (c *check) work(stage Stage, from, to float64) {
	for done := from; done <= to; done += 0.001 {
		c.step(stage.Name, done, c.heard+duration(2*0.001*stage.Seconds))
	}
}

func TestTheTimeLeftIsRightSoonAfterAResume(t *testing.T) {
	c := newCheck()

	// One answer is recalled, then one side of the next, and its other side is taken up halfway.
	c.step("first", 1, 0)
	c.step("second", 0.5, 0)
	c.step("second", 0.75, 0)
	if got := c.words(80); got != "checking, 3m46s left: second" || c.share() != 175.0/400 || c.isLong() {
		t.Errorf("at once: %q, share %v, long: %t", got, c.share(), c.isLong())
	}

	c.work(c.stages[1], 0.75, 0.85)
	if want := 2 * 215.0; math.Abs(c.left().Seconds()-want) > want/20 {
		t.Errorf("after some work, %v is left", c.left())
	}

	share := c.share()
	c.step("unforeseen", 0.1, c.heard)
	c.step("first", 0.1, c.heard)
	if got := c.words(80); c.share() != share || got != "checking: first (10%)" {
		t.Errorf("steps out of turn moved the share from %v to %v, and say %q", share, c.share(), got)
	}
}

func TestOnlyALongCheckIsAnnouncedAndOnlyOnce(t *testing.T) {
	var log strings.Builder
	m := &Meter{out: &log, step: "searching"}

	short := newCheck()
	short.work(short.stages[2], 0.9, 0.95)
	m.announce(short)

	c := newCheck()
	c.began = -time.Hour
	c.work(c.stages[0], 0, 0.2)
	m.checks = []*check{c}
	m.announce(c)
	m.announce(c)
	m.draw()

	lines := strings.Split(log.String(), "\n")
	wasAnnounced := lines[0] == "this check needs about 13 minutes more, unless the function fails early. Wait."
	if len(lines) != 3 || !wasAnnounced || !strings.HasPrefix(lines[1], "  5% checking, 12m") {
		t.Errorf("got\n%s", &log)
	}
}

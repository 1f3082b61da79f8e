package progress

import (
	"fmt"
	"slices"
	"time"

	"polarsearch/host/internal/sys/awake"
	"polarsearch/host/internal/sys/text"
)

// A Stage is one step of a check, with a rough forecast of its time.
type Stage struct {
	Name    string
	Seconds float64
}

// A Watch is told that a check begins, and the stages that it will go through unless its function
// fails early. It returns what to call with each stage's share done, and what to call at the end.
type Watch func(stages []Stage) (step func(name string, done float64), end func())

// long is the time from which a check is announced.
const long = time.Minute

// Watch returns one that shows the share done and the time left of each whole check, under the title.
// The first time that a check turns out to be long, the meter says so and adds the advice.
func (m *Meter) Watch(title, advice string) Watch {
	return func(stages []Stage) (step func(string, float64), end func()) {
		c := &check{title: title, advice: advice, stages: stages, began: awake.Now()}

		step = func(name string, done float64) {
			m.mu.Lock()
			defer m.mu.Unlock()
			m.hidden = false
			c.step(name, done, awake.Now())
			m.announce(c)
		}
		end = func() {
			m.mu.Lock()
			defer m.mu.Unlock()
			m.checks = slices.DeleteFunc(m.checks, func(other *check) bool { return other == c })
		}

		m.mu.Lock()
		defer m.mu.Unlock()
		m.checks = append(m.checks, c)
		return step, end
	}
}

// announce says that a check is long, once that is known.
func (m *Meter) announce(c *check) {
	if m.announced || !c.isLong() {
		return
	}
	m.announced = true
	m.erase()
	fmt.Fprintf(m.out, "this check needs about %s more, unless the function fails early. %s\n",
		roughly(c.left()), c.advice)

	// The lines of a long search have thinned out, and the log should show how the check begins.
	m.started = awake.Now()
	m.nextLine = 0
}

// Announced reports whether a check has been announced as long.
func (m *Meter) Announced() bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.announced
}

// roughly words a time of a minute or more.
func roughly(d time.Duration) string {
	if d < 2*time.Hour {
		return text.Count(int(d.Round(time.Minute)/time.Minute), "minute")
	}
	return text.Count(int(d.Round(time.Hour)/time.Hour), "hour")
}

// shownCheck returns the check that takes the place of the step, or nil.
// A quick check does not, or those within the rounds of a search would make the bar flicker.
func (m *Meter) shownCheck() *check {
	for _, c := range m.checks {
		isQuick := m.step != "" && awake.Now()-c.began < patience
		if c.name != "" && !isQuick {
			return c
		}
	}
	return nil
}

// A check is how far a list of stages has come, and how fast it goes.
type check struct {
	title, advice string
	stages        []Stage
	began         time.Duration

	// The stages before current are over, and it has the share done.
	current int
	done    float64
	// The latest report was of the step with this name, which it gave the share reported, at the time heard.
	name     string
	reported float64
	heard    time.Duration
	// isForeseen is set if that step is one of the stages. If it is not, the time left is not known.
	isForeseen bool

	// Work that was forecast to take gained seconds has taken spent seconds.
	gained, spent float64
}

// step takes in a report.
func (c *check) step(name string, done float64, now time.Duration) {
	goesOn := name == c.name
	took := now - c.heard
	done = min(max(done, 0), 1)
	c.name = name
	c.reported = done
	c.heard = now

	ahead := slices.IndexFunc(c.stages[c.current:], func(s Stage) bool { return s.Name == name })
	c.isForeseen = ahead >= 0
	if !c.isForeseen {
		return
	}
	c.current += ahead

	// Work that is taken up from a checkpoint comes as a new step or as a leap, and says nothing of the speed.
	const leap = 0.03
	if gain := done - c.done; goesOn && 0 <= gain && gain < leap && done < 1 {
		c.gained += gain * c.stages[c.current].Seconds
		c.spent += took.Seconds()
	}
	c.done = done
}

// forecast returns the seconds of all stages, and of what is left of them.
func (c *check) forecast() (whole, left float64) {
	for i, stage := range c.stages {
		whole += stage.Seconds
		if i == c.current {
			left += (1 - c.done) * stage.Seconds
		}
		if i > c.current {
			left += stage.Seconds
		}
	}
	return whole, left
}

// share returns how much of the whole check is done.
func (c *check) share() float64 {
	whole, left := c.forecast()
	if whole == 0 {
		return 0
	}
	return 1 - left/whole
}

// left returns the time that is left: the forecast, corrected by the speed so far.
func (c *check) left() time.Duration {
	// The forecast counts as so many seconds of measurement, so it stands until there are more.
	const trust = 0.5
	_, seconds := c.forecast()
	return duration(seconds * (c.spent + trust) / (c.gained + trust))
}

// isLong waits for some real work, by which time all that a checkpoint holds has been taken up.
func (c *check) isLong() bool {
	const leastSeconds = 1
	return c.spent >= leastSeconds && c.left() >= long
}

// words puts the time before the step's name, which a narrow terminal cuts off.
func (c *check) words(room int) string {
	left := c.left()
	if !c.isForeseen || left == 0 {
		return cut(fmt.Sprintf("%s: %s (%.0f%%)", c.title, c.name, 100*c.reported), room)
	}
	return cut(fmt.Sprintf("%s, %v left: %s", c.title, wholeSeconds(left), c.name), room)
}

// duration returns so many seconds, but keeps a wild estimate within what a Duration holds.
func duration(seconds float64) time.Duration {
	const mostSeconds = 1e9
	return time.Duration(min(seconds, mostSeconds) * float64(time.Second))
}

// wholeSeconds rounds a time left up.
func wholeSeconds(d time.Duration) time.Duration { return d.Truncate(time.Second) + time.Second }

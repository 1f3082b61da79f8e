// Package compare sums up trials of strategies over many seeds.
package compare

import (
	"fmt"
	"slices"

	"polarsearch/host/internal/hunt"
	"polarsearch/host/internal/table"
)

// A Comparison is each strategy's trials, all of the same processor time.
type Comparison struct {
	Format     int        `json:"format"`
	Version    string     `json:"version"`
	M          int        `json:"m"`
	Family     string     `json:"family"`
	Seeds      int        `json:"seeds"`
	CPUSeconds float64    `json:"cpu_seconds"`
	Target     int        `json:"target"`
	Strategies []Strategy `json:"strategies"`
}

// A Strategy holds statistics of the best nonlinearity of its trials. A trial in which
// nothing was accepted counts as zero. Quantiles are values that occurred, the lower in doubt.
type Strategy struct {
	Name          string `json:"name"`
	Worst         int    `json:"worst"`
	LowerQuartile int    `json:"lower_quartile"`
	Median        int    `json:"median"`
	UpperQuartile int    `json:"upper_quartile"`
	Best          int    `json:"best"`
	// Reached counts the trials that met the target. The times are nil if none did.
	Reached int `json:"reached"`
	// MedianSeconds is the median time to the target of those trials.
	MedianSeconds *float64 `json:"median_seconds"`
	// ExpectedSeconds is the time spent before the target in all trials, divided by Reached.
	ExpectedSeconds *float64      `json:"expected_seconds"`
	Trials          [][]hunt.Gain `json:"trials"`
}

func bestOf(trial []hunt.Gain) int {
	if len(trial) == 0 {
		return 0
	}
	return trial[len(trial)-1].Nonlinearity
}

// Conclude works out the statistics from the trials. Without a target it takes the best value seen.
func (c *Comparison) Conclude() {
	best := 1
	for i := range c.Strategies {
		s := &c.Strategies[i]
		var values []int
		for _, trial := range s.Trials {
			values = append(values, bestOf(trial))
		}
		slices.Sort(values)
		quartile := func(k int) int { return values[k*(len(values)-1)/4] }
		s.Worst, s.LowerQuartile, s.Median, s.UpperQuartile, s.Best = quartile(0), quartile(1), quartile(2), quartile(3), quartile(4)
		best = max(best, s.Best)
	}
	if c.Target == 0 {
		c.Target = best
	}
	for i := range c.Strategies {
		c.Strategies[i].time(c.Target, c.CPUSeconds)
	}
}

func (s *Strategy) time(target int, allowed float64) {
	var times []float64
	total := 0.0
	for _, trial := range s.Trials {
		if i := slices.IndexFunc(trial, func(g hunt.Gain) bool { return g.Nonlinearity >= target }); i >= 0 {
			times, total = append(times, trial[i].Seconds), total+trial[i].Seconds
		} else {
			total += allowed
		}
	}
	if s.Reached = len(times); s.Reached > 0 {
		slices.Sort(times)
		s.MedianSeconds, s.ExpectedSeconds = &times[(len(times)-1)/2], new(total/float64(len(times)))
	}
}

// Table returns the statistics.
func (c *Comparison) Table() *table.Table {
	t := &table.Table{
		Title: fmt.Sprintf("The %s family at m = %d: %d seeds of %v CPU seconds each, target %d", c.Family, c.M, c.Seeds, c.CPUSeconds, c.Target),
		Head:  []string{"strategy", "worst", "q1", "median", "q3", "best", "reached", "median s", "expected s"},
	}
	seconds := func(s *float64) string {
		if s == nil {
			return ""
		}
		return fmt.Sprintf("%.3f", *s)
	}
	for _, s := range c.Strategies {
		t.Add(s.Name, s.Worst, s.LowerQuartile, s.Median, s.UpperQuartile, s.Best,
			fmt.Sprintf("%d%%", 100*s.Reached/len(s.Trials)), seconds(s.MedianSeconds), seconds(s.ExpectedSeconds))
	}
	return t
}

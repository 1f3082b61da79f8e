// Package compare tries the strategies of a config over many seeds, and sums up the trials.
package compare

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"polarsearch/core/immunity"
	"polarsearch/host/internal/run/config"
	"polarsearch/host/internal/run/hunt"
	"polarsearch/host/internal/sys/table"
	"polarsearch/host/internal/sys/text"
	"polarsearch/host/internal/sys/version"
)

// Options say what a comparison gives each strategy.
type Options struct {
	Seeds int
	// CPU is the processor time of one trial.
	CPU time.Duration
	// Target is zero for the config's, or if that has none, for the best nonlinearity seen.
	Target int
	// FullCheck bounds the checks that are made outside that time.
	FullCheck immunity.Options
	// Progress is told of the strategy at hand, and the share of all trials that is done.
	Progress func(strategy string, done float64)
}

// A Comparison is each strategy's trials, all of the same processor time.
type Comparison struct {
	Format     int     `json:"format"`
	Version    string  `json:"version"`
	M          int     `json:"m"`
	N          int     `json:"n"`
	Family     string  `json:"family"`
	Seeds      int     `json:"seeds"`
	CPUSeconds float64 `json:"cpu_seconds"`
	// Target is zero if none was given and no trial found anything.
	Target     int        `json:"target"`
	Strategies []Strategy `json:"strategies"`
}

// A Strategy holds statistics of the best nonlinearity of its trials. A trial in which nothing
// passed in time counts as zero. Each quantile is a value that occurred, and the lower one in doubt.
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
	ExpectedSeconds *float64 `json:"expected_seconds"`
	// NoRoundFits counts the trials in which even the first round ended past the time.
	NoRoundFits int `json:"no_round_fits"`
	// Unchecked counts the trials whose best function could not be checked in full.
	Unchecked int           `json:"unchecked"`
	Trials    [][]hunt.Gain `json:"trials"`
}

// Run tries each strategy of a search, from the config's seed on.
func Run(ctx context.Context, search *hunt.Search, o Options) (*Comparison, error) {
	config := search.Config
	c := &Comparison{
		Format:     version.Format,
		Version:    version.Version,
		M:          config.M,
		N:          config.N,
		Family:     config.Space.Family,
		Seeds:      o.Seeds,
		CPUSeconds: o.CPU.Seconds(),
		Target:     cmp.Or(o.Target, config.Target),
	}

	allTrials := len(config.Strategies) * o.Seeds
	for index := range config.Strategies {
		s := Strategy{Name: config.Label(index)}
		for seed := range o.Seeds {
			o.Progress(s.Name, float64(index*o.Seeds+seed)/float64(allTrials))
			result, err := search.Try(ctx, hunt.Trial{
				Strategy:  index,
				Seed:      config.Seed + int64(seed),
				CPU:       o.CPU,
				Target:    c.Target,
				FullCheck: o.FullCheck,
			})
			if err != nil {
				return nil, err
			}
			s.add(result)
		}
		c.Strategies = append(c.Strategies, s)
	}

	c.conclude()
	return c, nil
}

func (s *Strategy) add(result hunt.TrialResult) {
	s.Trials = append(s.Trials, result.Gains)
	if result.NoRoundFits {
		s.NoRoundFits++
	}
	if result.Unchecked {
		s.Unchecked++
	}
}

// conclude works out the statistics from the trials.
func (c *Comparison) conclude() {
	bestSeen := 0
	for i := range c.Strategies {
		c.Strategies[i].setQuartiles()
		bestSeen = max(bestSeen, c.Strategies[i].Best)
	}
	if c.Target == 0 {
		c.Target = bestSeen
	}

	for i := range c.Strategies {
		c.Strategies[i].setTimes(c.Target, c.CPUSeconds)
	}
}

func (s *Strategy) setQuartiles() {
	bests := make([]int, len(s.Trials))
	for i, gains := range s.Trials {
		if len(gains) > 0 {
			bests[i] = gains[len(gains)-1].Nonlinearity
		}
	}
	slices.Sort(bests)

	quartile := func(k int) int { return bests[k*(len(bests)-1)/4] }
	s.Worst = quartile(0)
	s.LowerQuartile = quartile(1)
	s.Median = quartile(2)
	s.UpperQuartile = quartile(3)
	s.Best = quartile(4)
}

func (s *Strategy) setTimes(target int, allowed float64) {
	var times []float64
	spent := 0.0
	for _, gains := range s.Trials {
		first := slices.IndexFunc(gains, func(g hunt.Gain) bool { return g.Nonlinearity >= target })
		if first < 0 {
			spent += allowed
			continue
		}
		times = append(times, gains[first].Seconds)
		spent += gains[first].Seconds
	}

	s.Reached = len(times)
	if s.Reached == 0 {
		return
	}
	slices.Sort(times)
	s.MedianSeconds = new(times[(s.Reached-1)/2])
	s.ExpectedSeconds = new(spent / float64(s.Reached))
}

// Table returns the statistics.
func (c *Comparison) Table() *table.Table {
	title := fmt.Sprintf("The %s family at %s: %s of %v CPU seconds each",
		c.Family, config.SizeWords(c.N), text.Count(c.Seeds, "seed"), c.CPUSeconds)
	if c.Target > 0 {
		title += fmt.Sprint(", target ", c.Target)
	}

	t := &table.Table{
		Title: title,
		Head:  []string{"strategy", "worst", "q1", "median", "q3", "best", "reached", "median s", "expected s"},
	}
	for _, s := range c.Strategies {
		reached := fmt.Sprintf("%d%%", 100*s.Reached/len(s.Trials))
		t.Add(s.Name, s.Worst, s.LowerQuartile, s.Median, s.UpperQuartile, s.Best,
			reached, seconds(s.MedianSeconds), seconds(s.ExpectedSeconds))
	}
	return t
}

func seconds(value *float64) string {
	if value == nil {
		return ""
	}
	return fmt.Sprintf("%.3f", *value)
}

// Notes says which trials count for less than they seem to, and why.
func (c *Comparison) Notes() []string {
	var notes []string
	for _, s := range c.Strategies {
		trials := text.Count(len(s.Trials), "trial")
		if s.NoRoundFits > 0 {
			notes = append(notes, fmt.Sprintf(
				"%s: no round fits in %v CPU seconds in %d of %s, and those count as 0. Raise --cpu, or lower its steps.",
				s.Name, c.CPUSeconds, s.NoRoundFits, trials))
		}
		if s.Unchecked > 0 {
			notes = append(notes, fmt.Sprintf(
				"%s: in %d of %s the best function could not be checked in full, and does not count. "+
					"Raise --max-memory, or require less.",
				s.Name, s.Unchecked, trials))
		}
	}
	return notes
}

package store

import (
	"cmp"
	"fmt"
	"slices"

	"polarsearch/core/family"
	"polarsearch/core/field"
	"polarsearch/host/internal/config"
)

// A Run is what a folder holds: one run, one shard, or the merge of several.
type Run struct {
	Dir    string
	Header Header
	Config *config.Config
	Frames *family.List
	// Checkpoint holds the walkers of all the shards that were read.
	Checkpoint Checkpoint
	// Entries lists each logged function once.
	Entries []*Entry
	// Merged is set if the run is put together from shards.
	Merged bool
	// Missing and Unfinished list the shards of a merge that have no folder, or have not done as many rounds as any was asked for.
	Missing, Unfinished []int

	index   map[key]int
	ceiling *int
}

// add takes in an entry.
func (r *Run) add(e *Entry) {
	if r.index == nil {
		r.index = map[key]int{}
	}
	k := e.key()
	i, known := r.index[k]
	if !known {
		r.index[k], r.Entries = len(r.Entries), append(r.Entries, e)
	} else if e.Final {
		r.Entries[i] = e
	}
}

// Ceiling returns a bound on the nonlinearity in the run's frames, or zero if the family has none.
func (r *Run) Ceiling() int {
	if r.ceiling == nil {
		r.ceiling = new(0)
		for _, spec := range r.Header.Frames {
			if spec.Family != family.Polar {
				continue
			}
			// A frame that is not valid has no members.
			if f, err := family.NewFrame(spec); err == nil {
				ceiling, _ := f.Ceiling()
				*r.ceiling = max(*r.ceiling, ceiling)
			}
		}
	}
	return *r.ceiling
}

// Goal returns the nonlinearity that ends the run, which is the target or the ceiling, or zero.
func (r *Run) Goal() int {
	if r.Config.Target > 0 && r.Ceiling() > 0 {
		return min(r.Config.Target, r.Ceiling())
	}
	return max(r.Config.Target, r.Ceiling())
}

// GoalRound returns the first round in which a walker met the goal. Later rounds do not count.
func (r *Run) GoalRound() (round int64, met bool) {
	for _, e := range r.Entries {
		if e.Refusal == "" && r.Goal() > 0 && e.Nonlinearity() >= r.Goal() && (!met || e.Round < round) {
			round, met = e.Round, true
		}
	}
	return round, met
}

// Ranked lists the entries that count, best first. Ties go to the earlier round, then the lower walker.
func (r *Run) Ranked() (ranked []*Entry) {
	last, met := r.GoalRound()
	for _, e := range r.Entries {
		if e.Refusal == "" && (!met || e.Round <= last) {
			ranked = append(ranked, e)
		}
	}
	slices.SortStableFunc(ranked, func(a, b *Entry) int {
		return cmp.Or(b.Nonlinearity()-a.Nonlinearity(), cmp.Compare(a.Round, b.Round), a.Walker-b.Walker)
	})
	return ranked
}

// StrategyOf returns the index in the config of a walker's strategy, and the
// walker's place among that strategy's walkers.
func StrategyOf(c *config.Config, walker int) (strategy, place int) {
	for strategy < len(c.Strategies)-1 && walker >= c.Strategies[strategy].Walkers {
		walker -= c.Strategies[strategy].Walkers
		strategy++
	}
	return strategy, walker
}

// Label returns a strategy's name, numbered if the config has used that name before.
func Label(c *config.Config, strategy int) string {
	name, before := c.Strategies[strategy].Name, 0
	for _, s := range c.Strategies[:strategy] {
		if s.Name == name {
			before++
		}
	}
	if before > 0 {
		return fmt.Sprintf("%s #%d", name, before+1)
	}
	return name
}

// Enumerated reports whether the built-in enumeration has gone through every frame
// of the run, and found nothing above the given nonlinearity.
func (r *Run) Enumerated(nonlinearity int) bool {
	last, met := r.GoalRound()
	done, best := make([]int, len(r.Config.Strategies)), make([]int, len(r.Config.Strategies))
	for _, w := range r.Checkpoint.Walkers {
		if s, _ := StrategyOf(r.Config, w.Index); w.Exhausted && (!met || w.Round <= last) {
			done[s], best[s] = done[s]+1, max(best[s], w.Best)
		}
	}
	for i, s := range r.Config.Strategies {
		if s.Name == "exhaustive" && s.Command == nil && done[i] == s.Walkers && best[i] == nonlinearity {
			return true
		}
	}
	return false
}

// wholeFamily reports whether the frames hold a generator of every class of polar.
func (r *Run) wholeFamily() bool {
	order, seen := 1<<r.Config.M-1, map[int]bool{}
	for _, spec := range r.Header.Frames {
		for i := range r.Config.M {
			seen[(spec.Generator<<i%order+order)%order] = spec.Family == family.Polar
		}
	}
	return !slices.ContainsFunc(family.PolarGenerators(r.Config.M), func(d int) bool { return !seen[d] })
}

// Result spells out an entry.
func (r *Run) Result(e *Entry) (*Result, error) {
	m, err := e.Member(r.Frames)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", r.Dir, err)
	}
	return &Result{
		Format: Format, Version: e.Version, Report: *e.Criteria,
		Optimal: r.Enumerated(e.Nonlinearity()) && r.wholeFamily(),
		Require: r.Config.Require.Requirements(), Seed: r.Config.Seed, Origin: e.Origin,
		Modulus: field.New(m.Func.N()).Modulus(), Frame: m.Frame.Spec(), Points: m.Candidate.Points, Hex: m.Func.Hex(),
	}, nil
}

// Best returns the best function, or nil if there is none.
func (r *Run) Best() (*Result, error) {
	if ranked := r.Ranked(); len(ranked) > 0 {
		return r.Result(ranked[0])
	}
	return nil, nil
}

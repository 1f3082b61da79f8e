// Package report summarises a run as text, JSON, LaTeX or a page with plots.
package report

import (
	"context"
	"crypto/sha256"
	"fmt"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
	"polarsearch/host/internal/config"
	"polarsearch/host/internal/criteria"
	"polarsearch/host/internal/store"
	"polarsearch/host/internal/version"
)

// topCount is the length of the list of best functions.
const topCount = 10

// A Summary is what a run has found so far.
type Summary struct {
	Format   int    `json:"format"`
	Version  string `json:"version"`
	Dir      string `json:"dir"`
	M        int    `json:"m"`
	Family   string `json:"family"`
	Seed     int64  `json:"seed"`
	Finished bool   `json:"finished"`
	// Target is the config's, and Ceiling bounds the run's frames. Either may be missing.
	Target     int         `json:"target,omitempty"`
	Ceiling    int         `json:"ceiling,omitempty"`
	Shards     *Shards     `json:"shards,omitempty"`
	Strategies []Strategy  `json:"strategies"`
	References []Reference `json:"references"`
	// Top lists the best functions, each once.
	Top []Found `json:"top"`
	// Best is nil if nothing has been accepted.
	Best *store.Result `json:"best"`

	run *store.Run
}

// Shards says which parts of a split run are there.
type Shards struct {
	Count      int   `json:"count"`
	Missing    []int `json:"missing"`
	Unfinished []int `json:"unfinished"`
}

// A Strategy sums up the walkers of one strategy.
type Strategy struct {
	Name    string `json:"name"`
	Walkers int    `json:"walkers"`
	Best    *int   `json:"best"`
	// Rounds is the most that one walker has done.
	Rounds int64 `json:"rounds"`
	Steps  int64 `json:"steps"`
	// Seconds is the time spent in the strategy's calls.
	Seconds float64 `json:"seconds"`
	// Dropped is the cause, if the strategy failed for good.
	Dropped string `json:"dropped,omitempty"`
}

// A Reference is a known construction, as this program computes it.
type Reference struct {
	Name         string `json:"name"`
	Nonlinearity int    `json:"nonlinearity"`
	// Good is nil unless it was checked.
	Good *bool `json:"good"`
	// Flaw is the first reason why it is not good.
	Flaw string `json:"flaw,omitempty"`

	f *boolfn.Func
}

// A Found is one of the best functions.
type Found struct {
	store.Origin
	Nonlinearity int   `json:"nonlinearity"`
	Good         *bool `json:"good"`
	// SHA256 is that of its hex, with a line break after it.
	SHA256 string `json:"sha256"`
}

// New summarises a run.
func New(ctx context.Context, run *store.Run) (s *Summary, err error) {
	c := run.Config
	s = &Summary{
		Format: store.Format, Version: version.Version, Dir: run.Dir, M: c.M, Family: c.Space.Family, Seed: c.Seed,
		Finished: run.Checkpoint.Finished, Target: c.Target, Ceiling: run.Ceiling(), Strategies: strategies(run), run: run,
	}
	if run.Merged {
		s.Shards = &Shards{run.Header.Shard.Count, append([]int{}, run.Missing...), append([]int{}, run.Unfinished...)}
	}
	if s.Best, err = run.Best(); err != nil {
		return nil, err
	}
	if s.Top, err = top(run); err != nil {
		return nil, err
	}
	s.References, err = references(ctx, c.M)
	return s, err
}

func strategies(run *store.Run) []Strategy {
	list := make([]Strategy, len(run.Config.Strategies))
	for i := range list {
		list[i].Name = store.Label(run.Config, i)
	}
	for _, w := range run.Checkpoint.Walkers {
		i, _ := store.StrategyOf(run.Config, w.Index)
		s := &list[i]
		s.Walkers, s.Rounds, s.Steps, s.Seconds = s.Walkers+1, max(s.Rounds, w.Round), s.Steps+w.Steps, s.Seconds+w.Seconds
		s.Dropped = max(s.Dropped, w.Dropped)
	}
	for _, e := range run.Ranked() {
		if i, _ := store.StrategyOf(run.Config, e.Walker); e.Walker != store.StartWalker && list[i].Best == nil {
			list[i].Best = e.Criteria.Nonlinearity
		}
	}
	return list
}

func top(run *store.Run) ([]Found, error) {
	found, seen := []Found{}, map[string]bool{}
	for _, e := range run.Ranked() {
		if len(found) == topCount {
			break
		}
		m, err := e.Member(run.Frames)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", run.Dir, err)
		}
		if sum := fmt.Sprintf("%x", sha256.Sum256([]byte(m.Func.Hex()+"\n"))); !seen[sum] {
			seen[sum], found = true, append(found, Found{e.Origin, e.Nonlinearity(), e.Criteria.Good, sum})
		}
	}
	return found, nil
}

// references lists Construction 2 and the best Carlet-Feng function first.
func references(ctx context.Context, m int) (list []Reference, err error) {
	generator, _, all, err := family.BestCarletFeng(ctx, m)
	if err != nil {
		return nil, err
	}
	best := "best Carlet-Feng"
	if !all {
		best += " of a sample"
	}
	for _, c := range []struct {
		name  string
		build func() (*boolfn.Func, error)
	}{
		{"Construction 2", func() (*boolfn.Func, error) { return family.Construction2(m, 1, 0, nil) }},
		{best, func() (*boolfn.Func, error) { return family.CarletFeng(m, generator) }},
		{"Carlet-Feng with α", func() (*boolfn.Func, error) { return family.CarletFeng(m, 1) }},
		{"Tang-Carlet-Tang", func() (*boolfn.Func, error) { return family.TangCarletTang(m) }},
		{"Tu-Deng", func() (*boolfn.Func, error) { return family.TuDeng(m) }},
	} {
		f, err := c.build()
		if err != nil {
			return nil, err
		}
		list = append(list, Reference{Name: c.name, Nonlinearity: f.Nonlinearity(), f: f})
	}
	return list, nil
}

// CheckReferences finds out which references are good functions, as far as that is quick.
func (s *Summary) CheckReferences(ctx context.Context) error {
	q := criteria.Request{Degree: true, CheckE: 1, Require: &family.Requirements{OAI: true, Degree: true, FAA: true}}
	if s.M <= config.FullCheckM {
		q.AI, q.CheckE = true, s.M-1
	}
	for i, reference := range s.References {
		r, err := criteria.Evaluate(ctx, reference.f, q)
		if err != nil {
			return err
		}
		s.References[i].Good, s.References[i].Flaw = r.Good, r.Refusal(*q.Require)
	}
	return nil
}

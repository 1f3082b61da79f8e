package report

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"polarsearch/core/family"
	"polarsearch/host/internal/criteria"
	"polarsearch/host/internal/store"
	"polarsearch/host/internal/table"
	"polarsearch/host/internal/text"
)

// Headline says what was searched, and how far.
func (s *Summary) Headline() string {
	line := fmt.Sprintf("The %s family at m = %d (n = %d), seed %d", s.Family, s.M, 2*s.M, s.Seed)
	if shard := s.run.Header.Shard; shard.Count > 0 && s.Shards == nil {
		line += ", shard " + shard.String()
	}
	round, met := s.run.GoalRound()
	switch {
	case !s.Finished:
		return line + ": not finished"
	case met && s.run.Goal() == s.Ceiling:
		return fmt.Sprintf("%s: met the ceiling in round %d", line, round)
	case met:
		return fmt.Sprintf("%s: met the target in round %d", line, round)
	case slices.ContainsFunc(s.run.Checkpoint.Walkers, func(w store.Walker) bool {
		return !w.Exhausted && w.Dropped == "" && (w.Round < s.run.Checkpoint.Rounds || s.run.Checkpoint.Rounds == 0)
	}):
		return line + ": ended at its time limit"
	}
	return line + ": finished"
}

// Notes lists what a reader must know beside the tables.
func (s *Summary) Notes() (notes []string) {
	if s.Best == nil {
		notes = append(notes, "No function has met the requirements.")
	} else if s.Best.Good == nil {
		for _, what := range s.Best.LeftOut {
			notes = append(notes, "Left out: "+what+".")
		}
	}
	if s.Shards != nil {
		notes = append(notes, fmt.Sprintf("%s; missing: %s; unfinished: %s.", text.Count(s.Shards.Count, "shard"), ranges(s.Shards.Missing), ranges(s.Shards.Unfinished)))
	}
	for _, strategy := range s.Strategies {
		if cause, _, _ := strings.Cut(strategy.Dropped, "\n"); cause != "" {
			notes = append(notes, fmt.Sprintf("%s was dropped: %s", strategy.Name, cause))
		}
	}
	return notes
}

// ranges writes rising numbers as "0-3, 7".
func ranges(numbers []int) string {
	if len(numbers) == 0 {
		return "none"
	}
	var parts []string
	for i := 0; i < len(numbers); i++ {
		part := fmt.Sprint(numbers[i])
		first := i
		for i+1 < len(numbers) && numbers[i+1] == numbers[i]+1 {
			i++
		}
		if i > first {
			part += fmt.Sprint("-", numbers[i])
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, ", ")
}

func frameName(f family.Spec) string {
	switch f.Family {
	case family.Polar:
		return fmt.Sprintf("generator β^%d", f.Generator)
	case family.Band:
		return fmt.Sprintf("subgroup %s, generator %d", f.Subgroup, f.Generator)
	}
	return fmt.Sprintf("%s spread, t = %d", f.Spread, f.T)
}

func (s *Summary) bestTable() *table.Table {
	b := s.Best
	t := &table.Table{Title: fmt.Sprintf("Best function, by %s in round %d (%s)", b.Origin.Strategy, b.Origin.Round, frameName(b.Frame))}
	for _, row := range b.Rows() {
		t.Add(row.Name, row.Value, row.How)
	}
	if b.Optimal {
		t.Add("optimal in the family", "yes", "proved by enumeration")
	}
	return t
}

func (s *Summary) strategyTable() *table.Table {
	t := &table.Table{Title: "Strategies", Head: []string{"name", "best", "walkers", "rounds", "steps", "steps a second"}}
	short := func(x float64) string { return strings.ReplaceAll(humanize.SIWithDigits(x, 1, ""), " ", "") }
	for _, strategy := range s.Strategies {
		best, speed := "none", "-"
		if strategy.Best != nil {
			best = fmt.Sprint(*strategy.Best)
		}
		if strategy.Seconds > 0 {
			speed = short(float64(strategy.Steps) / strategy.Seconds)
		}
		if strategy.Walkers > 0 {
			t.Add(strategy.Name, best, strategy.Walkers, strategy.Rounds, short(float64(strategy.Steps)), speed)
		}
	}
	return t
}

func goodWord(good *bool) string {
	if good == nil {
		return criteria.NotChecked
	}
	return criteria.YesNo(*good)
}

func (s *Summary) referenceTable() *table.Table {
	t := &table.Table{Title: "Beside the constructions we compute", Head: []string{"function", "nonlinearity", "good"}}
	if s.Best != nil {
		t.Add("this run", *s.Best.Nonlinearity, goodWord(s.Best.Good))
	}
	for _, r := range s.References {
		t.Add(r.Name, r.Nonlinearity, strings.TrimSuffix(goodWord(r.Good)+": "+r.Flaw, ": "))
	}
	if s.Ceiling > 0 {
		t.Add("ceiling of the frames searched", s.Ceiling, "")
	}
	return t
}

func (s *Summary) topTable() *table.Table {
	t := &table.Table{Title: "Best functions", Head: []string{"nonlinearity", "good", "strategy", "walker", "round", "SHA-256 of the hex"}}
	for _, f := range s.Top {
		t.Add(f.Nonlinearity, goodWord(f.Good), f.Strategy, f.Walker, f.Round, f.SHA256[:12])
	}
	return t
}

// Tables returns the tables of a full report.
func (s *Summary) Tables() []*table.Table {
	if s.Best == nil {
		return []*table.Table{s.strategyTable(), s.referenceTable()}
	}
	return []*table.Table{s.bestTable(), s.strategyTable(), s.referenceTable(), s.topTable()}
}

// Text returns a full report.
func (s *Summary) Text() string { return s.text(s.Tables(), nil) }

// Closing returns the summary at the end of a search, which fits a screen.
func (s *Summary) Closing() string {
	line := fmt.Sprintf("To compare: %s has %d, the %s %d", s.References[0].Name, s.References[0].Nonlinearity, s.References[1].Name, s.References[1].Nonlinearity)
	if s.Ceiling > 0 {
		line += fmt.Sprint("; the ceiling is ", s.Ceiling)
	}
	tables := s.Tables()
	return s.text(tables[:len(tables)/2], []string{line + "."})
}

func (s *Summary) text(tables []*table.Table, notes []string) string {
	parts := []string{s.Headline() + "\n"}
	for _, t := range tables {
		parts = append(parts, t.Text())
	}
	notes = append(notes, s.Notes()...)
	if s.Best != nil {
		dir := s.Dir
		if s.Shards != nil {
			dir = store.Shard{Index: max(s.Best.Origin.Walker, 0) % s.Shards.Count, Count: s.Shards.Count}.Path(dir)
		}
		notes = append(notes, "The best function is in "+filepath.Join(dir, store.HexFile)+" and "+store.BestFile+".")
	}
	return strings.Join(parts, "\n") + "\n" + text.Lines(strings.Join(notes, "\n")) + "\n"
}

// LaTeX returns the tables of a full report.
func (s *Summary) LaTeX() string {
	var parts []string
	for _, t := range s.Tables() {
		parts = append(parts, t.LaTeX())
	}
	return strings.Join(parts, "\n")
}

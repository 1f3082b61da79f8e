package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"polarsearch/core/family"
	"polarsearch/host/internal/function/criteria"
	"polarsearch/host/internal/run/history"
	"polarsearch/host/internal/run/records"
	"polarsearch/host/internal/run/store"
	"polarsearch/host/internal/sys/table"
)

// Tables returns the tables of a full report.
func (s *Summary) Tables() []*table.Table {
	tables := slices.Concat(s.closingTables(), s.frameTables(mostRanked), []*table.Table{s.referenceTable()})
	if s.Best != nil {
		tables = append(tables, s.topTable())
	}
	return tables
}

// closingTables returns those that are shown at the end of a search.
func (s *Summary) closingTables() []*table.Table {
	if s.Best == nil {
		return []*table.Table{s.strategyTable()}
	}

	tables := []*table.Table{s.bestTable()}
	if needsTelling(s.Best.Derivation) {
		tables = append(tables, derivationTable(s.Best.Derivation))
	}
	return append(tables, s.strategyTable())
}

func (s *Summary) bestTable() *table.Table {
	best := s.Best
	origin := best.Origin
	t := &table.Table{
		Title: fmt.Sprintf("Best function, by %s in round %d (%s)", origin.Strategy, origin.Round, best.Frame.Words()),
	}
	if best.Resiliency != nil {
		t.Add("resiliency", *best.Resiliency, criteria.Computed)
	}
	for _, row := range best.Rows() {
		t.Add(row.Name, row.Value, row.How)
	}
	if best.AbsoluteIndicator != nil {
		t.Add("absolute indicator", *best.AbsoluteIndicator, criteria.Computed)
	}
	if best.Optimal {
		t.Add("optimal in the family", "yes", "proved by enumeration")
	}
	return t
}

func (s *Summary) strategyTable() *table.Table {
	t := &table.Table{
		Title: "Strategies",
		Head:  []string{"name", "best", "walkers", "rounds", "steps", "steps a second"},
	}
	for _, strategy := range s.Strategies {
		if strategy.Walkers == 0 {
			continue // Its walkers are all in other shards.
		}
		speed := "-"
		if strategy.Seconds > 0 {
			speed = abbreviate(float64(strategy.Steps) / strategy.Seconds)
		}
		steps := abbreviate(float64(strategy.Steps))
		t.Add(strategy.Name, strategy.bestWords(), strategy.Walkers, strategy.Rounds, steps, speed)
	}
	return t
}

func (s Strategy) bestWords() string {
	switch {
	case s.Best == nil:
		return "none"
	case !s.BestChecked:
		return fmt.Sprintf("%d (%s)", *s.Best, history.NotCheckedInFull)
	}
	return fmt.Sprint(*s.Best)
}

// abbreviate writes 12345 as 12.3k.
func abbreviate(x float64) string {
	return strings.ReplaceAll(humanize.SIWithDigits(x, 1, ""), " ", "")
}

func goodWord(good *bool) string {
	if good == nil {
		return criteria.NotChecked
	}
	return criteria.YesNo(*good)
}

// verdict says whether a function is good. For a resilient one it says whether it is good of that kind.
func verdict(good, goodResilient *bool, resilient bool) string {
	if resilient {
		return goodWord(goodResilient) + " (as 1-resilient)"
	}
	return goodWord(good)
}

func verdictOf(r *store.Result) string { return verdict(r.Good, r.GoodResilient, r.Resilient) }

// recordVerdict says whether a record is good. One that is not was found under other requirements, which it names.
func recordVerdict(r *records.Record) string {
	if r.Require == family.GoodResilient() && r.Checked {
		return verdict(r.Good, new(true), true)
	}

	less, more := differences(r.Require, family.Good())
	words := goodWord(r.Good)
	if more != nil {
		words += "; with " + strings.Join(more, ", ")
	}
	if less != nil {
		words += "; without " + strings.Join(less, ", ")
	}
	return words
}

func (s *Summary) referenceTable() *table.Table {
	t := &table.Table{
		Title: "Beside the constructions we compute",
		Head:  []string{"function", "nonlinearity", "good"},
	}
	if s.Best != nil {
		t.Add("this run", *s.Best.Nonlinearity, verdictOf(s.Best))
	}
	if s.AfterGoal != nil {
		t.Add("this run, after "+s.goalName(), *s.AfterGoal.Nonlinearity, verdictOf(s.AfterGoal))
	}

	if record := s.Standing.Record; record != nil {
		t.Add("stored record, "+record.Name, record.Nonlinearity, recordVerdict(record))
	}

	for _, r := range s.References {
		good := goodWord(r.Good)
		if r.Flaw != "" {
			good += ": " + r.Flaw
		}
		t.Add(r.Name, r.Nonlinearity, good)
	}

	if s.Ceiling > 0 {
		t.Add("ceiling of the frames searched", s.Ceiling, "")
	}
	if s.FamilyCeiling > s.Ceiling {
		t.Add("ceiling of the whole family", s.FamilyCeiling, "")
	}
	return t
}

func (s *Summary) topTable() *table.Table {
	const shownDigits = 12
	t := &table.Table{
		Title: "Best functions",
		Head:  []string{"nonlinearity", "good", "strategy", "walker", "round", "SHA-256 of the hex"},
	}
	for _, f := range s.Top {
		good := verdict(f.Good, f.GoodResilient, f.Resilient)
		t.Add(f.Nonlinearity, good, f.Strategy, f.Walker, f.Round, f.SHA256[:shownDigits])
	}
	return t
}

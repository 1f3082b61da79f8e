package report

import (
	"slices"
	"strings"

	"polarsearch/host/internal/sys/table"
	"polarsearch/host/internal/sys/text"
)

// Text returns a full report.
func (s *Summary) Text() string { return s.text(s.Tables(), s.Notes()) }

// Closing returns the summary at the end of a search, which fits a screen.
func (s *Summary) Closing() string { return s.ClosingWith(s.closingTables()...) }

// ClosingWith is Closing with the caller's tables in the place of its own.
func (s *Summary) ClosingWith(tables ...*table.Table) string {
	notes := append([]string{s.comparison()}, s.Notes()...)
	return s.text(slices.Concat(tables, s.frameTables(fewFrames)), notes)
}

func (s *Summary) text(tables []*table.Table, notes []string) string {
	if s.Best != nil {
		notes = append(notes, "The best function is in "+s.whereIs(s.run.Ledger.Best(), s.Best)+".")
	}

	parts := []string{s.Headline() + "\n"}
	for _, t := range tables {
		parts = append(parts, t.Text())
	}
	parts = append(parts, text.Lines(strings.Join(notes, "\n"))+"\n")
	return strings.Join(parts, "\n")
}

// LaTeX returns the tables of a full report.
func (s *Summary) LaTeX() string {
	var parts []string
	for _, t := range s.Tables() {
		parts = append(parts, t.LaTeX())
	}
	return strings.Join(parts, "\n")
}

package paper

import (
	"strconv"
	"strings"

	"polarsearch/host/internal/sys/table"
)

// printable returns the table with a column for each m, and a row for each series.
func (t *Table) printable() *table.Table {
	out := &table.Table{Title: t.Title, Head: []string{"n = 2m"}}
	for _, m := range t.M {
		out.Head = append(out.Head, strconv.Itoa(2*m))
	}
	for _, s := range t.Series {
		cells := append([]any{s.Name}, s.Values...)
		out.Add(cells...)
	}
	return out
}

// Text returns the review for a terminal.
func (r *Review) Text() string {
	const heading = "Zheng, Wu, Chen and Liu, arXiv:1304.2946, recomputed. " +
		"n = 2m, q = 2^m, and fields are modulo Conway polynomials.\n"
	parts := []string{heading}

	for _, c := range r.Claims {
		t := &table.Table{Title: c.Name + ": " + c.Verdict}
		t.Add("paper", c.Paper)
		t.Add("computed", c.Computed)
		if c.Note != "" {
			t.Add("note", c.Note)
		}
		parts = append(parts, t.Text())
	}

	for _, t := range r.Tables {
		parts = append(parts, t.printable().Text())
	}
	return strings.Join(parts, "\n")
}

// LaTeX returns the verdicts and the tables.
func (r *Review) LaTeX() string {
	claims := &table.Table{
		Title: "The claims of arXiv:1304.2946, recomputed",
		Head:  []string{"claim", "computed", "verdict"},
	}
	for _, c := range r.Claims {
		claims.Add(c.Name, c.Computed, c.Verdict)
	}

	parts := []string{claims.LaTeX()}
	for _, t := range r.Tables {
		parts = append(parts, t.printable().LaTeX())
	}
	return strings.Join(parts, "\n")
}

// Package table prints one table as aligned text, LaTeX or CSV. Cells are always
// text: each form escapes what would mean something to it.
package table

import (
	"encoding/csv"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"polarsearch/host/internal/sys/text"
)

// A Table has rows of as many cells as its head, which may be nil.
type Table struct {
	Title string
	Head  []string
	Rows  [][]string
}

// Add adds a row.
func (t *Table) Add(cells ...any) {
	row := make([]string, len(cells))
	for i, cell := range cells {
		row[i] = fmt.Sprint(cell)
	}
	t.Rows = append(t.Rows, row)
}

// lines returns the head, if there is one, and the rows. Each cell
// has its control characters spelled out, and is then escaped.
func (t *Table) lines(escape func(string) string) (lines [][]string) {
	for _, row := range append([][]string{t.Head}, t.Rows...) {
		if row == nil {
			continue
		}
		line := make([]string, len(row))
		for i, cell := range row {
			line[i] = escape(text.Line(cell))
		}
		lines = append(lines, line)
	}
	return lines
}

// Text returns the table in indented columns, below its title.
func (t *Table) Text() string {
	const (
		indent = "  "
		gap    = 2
	)
	var aligned strings.Builder
	columns := tabwriter.NewWriter(&aligned, 0, 0, gap, ' ', 0)
	for _, line := range t.lines(strings.TrimSpace) {
		fmt.Fprintln(columns, indent+strings.Join(line, "\t"))
	}
	// Writing to a strings.Builder cannot fail.
	_ = columns.Flush()

	var out strings.Builder
	if t.Title != "" {
		fmt.Fprintln(&out, text.Line(t.Title))
	}
	// A row whose last cell is empty ends in padding.
	for line := range strings.Lines(aligned.String()) {
		fmt.Fprintln(&out, strings.TrimRight(line, " \n"))
	}
	return out.String()
}

// CSV writes the head and the rows. A cell that a spreadsheet would run gets a leading quote.
func (t *Table) CSV(w io.Writer) error {
	return csv.NewWriter(w).WriteAll(t.lines(quoteFormula))
}

// CSVCell returns a user's words as CSV writes them, for one who writes rows as they come.
func CSVCell(words string) string { return quoteFormula(text.Line(words)) }

func quoteFormula(cell string) string {
	trimmed := strings.TrimSpace(cell)
	if isFormula := strings.IndexAny(trimmed, "=+-@") == 0; isFormula {
		return "'" + cell
	}
	return cell
}

// Package table prints one table as aligned text, LaTeX or CSV. Cells are always
// text: each form escapes what would mean something to it.
package table

import (
	"encoding/csv"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"polarsearch/host/internal/text"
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

func (t *Table) lines(escape func(string) string) (lines [][]string) {
	for _, row := range append([][]string{t.Head}, t.Rows...) {
		if row != nil {
			line := make([]string, len(row))
			for i, cell := range row {
				line[i] = escape(text.Line(cell))
			}
			lines = append(lines, line)
		}
	}
	return lines
}

// Text returns the table in indented columns, below its title.
func (t *Table) Text() string {
	var aligned, b strings.Builder
	w := tabwriter.NewWriter(&aligned, 0, 0, 2, ' ', 0)
	for _, line := range t.lines(strings.TrimSpace) {
		fmt.Fprintln(w, "  "+strings.Join(line, "\t"))
	}
	_ = w.Flush()
	if t.Title != "" {
		fmt.Fprintln(&b, text.Line(t.Title))
	}
	for line := range strings.Lines(aligned.String()) {
		fmt.Fprintln(&b, strings.TrimRight(line, " \n"))
	}
	return b.String()
}

var latex = strings.NewReplacer(
	`\`, `\textbackslash{}`, `{`, `\{`, `}`, `\}`, `$`, `\$`, `&`, `\&`, `#`, `\#`, `%`, `\%`, `_`, `\_`,
	`^`, `\textasciicircum{}`, `~`, `\textasciitilde{}`, `<`, `\textless{}`, `>`, `\textgreater{}`, `|`, `\textbar{}`,
	`[`, `{[}`, `]`, `{]}`, `*`, `{*}`,
	"≤", `$\le$`, "≥", `$\ge$`, "−", `$-$`, "·", `$\cdot$`, "×", `$\times$`, "½", `$\frac12$`, "…", `\dots{}`, "Σ", `$\Sigma$`,
	"α", `$\alpha$`, "β", `$\beta$`, "ξ", `$\xi$`, "χ", `$\chi$`, "μ", `$\mu$`, "π", `$\pi$`, "γ", `$\gamma$`,
	"Φ", `$\Phi$`, "Λ", `$\Lambda$`, "Δ", `$\Delta$`,
)

// LaTeX returns the table as an environment that needs no package.
func (t *Table) LaTeX() string {
	var b strings.Builder
	lines := t.lines(latex.Replace)
	if len(lines) == 0 {
		return ""
	}
	fmt.Fprintf(&b, "\\begin{table}\n\\centering\n\\caption{%s}\n", latex.Replace(text.Line(t.Title)))
	fmt.Fprintf(&b, "\\begin{tabular}{%s}\n\\hline\n", t.columns(len(lines[0])))
	for i, line := range lines {
		fmt.Fprintf(&b, "%s \\\\\n", strings.Join(line, " & "))
		if i == 0 && t.Head != nil {
			b.WriteString("\\hline\n")
		}
	}
	return b.String() + "\\hline\n\\end{tabular}\n\\end{table}\n"
}

// columns sets numbers to the right, and wraps long text.
func (t *Table) columns(count int) (spec string) {
	for i := range count {
		column := "r"
		for _, row := range t.Rows {
			if len(row[i]) > 45 {
				column = `p{0.35\linewidth}`
				break
			} else if strings.Trim(row[i], "0123456789.-") != "" {
				column = "l"
			}
		}
		spec += column
	}
	return spec
}

// CSV writes the head and the rows. A cell that a spreadsheet would run gets a leading quote.
func (t *Table) CSV(w io.Writer) error {
	return csv.NewWriter(w).WriteAll(t.lines(func(cell string) string {
		if trimmed := strings.TrimSpace(cell); trimmed != "" && strings.ContainsRune("=+-@", rune(trimmed[0])) {
			return "'" + cell
		}
		return cell
	}))
}

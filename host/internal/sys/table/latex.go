package table

import (
	"fmt"
	"slices"
	"strings"
)

// Heights are in lines.
const (
	// captionLines is the most that a title takes. A longer one is cut short, and ends in dots.
	captionLines = 6

	// repeatedHeadLines is the tallest head that each part of a long table repeats.
	repeatedHeadLines = 4
)

// floatsAtOnce is how many parts may wait for a page. LaTeX fails when it holds too many.
const floatsAtOnce = 8

// LaTeX returns the table as environments that need no package, and that fit a page of the
// article class. A table that is too wide or too tall for one goes on in further ones.
func (t *Table) LaTeX() string {
	columns := t.columns()
	if len(columns) == 0 {
		return ""
	}
	first, firstLines := caption(t.Title, "")
	continued, continuedLines := caption(t.Title, " (continued)")
	captionHeight := max(firstLines, continuedLines)

	var parts []part
	for _, l := range arrange(columns) {
		room := l.pageLines - captionHeight
		parts = append(parts, l.parts(t.Head != nil, room)...)
	}

	var out strings.Builder
	parts[0].write(&out, first)
	for i, p := range parts[1:] {
		out.WriteString("\n")
		if (i+1)%floatsAtOnce == 0 {
			out.WriteString("\\clearpage\n")
		}
		p.write(&out, continued)
	}
	return out.String()
}

// caption returns the argument of \caption for a title with a suffix in plain ASCII, and its height.
func caption(title, suffix string) (source string, height int) {
	// The caption shares its first line with a label, such as "Table 12: ".
	const labelWidth = 55
	lines := paragraphOf(title + suffix).wrap(pageWidth - labelWidth)
	if len(lines) == 1 {
		return lines[0], 1
	}

	if len(lines) > captionLines {
		lines = append(lines[:captionLines-1], `\dots{}`+suffix)
	}
	// LaTeX would justify a long caption, and let a line that it cannot stretch run off the page.
	return `\protect\raggedright ` + strings.Join(lines, ""), len(lines)
}

// A row holds, for each column of a layout, the lines of its cell.
type row [][]string

func (r row) height() (height int) {
	for _, lines := range r {
		height = max(height, len(lines))
	}
	return height
}

// cut returns the row's first lines and the rest, as two rows.
func (r row) cut(height int) (top, rest row) {
	for _, lines := range r {
		at := min(height, len(lines))
		top = append(top, lines[:at])
		rest = append(rest, lines[at:])
	}
	return top, rest
}

// rows returns the head and the body, wrapped to the layout's widths.
func (l layout) rows() (head row, body []row) {
	body = make([]row, len(l.columns[0].body))
	for _, c := range l.columns {
		width := c.widthAt(l.limit)
		head = append(head, c.head.wrap(width))
		for i, cell := range c.body {
			body[i] = append(body[i], cell.wrap(width))
		}
	}
	return head, body
}

// A part is one environment: some rows of one layout.
type part struct {
	layout
	// head is nil if there is none.
	head row
	body []row
}

// parts shares the layout's rows among one part or more, of at most room lines each.
func (l layout) parts(hasHead bool, room int) []part {
	head, body := l.rows()
	switch {
	case !hasHead:
		head = nil
	case head.height() > repeatedHeadLines:
		// Repeating it could leave no room, so it is set once, as a row like any other.
		body = slices.Insert(body, 0, head)
		head = nil
	}
	room -= head.height()

	// A row that is taller than a page becomes several.
	var pieces []row
	for _, r := range body {
		for r.height() > room {
			var top row
			top, r = r.cut(room)
			pieces = append(pieces, top)
		}
		pieces = append(pieces, r)
	}

	var parts []part
	current := part{layout: l, head: head}
	used := 0
	for _, r := range pieces {
		if used+r.height() > room {
			parts = append(parts, current)
			current.body = nil
			used = 0
		}
		current.body = append(current.body, r)
		used += r.height()
	}
	return append(parts, current)
}

func (p part) write(out *strings.Builder, caption string) {
	out.WriteString("\\begin{table}\n\\centering\n")
	fmt.Fprintf(out, "\\caption{%s}\n\\smallskip\n", caption)
	out.WriteString(p.commands)
	fmt.Fprintf(out, "\\begin{tabular}{%s}\n\\hline\n", p.preamble())
	if p.head != nil {
		p.writeRow(out, p.head)
		out.WriteString("\\hline\n")
	}
	for _, r := range p.body {
		p.writeRow(out, r)
	}
	out.WriteString("\\hline\n\\end{tabular}\n\\end{table}\n")
}

func (l layout) writeRow(out *strings.Builder, r row) {
	cells := make([]string, len(r))
	for i, c := range l.columns {
		cells[i] = l.alignment(c) + strings.Join(r[i], "")
	}

	// Ragged text gives \\ another meaning within its own cell.
	end := `\\`
	if last := l.columns[len(l.columns)-1]; l.wraps(last) {
		end = `\tabularnewline`
	}
	fmt.Fprintf(out, "%s %s\n", strings.Join(cells, " & "), end)
}

// alignment returns the command that begins each cell of a column. A wrapped
// column is ragged, because it is too narrow to justify.
func (l layout) alignment(c column) string {
	switch {
	case !l.wraps(c):
		return ""
	case c.numeric:
		return `\raggedleft `
	default:
		return `\raggedright `
	}
}

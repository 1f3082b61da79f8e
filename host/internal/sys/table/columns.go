package table

import (
	"fmt"
	"slices"
	"strings"
)

// Widths are in points, for type of 10 pt.
const (
	// pageWidth is the line of the article class. That is 345 at 10 pt. With larger type the
	// line grows less than the letters do, and at 11 pt it is worth only 328.
	pageWidth = 325

	// longestWord is the widest word that is sure to stay whole. It holds any 64-bit number.
	longestWord = 101

	// narrowestText is the least width to which a column of running text is wrapped.
	narrowestText = 80
)

// A style is a size of type, with the space between columns that goes with it.
type style struct {
	// commands choose the style.
	commands string
	// scale is the width of its letters, relative to the normal ones.
	scale float64
	// padding is the space that each column takes beside its text.
	padding float64
	// pageLines is the most lines that a table may have, with its caption. At 12 pt the article
	// class holds 37 normal lines, or 39 small ones. The rest is for rules, the space round
	// the caption, and accents on capitals.
	pageLines int
}

var (
	normal  = style{scale: 1, padding: 12, pageLines: 32}
	small   = style{commands: "\\small\n", scale: 0.935, padding: 12, pageLines: 34}
	compact = style{commands: "\\small\\setlength{\\tabcolsep}{3pt}\n", scale: 0.935, padding: 6, pageLines: 34}
)

// A column is the cells at one position of each line. Its widths are for normal letters.
type column struct {
	// head is empty if the table has none.
	head paragraph
	body []paragraph

	// numeric is set if the body holds only numbers.
	numeric bool
	// hasList is set if some cell holds several numbers, with spaces between.
	hasList bool

	// natural is the width with no cell wrapped, and least is the narrowest that reads well.
	natural, least float64
}

// columns returns the table's columns. A row that is short of cells gets empty ones.
func (t *Table) columns() []column {
	count := len(t.Head)
	for _, row := range t.Rows {
		count = max(count, len(row))
	}
	columns := make([]column, count)
	for i := range columns {
		columns[i] = t.column(i)
	}
	return columns
}

func (t *Table) column(i int) column {
	cellOf := func(row []string) string {
		if i < len(row) {
			return row[i]
		}
		return ""
	}

	c := column{head: paragraphOf(cellOf(t.Head)), numeric: true}
	widestWord := c.head.widestWord()
	var widestCell float64
	for _, row := range t.Rows {
		cell := paragraphOf(cellOf(row))
		c.body = append(c.body, cell)
		widestWord = max(widestWord, cell.widestWord())
		widestCell = max(widestCell, cell.width())

		const numerals = "0123456789.-"
		if strings.Trim(cellOf(row), numerals) != "" {
			c.numeric = false
		}
		if len(cell) > 1 && strings.Trim(cellOf(row), numerals+" ") == "" {
			c.hasList = true
		}
	}

	c.natural = max(c.head.width(), widestCell)
	c.least = max(min(widestWord, longestWord), min(widestCell, narrowestText))
	return c
}

// widthAt returns the column's width if it is wrapped to the limit, as far as it can be.
func (c column) widthAt(limit float64) float64 { return max(c.least, min(c.natural, limit)) }

// A layout is columns that stand side by side in one tabular.
type layout struct {
	style
	columns []column
	// limit is the width to which wider columns are wrapped.
	limit float64
}

func (l layout) fits() bool {
	var width float64
	for _, c := range l.columns {
		width += l.scale*c.widthAt(l.limit) + l.padding
	}
	return width <= pageWidth
}

// arrange returns layouts that fit the page, and that together hold every column.
//
// It changes no more than it must. First it takes smaller type, and wraps the widest columns.
// If that is not enough, it shares the columns among several layouts. Each of those
// begins with the first column, which names the rows.
func arrange(columns []column) []layout {
	whole := layout{style: normal, columns: columns, limit: pageWidth}
	if whole.fits() {
		return []layout{whole}
	}

	// With a narrow gap, lists of numbers that stand side by side would read as one.
	tight := compact
	if slices.ContainsFunc(columns, func(c column) bool { return c.hasList }) {
		tight = small
	}

	var layouts []layout
	group := []column{columns[0]}
	for _, c := range columns[1:] {
		// Any two columns fit, since neither needs more than longestWord.
		tightest := layout{style: tight, columns: append(group, c)}
		if !tightest.fits() {
			layouts = append(layouts, loosest(tight, group))
			group = []column{columns[0]}
		}
		group = append(group, c)
	}
	return append(layouts, loosest(tight, group))
}

// loosest returns the layout that wraps the columns least, and still fits.
func loosest(s style, columns []column) layout {
	l := layout{style: s, columns: columns, limit: pageWidth}
	for l.limit > 0 && !l.fits() {
		l.limit--
	}
	return l
}

// wraps reports whether the column is narrower than its widest cell.
func (l layout) wraps(c column) bool { return c.widthAt(l.limit) < c.natural }

// preamble returns the argument of the tabular. It sets numbers to the right.
func (l layout) preamble() string {
	var preamble strings.Builder
	for _, c := range l.columns {
		switch {
		case l.wraps(c):
			// A share of the line follows the document's type size, and uses a wider page.
			share := l.scale * c.widthAt(l.limit) / pageWidth
			fmt.Fprintf(&preamble, `p{%.3f\linewidth}`, share)
		case c.numeric:
			preamble.WriteString("r")
		default:
			preamble.WriteString("l")
		}
	}
	return preamble.String()
}

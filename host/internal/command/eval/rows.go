package eval

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"polarsearch/host/internal/function/criteria"
	"polarsearch/host/internal/sys/table"
	"polarsearch/host/internal/sys/text"
)

// A Layout says how results are printed one to a row.
type Layout struct {
	Request Request
	// Components adds a column for the component of an S-box.
	Components bool
	// SourceWidth is the room that a table leaves for the sources.
	SourceWidth int
}

// Check returns an error if the request asks for something that no row has room for.
func (l Layout) Check() error {
	if l.Request.wantsTables() {
		return errors.New("a row has no room for spectrum, autocorrelation, --witness, --pair or --annihilators; " +
			"use --json")
	}
	return nil
}

// A row holds values as a column gives them, between the words that come before and after.
type row struct {
	source    string
	component any
	values    []any
	result    *Result
}

// rowsOf returns one row, or for the summary of an S-box two: the worst values, and the components that have them.
func rowsOf(r *Result, columns []column) []row {
	if r.Worst != nil {
		return worstRows(r, columns)
	}

	only := row{source: r.Source, component: "", values: make([]any, len(columns)), result: r}
	if r.Component != 0 {
		only.component = r.Component
	}
	if r.Report != nil {
		for i, c := range columns {
			only.values[i] = c.value(r)
		}
	}
	return []row{only}
}

func worstRows(r *Result, columns []column) []row {
	values := row{source: r.Source, component: "worst", result: r}
	places := row{source: r.Source, component: "worst at", result: r}
	for _, c := range columns {
		var value, place any = "", ""
		if worst, ok := r.Worst[c.key]; ok {
			value = worst.Value
			place = valueOf(worst.Component)
		} else if c.key == FAA {
			value, place = worstProfile(r.Worst)
		}
		values.values = append(values.values, value)
		places.values = append(places.values, place)
	}
	return []row{values, places}
}

// worstProfile lists the worst d(1), d(2), …, and the components that have them.
func worstProfile(all map[string]Worst) (values, places string) {
	var valueWords, placeWords []string
	for e := 1; ; e++ {
		worst, ok := all[profileKey(e)]
		if !ok {
			return strings.Join(valueWords, " "), strings.Join(placeWords, " ")
		}
		valueWords = append(valueWords, tableCell(worst.Value))
		placeWords = append(placeWords, tableCell(valueOf(worst.Component)))
	}
}

// A CSV writes results as rows, and its head before the first.
type CSV struct {
	layout  Layout
	columns []column
	out     *csv.Writer
	begun   bool
}

// NewCSV returns a CSV that writes to w.
func NewCSV(w io.Writer, l Layout) *CSV {
	// A csv.Writer would flush a buffer that it knew as one, with every row.
	hidden := struct{ io.Writer }{w}
	return &CSV{layout: l, columns: columnsFor(l.Request), out: csv.NewWriter(hidden)}
}

// Write writes one result.
func (c *CSV) Write(r *Result) error {
	var records [][]string
	if !c.begun {
		c.begun = true
		records = append(records, c.head())
	}
	for _, row := range rowsOf(r, c.columns) {
		records = append(records, c.record(row))
	}
	return c.out.WriteAll(records)
}

func (c *CSV) head() []string {
	head := []string{"source", "label"}
	if c.layout.Components {
		head = append(head, "component")
	}
	for _, column := range c.columns {
		head = append(head, column.key)
	}
	return append(head, "left_out", "warnings", "error")
}

func (c *CSV) record(row row) []string {
	r := row.result
	values := []any{row.source, r.Label}
	if c.layout.Components {
		values = append(values, row.component)
	}
	values = append(values, row.values...)
	values = append(values, leftOut(r), strings.Join(r.Warnings, "; "), r.Error)

	record := make([]string, len(values))
	for i, value := range values {
		record[i] = csvCell(value)
	}
	return record
}

// csvCell keeps words from being run by a spreadsheet, and leaves a negative number a number.
func csvCell(value any) string {
	switch value := value.(type) {
	case nil:
		return ""
	case string:
		return table.CSVCell(value)
	}
	return fmt.Sprint(value)
}

func leftOut(r *Result) string {
	if r.Report == nil {
		return ""
	}
	return strings.Join(r.LeftOut, "; ")
}

// A Table writes results as aligned rows, and its head before the first. It cannot
// look ahead, so a cell that is too wide widens its column from that row on.
type Table struct {
	layout  Layout
	columns []column
	out     io.Writer
	// widths is nil until the head is written.
	widths []int
}

// NewTable returns a Table that writes to w.
func NewTable(w io.Writer, l Layout) *Table {
	return &Table{layout: l, columns: columnsFor(l.Request), out: w}
}

// Write writes one result.
func (t *Table) Write(r *Result) error {
	var lines [][]string
	if t.widths == nil {
		lines = append(lines, t.begin())
	}
	for _, row := range rowsOf(r, t.columns) {
		lines = append(lines, t.cells(row))
	}

	for _, cells := range lines {
		// The last cell is followed by nothing, so it needs no width.
		for i, cell := range cells[:len(cells)-1] {
			t.widths[i] = max(t.widths[i], utf8.RuneCountInString(cell))
		}
	}
	var out strings.Builder
	for _, cells := range lines {
		out.WriteString(aligned(cells, t.widths))
	}
	_, err := io.WriteString(t.out, out.String())
	return err
}

// begin sets the widths, and returns the head.
func (t *Table) begin() []string {
	head := []string{"source"}
	t.widths = []int{t.layout.SourceWidth}
	if t.layout.Components {
		head = append(head, "component")
		t.widths = append(t.widths, 0)
	}
	for _, c := range t.columns {
		head = append(head, c.head)
		t.widths = append(t.widths, c.width)
	}
	return append(head, "")
}

func (t *Table) cells(row row) []string {
	r := row.result
	cells := []string{text.Line(row.source)}
	if r.Unreadable() {
		return append(cells, "not read")
	}

	if t.layout.Components {
		cells = append(cells, tableCell(row.component))
	}
	for _, value := range row.values {
		cells = append(cells, tableCell(value))
	}

	var notes []string
	if r.Label != "" {
		notes = append(notes, r.Label)
	}
	if missing := leftOut(r); missing != "" {
		notes = append(notes, "(left out: "+missing+")")
	}
	return append(cells, text.Line(strings.Join(notes, " ")))
}

func tableCell(value any) string {
	switch value := value.(type) {
	case nil:
		return "?"
	case bool:
		return criteria.YesNo(value)
	}
	return fmt.Sprint(value)
}

// aligned returns a line in which each cell but the last is padded to its width.
func aligned(cells []string, widths []int) string {
	var line strings.Builder
	last := len(cells) - 1
	for i, cell := range cells[:last] {
		fmt.Fprintf(&line, "%-*s  ", widths[i], cell)
	}
	line.WriteString(cells[last])
	return strings.TrimRight(line.String(), " ") + "\n"
}

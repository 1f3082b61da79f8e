package eval

import (
	"bufio"
	"fmt"
	"io"
	"math/big"
	"strings"
	"unicode/utf8"

	"polarsearch/host/internal/function/criteria"
	"polarsearch/host/internal/sys/text"
)

// A Sheet prints the criteria of one function for people. It can print its first rows
// while the later ones are being computed, and keeps their order.
type Sheet struct {
	out     io.Writer
	request Request
	// printed is the number of rows so far.
	printed int
	// widths holds those of the names and the values. It is nil until the title is printed.
	widths []int
}

// NewSheet returns a sheet that prints the result of a request to w.
func NewSheet(w io.Writer, q Request) *Sheet { return &Sheet{out: w, request: q} }

// quickRows is the number of rows before that of the immunity. All of them are final in the first partial result.
const quickRows = 3

// Partial prints the rows of a partial result that are next, and that later work cannot change.
func (s *Sheet) Partial(r *Result) error {
	final := quickRows
	if r.AI != nil {
		final++
		if r.FAAGood != nil {
			final++
		}
	}

	if s.widths == nil {
		s.widths = s.foreseenWidths(r)
	}

	out := bufio.NewWriter(s.out)
	s.printRows(out, r, r.Report.Rows()[:final])
	return out.Flush()
}

// foreseenWidths leaves room for the rows that a partial result lacks.
func (s *Sheet) foreseenWidths(r *Result) []int {
	report := *r.Report
	if s.request.wants(FAI) {
		report.FAI = new(0)
	}
	if s.request.wantsVerdict() {
		// This is the profile of a good function, whose values are the largest.
		for e := 1; 2*e < r.N; e++ {
			pair := criteria.Pair{E: e, AtLeast: new(r.N - 1 - e)}
			if s.request.wants(FAA) || s.request.wants(FAI) {
				pair.D = pair.AtLeast
			}
			report.FAA = append(report.FAA, pair)
		}
	}

	var spectral criteria.Spectral
	if s.request.wants(Correlation) {
		spectral.CorrelationImmunity = new(0)
	}
	if s.request.wants(Indicators) {
		spectral.SumOfSquares = new(big.Int)
	}
	return widthsOf(append(report.Rows(), spectral.Rows()...))
}

// Finish prints all that is not printed yet.
func (s *Sheet) Finish(r *Result) error {
	rows := r.rows()
	if s.widths == nil {
		s.widths = widthsOf(rows)
	}

	// The writer keeps its first error for Flush.
	out := bufio.NewWriter(s.out)
	s.printRows(out, r, rows)
	r.printNotes(out)
	return out.Flush()
}

func (r *Result) rows() []criteria.Row { return append(r.Report.Rows(), r.Spectral.Rows()...) }

// Ahead returns in words what a partial result knows beyond the rows that the sheet has printed.
func (s *Sheet) Ahead(r *Result) (known []string) {
	rows := r.rows()
	for _, row := range rows[min(s.printed, len(rows)):] {
		// The other rows give bounds, or sum up these.
		isFinal := strings.HasPrefix(row.How, criteria.Computed) || strings.HasPrefix(row.How, criteria.Proved)
		if isFinal {
			known = append(known, row.Name+" "+row.Value)
		}
	}
	return known
}

func widthsOf(rows []criteria.Row) []int {
	var names, values int
	for _, row := range rows {
		names = max(names, utf8.RuneCountInString(row.Name))
		values = max(values, utf8.RuneCountInString(row.Value))
	}
	return []int{names, values}
}

// printRows prints those of the rows that are not printed yet.
func (s *Sheet) printRows(out *bufio.Writer, r *Result, rows []criteria.Row) {
	if s.printed == 0 {
		fmt.Fprintln(out, text.Line(r.title()))
	}
	for ; s.printed < len(rows); s.printed++ {
		row := rows[s.printed]
		fmt.Fprint(out, "  ", aligned([]string{row.Name, row.Value, row.How}, s.widths))
	}
}

func (r *Result) title() string {
	title := fmt.Sprintf("A function of %s, read as %s", text.Count(r.N, "variable"), r.ReadAs)
	if r.Component != 0 {
		title += fmt.Sprintf(": its component %d", r.Component)
	}
	return title
}

// printNotes prints what is too long for a row, after a blank line.
func (r *Result) printNotes(out *bufio.Writer) {
	notes := r.shortNotes()
	hasLists := r.Bytes() > 0 || r.Annihilators != nil
	if len(notes) > 0 || hasLists {
		fmt.Fprintln(out)
	}
	for _, note := range notes {
		fmt.Fprintln(out, note)
	}

	if r.Walsh != nil {
		fmt.Fprint(out, "W(a) for a = 0, 1, …: ")
		writeNumbers(out, r.Walsh, ", ")
		fmt.Fprintln(out)
	}
	if r.Autocorrelation != nil {
		fmt.Fprint(out, "Δ(a) for a = 0, 1, …: ")
		writeNumbers(out, r.Autocorrelation, ", ")
		fmt.Fprintln(out)
	}
	if a := r.Annihilators; a != nil {
		printSpace(out, "f", a.Degree, a.OfF)
		printSpace(out, "f + 1", a.Degree, a.OfComplement)
	}
}

func (r *Result) shortNotes() (notes []string) {
	note := func(format string, args ...any) { notes = append(notes, fmt.Sprintf(format, args...)) }

	if r.WalshDistribution != nil {
		note("Walsh values: %s", r.DistributionText())
	}
	if len(r.LinearStructures) > 0 {
		basis := strings.Trim(fmt.Sprint(r.LinearStructures), "[]")
		note("A basis of the linear structures, as input numbers: %s", basis)
	}
	if c := r.Certificate; c != nil {
		field := criteria.FieldName(r.N)
		note("Certificate: the subgroup of order %d, along α^%d, in %s", c.Subgroup, c.Generator, field)
	}
	if a := r.Annihilator; a != nil {
		note("An annihilator of %s, of degree %d, as hex: %s", a.Of, a.Degree, a.Hex)
	}
	if p := r.Pair; p != nil && p.Hex == nil {
		note("No nonzero g of degree at most %d has f·g of degree at most %d.", p.E, p.D)
	} else if p != nil {
		note("A g of degree at most %d with f·g of degree at most %d, as hex: %s", p.E, p.D, *p.Hex)
	}
	for _, missing := range r.LeftOut {
		note("Left out: %s.", missing)
	}
	return notes
}

func printSpace(out *bufio.Writer, side string, degree int, space *criteria.Space) {
	if space == nil {
		return
	}
	fmt.Fprintf(out, "The annihilators of %s of degree at most %d have dimension %d.", side, degree, space.Dimension)
	if len(space.Basis) > 0 {
		fmt.Fprint(out, " A basis, as hex:")
	}
	fmt.Fprintln(out)
	for _, hex := range space.Basis {
		fmt.Fprint(out, "  ", hex, "\n")
	}
}

package main

import (
	"fmt"
	"slices"
	"strings"
)

// unchecked marks a figure whose function is not checked in full.
const unchecked = "†"

const noRecord = "no record yet"

// A markdown is a table that is being written.
type markdown struct {
	strings.Builder
	columns int
}

func newMarkdown(head ...any) *markdown {
	m := &markdown{columns: len(head)}
	m.add(head...)
	m.WriteString(strings.Repeat("|---", len(head)) + "|\n")
	return m
}

// add writes a row, and leaves empty the cells that it is not given.
func (m *markdown) add(cells ...any) {
	for _, cell := range cells {
		fmt.Fprintf(m, "| %v ", cell)
	}
	m.WriteString(strings.Repeat("|  ", m.columns-len(cells)) + "|\n")
}

func marked(figure int, isFull bool) string {
	if isFull {
		return fmt.Sprint(figure)
	}
	return fmt.Sprint(figure, unchecked)
}

// distances is the README's table.
func distances(rows []row) string {
	m := newMarkdown("n", "the paper's (even n)", "best construction", "**ours**", "our nonlinearity", "remark")
	for _, r := range rows {
		bound := bentBound(r.n)
		paper := ""
		if r.paper > 0 {
			paper = fmt.Sprint(bound - r.paper)
		}
		best := marked(bound-r.best.Nonlinearity, r.best.isFull(r.n))

		if r.record == nil {
			m.add(r.n, paper, best, "", "", noRecord)
			continue
		}
		ours := marked(bound-r.record.Nonlinearity, r.record.check().isFull(r.n))
		m.add(r.n, paper, best, "**"+ours+"**", r.record.Nonlinearity, strings.Join(remarks(r), "; "))
	}

	if slices.ContainsFunc(rows, hasUnchecked) {
		const note = " Not checked in full, so it may yet fail. The other records and best constructions are.\n"
		m.WriteString("\n" + unchecked + note)
	} else {
		m.WriteString("\nEach record and each best construction is checked in full.\n")
	}
	return m.String()
}

func hasUnchecked(r row) bool {
	return !r.best.isFull(r.n) || r.record != nil && !r.record.check().isFull(r.n)
}

// remarks lists all that keeps a record from being a checked function above the constructions.
func remarks(r row) []string {
	var list []string
	switch gain := r.record.Nonlinearity - r.best.Nonlinearity; {
	case r.record.isConstruction():
		list = append(list, "only a known construction")
	case gain == 0:
		list = append(list, "ties "+r.best.Name)
	}
	if r.record.Nonlinearity < r.best.Nonlinearity {
		list = append(list, "below "+r.best.Name)
	}

	c := r.record.check()
	if !c.knowsImmunity() {
		list = append(list, "immunity not checked")
	}
	if c.FAACheckedTo < lastE(r.n) {
		list = append(list, fmt.Sprintf("FAA checked to e = %d of %d", c.FAACheckedTo, lastE(r.n)))
	}
	return list
}

// link gives a record's nonlinearity, as a link from the folder docs to its config.
func (r *record) link() string {
	return fmt.Sprintf("[%d](../records/%s.toml)", r.Nonlinearity, r.name)
}

func (r *record) origin() string {
	if r.isConstruction() {
		return "only a known construction"
	}
	words := fmt.Sprintf("`%s` on `%s`", r.FoundBy.Strategy, r.Frame.Family)
	if r.Frame.T > 0 {
		words += fmt.Sprint(", t = ", r.Frame.T)
	}
	return words
}

// beside says how a nonlinearity stands to another.
func beside(ours, other int) string {
	switch {
	case ours > other:
		return fmt.Sprint(ours-other, " above")
	case ours < other:
		return fmt.Sprint(other-ours, " below")
	}
	return "a tie"
}

func details(rows []row) string {
	m := newMarkdown("n", "bent bound", "nonlinearity", "beside the best construction", "found by", "immunity", "FAA")
	for _, r := range rows {
		if r.record == nil {
			m.add(r.n, bentBound(r.n), noRecord)
			continue
		}
		c := r.record.check()
		gain := beside(r.record.Nonlinearity, r.best.Nonlinearity)
		m.add(r.n, bentBound(r.n), r.record.link(), gain, r.record.origin(), c.immunityWords(), c.faaWords(r.n))
	}
	return m.String()
}

func constructionDetails(rows []row) string {
	m := newMarkdown("n", "the paper's", "best construction", "its nonlinearity", "immunity", "FAA")
	for _, r := range rows {
		paper := ""
		if r.paper > 0 {
			paper = fmt.Sprint(r.paper)
		}
		name := r.best.Name
		if r.best.Generator > 0 {
			name += fmt.Sprint(", D = ", r.best.Generator)
		}
		m.add(r.n, paper, name, r.best.Nonlinearity, r.best.immunityWords(), r.best.faaWords(r.n))
	}
	return m.String()
}

func resilientDetails(rows, good []row) string {
	m := newMarkdown("n", "nonlinearity", "beside our good function", "found by", "immunity", "FAA")
	for _, r := range rows {
		if r.record == nil {
			m.add(r.n, noRecord)
			continue
		}

		cost := ""
		if plain := good[r.n-good[0].n].record; plain != nil {
			cost = beside(r.record.Nonlinearity, plain.Nonlinearity)
		}
		c := r.record.check()
		m.add(r.n, r.record.link(), cost, r.record.origin(), c.immunityWords(), c.faaWords(r.n))
	}
	return m.String()
}

func oaiDetails(rows []row) string {
	m := newMarkdown("n", "nonlinearity", "beside Dobbertin's", "found by", "immunity", "degree", "FAA-good")
	for _, r := range rows {
		if r.record == nil {
			m.add(r.n, noRecord)
			continue
		}

		known := beside(r.record.Nonlinearity, r.best.Nonlinearity)
		immunity := r.record.check().immunityWords()
		m.add(r.n, r.record.link(), known, r.record.origin(), immunity, r.record.Degree, r.record.faaVerdict())
	}
	return m.String()
}

// faaVerdict is for a record that need not be FAA-good.
func (r *record) faaVerdict() string {
	switch {
	case r.FAAGood == nil:
		return fmt.Sprintf("**not checked** past e = %d", r.FAACheckedTo)
	case *r.FAAGood:
		return "yes"
	}
	return "no"
}

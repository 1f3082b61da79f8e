// Package paper recomputes the claims of Zheng, Wu, Chen and Liu, arXiv:1304.2946.
//
// As in the paper, n = 2m and q = 2^m.
package paper

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"polarsearch/core/family"
	"polarsearch/core/immunity"
)

// The largest m for the parts whose cost grows fast.
const (
	maxTableM  = 10
	maxRankM   = 9
	maxFAAM    = 8
	maxFieldM  = 8
	maxAffineM = 4
)

// What the computation says of a claim.
const (
	// Agrees is for a claim that holds at every m tested.
	Agrees = "agrees"
	// Differs is for a difference that is known, and has its note.
	Differs = "differs"
	// Unexpected is for any result other than the known one, be it a failure or a success.
	Unexpected = "DIFFERS UNEXPECTEDLY"
	// Evidence is for a claim that no computation can settle.
	Evidence = "evidence only"
)

// A Claim is a statement of the paper, beside what was computed.
type Claim struct {
	Name     string `json:"name"`
	Paper    string `json:"paper"`
	Computed string `json:"computed"`
	Verdict  string `json:"verdict"`
	Note     string `json:"note,omitempty"`
}

// A Series is one quantity at m = 2, 3, …, as far as it was computed or printed.
type Series struct {
	Name   string `json:"name"`
	Values []any  `json:"values"`
}

// A Table holds series over the same m.
type Table struct {
	Title  string   `json:"title"`
	M      []int    `json:"m"`
	Series []Series `json:"series"`
}

// A Review is all claims and tables.
type Review struct {
	Format  int      `json:"format"`
	Version string   `json:"version"`
	Claims  []Claim  `json:"claims"`
	Tables  []*Table `json:"tables"`

	ctx     context.Context
	maxM    int
	options immunity.Options

	// err is the first error of any computation. All of them run through each, which does
	// nothing once this is set. So a section can read as the list of its claims and rows.
	err error
}

// New recomputes the paper up to the given m.
func New(ctx context.Context, maxM int, o immunity.Options) (*Review, error) {
	// Progress counts the sections, and not the many small systems within them.
	progress := o.Progress
	o.Progress = nil

	r := &Review{ctx: ctx, maxM: maxM, options: o}
	sections := []func(){r.weights, r.immunity, r.univariate, r.kloosterman, r.nonlinearity, r.attacks, r.conjecture}
	for i, section := range sections {
		if progress != nil {
			progress("recomputing the paper", float64(i)/float64(len(sections)))
		}
		section()
		if r.err != nil {
			return nil, r.err
		}
	}
	return r, nil
}

// Failed reports whether any difference is not a known one.
func (r *Review) Failed() bool {
	return slices.ContainsFunc(r.Claims, func(c Claim) bool { return c.Verdict == Unexpected })
}

// between lists the m from first to last.
func between(first, last int) (list []int) {
	for m := first; m <= last; m++ {
		list = append(list, m)
	}
	return list
}

// upTo lists the m up to a limit and the review's own.
func (r *Review) upTo(limit int) []int { return between(family.MinM, min(limit, r.maxM)) }

// each calls fn for each m of a list, unless the review has failed or been cancelled.
func (r *Review) each(list []int, fn func(m int) error) {
	for _, m := range list {
		if r.err != nil {
			return
		}
		if err := r.ctx.Err(); err != nil {
			r.err = err
			return
		}
		r.err = fn(m)
	}
}

// A test reports whether a statement holds at one m.
type test func(m int) (bool, error)

// A statement is a claim of the paper, with the way to test it.
type statement struct {
	// name, paper and note become those of the Claim.
	name, paper, note string

	// maxM is the largest m at which it is tested.
	maxM  int
	holds test

	// failsAt lists the m at which it is known to fail. The note then says why.
	failsAt []int
}

// claim tests a statement, and adds the result to the review.
func (r *Review) claim(s statement) {
	var passed, failed []int
	surprised := false
	r.each(r.upTo(s.maxM), func(m int) error {
		holds, err := s.holds(m)
		if err != nil {
			return err
		}
		if holds {
			passed = append(passed, m)
		} else {
			failed = append(failed, m)
		}
		if expected := !slices.Contains(s.failsAt, m); holds != expected {
			surprised = true
		}
		return nil
	})

	c := Claim{Name: s.name, Paper: s.paper, Note: s.note, Computed: outcome(passed, failed)}
	switch {
	case surprised:
		c.Verdict = Unexpected
	case failed != nil:
		c.Verdict = Differs
	default:
		c.Verdict = Agrees
		if s.failsAt != nil {
			// The note explains a difference at an m that this review did not reach.
			c.Note = ""
		}
	}
	r.Claims = append(r.Claims, c)
}

// outcome says where a statement holds and where it fails.
func outcome(passed, failed []int) string {
	var parts []string
	if passed != nil {
		parts = append(parts, "holds for m = "+listed(passed))
	}
	if failed != nil {
		parts = append(parts, "fails for m = "+listed(failed))
	}
	return strings.Join(parts, "; ")
}

// listed writes rising numbers as "2 to 5" if they have no gap, and else as "2, 3, 7".
func listed(numbers []int) string {
	first, last := numbers[0], numbers[len(numbers)-1]
	consecutive := last-first == len(numbers)-1
	if consecutive && len(numbers) > 2 {
		return fmt.Sprintf("%d to %d", first, last)
	}

	var words []string
	for _, number := range numbers {
		words = append(words, strconv.Itoa(number))
	}
	return strings.Join(words, ", ")
}

// newTable begins a table over the m up to a limit.
func (r *Review) newTable(title string, limit int) *Table {
	t := &Table{Title: title, M: r.upTo(limit)}
	r.Tables = append(r.Tables, t)
	return t
}

// series adds a row to a table, and returns its values, indexed by m.
func series[T any](r *Review, t *Table, name string, valueAt func(m int) (T, error)) []T {
	row := Series{Name: name}
	values := make([]T, family.MaxM+1)
	r.each(t.M, func(m int) error {
		value, err := valueAt(m)
		if err != nil {
			return err
		}
		values[m] = value
		row.Values = append(row.Values, value)
		return nil
	})
	t.Series = append(t.Series, row)
	return values
}

// formula is series for values whose computation cannot fail.
func formula[T any](r *Review, t *Table, name string, valueAt func(m int) T) []T {
	return series(r, t, name, func(m int) (T, error) { return valueAt(m), nil })
}

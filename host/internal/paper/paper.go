// Package paper recomputes the claims of Zheng, Wu, Chen and Liu, arXiv:1304.2946.
package paper

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"polarsearch/core/family"
	"polarsearch/core/immunity"
	"polarsearch/host/internal/table"
)

// The largest m for the parts whose cost grows fast.
const (
	maxTableM = 10
	maxRankM  = 9
	maxFAAM   = 8
	maxFieldM = 8
)

// What the computation says of a claim.
const (
	Agrees = "agrees"
	// Differs is for a difference that is known, and has its note.
	Differs    = "differs"
	Unexpected = "DIFFERS UNEXPECTEDLY"
	Evidence   = "evidence only"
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
	err     error // the first; later steps then do nothing
}

// New recomputes the paper up to the given m.
func New(ctx context.Context, maxM int, o immunity.Options) (*Review, error) {
	r := &Review{ctx: ctx, maxM: maxM, options: o}
	steps := []func(){r.weights, r.immunity, r.univariate, r.kloosterman, r.nonlinearity, r.attacks, r.conjecture}
	r.options.Progress = nil
	for i, step := range steps {
		if o.Progress != nil {
			o.Progress("recomputing the paper", float64(i)/float64(len(steps)))
		}
		if step(); r.err != nil {
			return nil, r.err
		}
	}
	return r, nil
}

// each calls fn for each m up to a limit and the review's own.
func (r *Review) each(limit int, fn func(m int) error) {
	for m := family.MinM; m <= min(limit, r.maxM) && r.err == nil; m++ {
		if r.err = r.ctx.Err(); r.err == nil {
			r.err = fn(m)
		}
	}
}

// claim tests a statement at each m up to a limit. known lists the m at which it is known to fail.
func (r *Review) claim(c Claim, limit int, known []int, holds func(m int) (bool, error)) {
	var passed, failed []int
	c.Verdict = Agrees
	r.each(limit, func(m int) error {
		ok, err := holds(m)
		if ok {
			passed = append(passed, m)
		} else if failed = append(failed, m); c.Verdict == Agrees {
			c.Verdict = Differs
		}
		if ok == slices.Contains(known, m) {
			c.Verdict = Unexpected
		}
		return err
	})
	var parts []string
	if passed != nil {
		parts = append(parts, "holds for m = "+sizes(passed))
	}
	if failed != nil {
		parts = append(parts, "fails for m = "+sizes(failed))
	}
	if c.Computed = strings.Join(parts, "; "); c.Verdict == Agrees && known != nil {
		c.Note = ""
	}
	r.Claims = append(r.Claims, c)
}

func sizes(list []int) string {
	if last := list[len(list)-1]; len(list) > 2 && last-list[0] == len(list)-1 {
		return fmt.Sprint(list[0], " to ", last)
	}
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(list), "[]"), " ", ", ")
}

// from lists the m from first on.
func from(first int) (list []int) {
	for m := first; m <= family.MaxM; m++ {
		list = append(list, m)
	}
	return list
}

// newTable begins a table over the m up to a limit.
func (r *Review) newTable(title string, limit int) *Table {
	t := &Table{Title: title, M: from(family.MinM)[:min(limit, r.maxM)-1]}
	r.Tables = append(r.Tables, t)
	return t
}

// series adds a row to a table, and returns its values, indexed by m.
func series[T any](r *Review, t *Table, name string, value func(m int) (T, error)) []T {
	s, values := Series{Name: name}, make([]T, family.MaxM+1)
	r.each(t.M[len(t.M)-1], func(m int) (err error) {
		values[m], err = value(m)
		s.Values = append(s.Values, values[m])
		return err
	})
	t.Series = append(t.Series, s)
	return values
}

// Failed reports whether any difference is not a known one.
func (r *Review) Failed() bool {
	return slices.ContainsFunc(r.Claims, func(c Claim) bool { return c.Verdict == Unexpected })
}

func (t *Table) table() *table.Table {
	out := &table.Table{Title: t.Title, Head: []string{"n = 2m"}}
	for _, m := range t.M {
		out.Head = append(out.Head, fmt.Sprint(2*m))
	}
	for _, s := range t.Series {
		out.Add(append([]any{s.Name}, s.Values...)...)
	}
	return out
}

// Text returns the review for a terminal.
func (r *Review) Text() string {
	var b strings.Builder
	b.WriteString("Zheng, Wu, Chen and Liu, arXiv:1304.2946, recomputed. n = 2m, q = 2^m, and fields are modulo Conway polynomials.\n")
	for _, c := range r.Claims {
		t := &table.Table{Title: fmt.Sprintf("%s: %s", c.Name, c.Verdict)}
		t.Add("paper", c.Paper)
		if t.Add("computed", c.Computed); c.Note != "" {
			t.Add("note", c.Note)
		}
		b.WriteString("\n" + t.Text())
	}
	for _, t := range r.Tables {
		b.WriteString("\n" + t.table().Text())
	}
	return b.String()
}

// LaTeX returns the verdicts and the tables.
func (r *Review) LaTeX() string {
	claims := &table.Table{Title: "The claims of arXiv:1304.2946, recomputed", Head: []string{"claim", "computed", "verdict"}}
	for _, c := range r.Claims {
		claims.Add(c.Name, c.Computed, c.Verdict)
	}
	text := claims.LaTeX()
	for _, t := range r.Tables {
		text += "\n" + t.table().LaTeX()
	}
	return text
}

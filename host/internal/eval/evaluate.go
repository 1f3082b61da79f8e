package eval

import (
	"context"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
	"polarsearch/host/internal/criteria"
	"polarsearch/host/internal/store"
	"polarsearch/host/internal/version"
)

// An Input is a function, and what its reader had to say of it.
type Input struct {
	Function *boolfn.Func
	// ReadAs says in words which form it had.
	ReadAs string
	// Label is the user's own name for it, if the input gave one.
	Label    string
	Warnings []string
}

// A Result is what `search eval --json` prints for one function.
type Result struct {
	Format  int    `json:"format"`
	Version string `json:"version"`
	// Source says where the function came from.
	Source string `json:"source,omitempty"`
	Label  string `json:"label,omitempty"`
	ReadAs string `json:"read_as,omitempty"`

	// Both are nil if the function could not be read.
	*criteria.Report
	*criteria.Spectral

	Annihilator *criteria.Annihilator `json:"annihilator,omitempty"`
	Pair        *criteria.PairWitness `json:"pair,omitempty"`

	// Warnings is never nil, so that JSON always has a list.
	Warnings []string `json:"warnings"`
	// Error says why the function could not be read, or why its evaluation broke off.
	Error string `json:"error,omitempty"`
}

func newResult() *Result {
	return &Result{Format: store.Format, Version: version.Version, Warnings: []string{}}
}

// Unread returns the result for a function that could not be read.
func Unread(source string, err error) *Result {
	r := newResult()
	r.Source = source
	r.Error = err.Error()
	return r
}

// Evaluate computes what a request asks for, which must have passed Check. Work that does not fit
// in memory is left out and noted. With an error, the result holds what was known by then.
func Evaluate(ctx context.Context, in Input, q Request, o immunity.Options) (*Result, error) {
	r := newResult()
	r.Label = in.Label
	r.ReadAs = in.ReadAs
	r.Warnings = append(r.Warnings, in.Warnings...)

	if err := r.compute(ctx, in.Function, q, o); err != nil {
		return r, err
	}
	return r, ctx.Err()
}

func (r *Result) compute(ctx context.Context, f *boolfn.Func, q Request, o immunity.Options) (err error) {
	var notes criteria.Report
	r.Spectral = new(criteria.EvaluateSpectrum(ctx, f, q.spectral(o), &notes))

	r.Report, err = criteria.Evaluate(ctx, f, q.algebraic(f.N(), o))
	r.LeftOut = append(notes.LeftOut, r.LeftOut...)
	if err != nil {
		return err
	}

	if q.Witness {
		r.Annihilator, err = r.FindAnnihilator(ctx, f, o)
		if err != nil {
			return err
		}
	}
	if q.Pair != nil {
		r.Pair, err = r.FindPair(ctx, f, q.Pair[0], q.Pair[1], o)
	}
	return err
}

package eval

import (
	"context"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
	"polarsearch/host/internal/function/criteria"
	"polarsearch/host/internal/function/forms"
	"polarsearch/host/internal/sys/progress"
	"polarsearch/host/internal/sys/version"
)

// An Input is a function, and what its reader had to say of it.
type Input struct {
	Function *boolfn.Func
	// ReadAs says in words which form it had.
	ReadAs string
	// Label is the user's own name for it, if the input gave one.
	Label    string
	Warnings []string
	// PassedOver lists the text that was no part of it.
	PassedOver []forms.Aside
	// Component is the b of a function that is b·S for an S-box S, and else zero.
	Component uint64
}

// A Result is what `search eval --json` prints for one function.
type Result struct {
	Format  int    `json:"format"`
	Version string `json:"version"`
	// Source says where the function came from.
	Source string `json:"source,omitempty"`
	Label  string `json:"label,omitempty"`
	ReadAs string `json:"read_as,omitempty"`
	// PassedOver is as in Input.
	PassedOver []forms.Aside `json:"passed_over,omitempty"`
	// Component is as in Input.
	Component uint64 `json:"component,omitempty"`

	// Both are nil if the function could not be read.
	*criteria.Report
	*criteria.Spectral

	Annihilator  *criteria.Annihilator  `json:"annihilator,omitempty"`
	Pair         *criteria.PairWitness  `json:"pair,omitempty"`
	Annihilators *criteria.Annihilators `json:"annihilators,omitempty"`

	// Only the summary that follows all components of an S-box has these. It has no criteria of its own.
	Components int              `json:"components,omitempty"`
	Worst      map[string]Worst `json:"worst,omitempty"`

	// Warnings is never nil, so that JSON always has a list.
	Warnings []string `json:"warnings"`
	// Error says why the function could not be read, or why its evaluation broke off.
	Error string `json:"error,omitempty"`

	// line is the JSON, if a worker has made it ahead of WriteLine.
	line []byte
}

// Unreadable reports whether the result stands for input that could not be read.
func (r *Result) Unreadable() bool { return r.Error != "" && r.Report == nil }

func newResult() *Result {
	return &Result{Format: version.Format, Version: version.Version, Warnings: []string{}}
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
	return Follow(ctx, in, q, o, nil)
}

// Follow is Evaluate for a user who is waiting. Unless soFar is nil, it is shown what is known after each
// step of a slow evaluation, with the quick criteria first. It must not keep what it is shown.
func Follow(ctx context.Context, in Input, q Request, o immunity.Options, soFar func(*Result)) (*Result, error) {
	w := &work{f: in.Function, request: q, options: o, result: resultFor(in), endWatch: func() {}}
	if q.isSlow(in.Function.N()) {
		w.soFar = soFar
	}

	if err := w.run(ctx); err != nil {
		return w.result, err
	}
	return w.result, ctx.Err()
}

// resultFor returns a result with no criteria yet.
func resultFor(in Input) *Result {
	r := newResult()
	r.Label = in.Label
	r.ReadAs = in.ReadAs
	r.PassedOver = in.PassedOver
	r.Component = in.Component
	r.Warnings = append(r.Warnings, in.Warnings...)
	return r
}

// leastSlow is the least n at which the linear algebra takes more than a few seconds.
const leastSlow = 17

func (q Request) isSlow(n int) bool { return n >= leastSlow && q.solves() }

// A work is one evaluation, and the result that it fills in.
type work struct {
	f       *boolfn.Func
	request Request
	options immunity.Options
	soFar   func(*Result)
	result  *Result
	// endWatch tells the request's Watch that the work is over.
	endWatch func()
}

func (w *work) run(ctx context.Context) error {
	r := w.result
	r.Spectral = &criteria.Spectral{}
	w.previewQuick(ctx)

	var notes criteria.Report
	*r.Spectral = criteria.EvaluateSpectrum(ctx, w.f, w.request.spectral(w.options), &notes)
	if w.options.MaxMemory > 0 {
		// The lists stay in memory until they are printed. A limit of zero would be none.
		w.options.MaxMemory = max(w.options.MaxMemory-r.Bytes(), 1)
	}
	w.previewVerdict(ctx)

	algebraic := w.request.algebraic(w.f.N(), w.options)
	if w.soFar != nil {
		algebraic.SoFar = w.show
	}
	if w.request.Watch != nil {
		algebraic.Watch = w.watch
		defer func() { w.endWatch() }()
	}
	report, err := criteria.Evaluate(ctx, w.f, algebraic)
	r.Report = report
	r.LeftOut = append(notes.LeftOut, r.LeftOut...)
	if err != nil {
		return err
	}
	return w.findWitnesses(ctx)
}

// watch is the Watch of the criteria. It has the witnesses that follow them shown as part of the same check.
func (w *work) watch(stages []progress.Stage) (step func(string, float64), end func()) {
	stages = append(stages, w.request.witnessStages(w.f, w.options)...)
	w.options.Progress, w.endWatch = w.request.Watch(stages)
	return w.options.Progress, func() {}
}

// previewQuick shows the nonlinearity and the degree, which would else wait for the autocorrelation.
func (w *work) previewQuick(ctx context.Context) {
	w.preview(ctx, criteria.Request{Nonlinearity: w.request.wants(Nonlinearity), Degree: w.request.wants(Degree)})
}

// previewVerdict shows the spectral criteria, and then an early failure of FAA-good, which would else wait
// for the immunity.
func (w *work) previewVerdict(ctx context.Context) {
	// Up to this e, the test takes only a moment at any n.
	const earlyE = 3

	w.preview(ctx, criteria.Request{})
	comesFirst := w.request.wantsOnlyVerdict() && w.f.N() >= criteria.LeastLongRank
	if w.request.wantsVerdict() && !comesFirst {
		w.preview(ctx, criteria.Request{CheckE: earlyE})
	}
}

// preview does some small work ahead of its turn. The evaluation proper repeats it, so its
// result does not depend on who watches. It also meets any error again, and reports it.
func (w *work) preview(ctx context.Context, small criteria.Request) {
	if w.soFar == nil {
		return
	}
	small.Options = w.options
	report, _ := criteria.Evaluate(ctx, w.f, small)
	w.show(report)
}

func (w *work) show(report *criteria.Report) {
	partial := *w.result
	partial.Report = report
	w.soFar(&partial)
}

func (w *work) findWitnesses(ctx context.Context) (err error) {
	r := w.result
	q := w.request

	if q.Witness {
		r.Annihilator, err = r.FindAnnihilator(ctx, w.f, w.options)
		if err != nil {
			return err
		}
	}
	if q.Pair != nil {
		r.Pair, err = r.FindPair(ctx, w.f, q.Pair[0], q.Pair[1], w.options)
		if err != nil {
			return err
		}
	}
	if q.Annihilators != nil {
		r.Annihilators, err = r.FindAnnihilators(ctx, w.f, *q.Annihilators, w.options)
	}
	return err
}

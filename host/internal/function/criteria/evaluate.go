package criteria

import (
	"context"
	"errors"
	"fmt"

	"github.com/dustin/go-humanize"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
	"polarsearch/core/immunity"
	"polarsearch/host/internal/sys/memory"
	"polarsearch/host/internal/sys/progress"
)

// LoopMemory bounds the checks in a search's loop, whatever the memory limit is. The walkers are told
// their outcomes, so a bound that followed the machine would change the search's path.
const LoopMemory = 4 << 30

// A Rank says when algebraic immunity is computed by rank.
type Rank int

// A certificate is always tried first.
const (
	RankIfNeeded Rank = iota
	RankAlways
	RankNever
)

// A Request picks the criteria. Weight and balance are always computed.
type Request struct {
	Nonlinearity, Degree, AI, FAI bool
	// AIForVerdict says that the immunity is wanted only on the way to the verdict on FAA-good.
	// At large n it is then not computed for a function that fails at a small e.
	AIForVerdict bool
	// CheckE is the largest e to test for FAA-good, and ExactE the largest with an exact d(e).
	CheckE, ExactE int
	Rank           Rank
	// Certificate, unless nil, is the only certificate tried.
	Certificate *immunity.Certificate
	// Require, unless nil, ends the work at the first requirement that fails.
	Require *family.Requirements
	// SoFar, unless nil, is shown the report after the immunity and after the FAA verdict. It must not keep it.
	SoFar func(*Report)
	// OffersCheckpoint says that the user could give --checkpoint, so that work which is left out may name it.
	OffersCheckpoint bool
	// Watch, unless nil, follows the linear algebra as a whole, in the place of Progress.
	Watch progress.Watch
	immunity.Options
}

// An evaluation is the work on one request, and the report that it fills in.
type evaluation struct {
	f       *boolfn.Func
	request Request
	report  *Report
}

// Evaluate computes the criteria, cheapest first. Work that does not fit in memory
// is left out and noted. With an error, the report holds what was known by then.
func Evaluate(ctx context.Context, f *boolfn.Func, q Request) (*Report, error) {
	r := &Report{N: f.N(), Weight: f.Weight(), Balanced: f.Balanced()}
	err := evaluation{f: f, request: q, report: r}.run(ctx)
	r.conclude()
	return r, err
}

func (v evaluation) run(ctx context.Context) error {
	q := v.request
	r := v.report

	if q.Degree {
		r.Degree = new(v.f.Degree())
		r.Resilient = v.f.IsResilient()
	}
	if q.Nonlinearity && r.fits("nonlinearity", spectrumBytes(v.f), q.MaxMemory) {
		r.Nonlinearity = new(v.f.Nonlinearity())
	}

	if v.refused() {
		return nil
	}
	return v.solve(ctx)
}

// solve finds the criteria that may take linear algebra.
func (v evaluation) solve(ctx context.Context) error {
	q := v.request
	r := v.report

	// Fast algebraic immunity rests on both the immunity and the profile.
	wantsImmunity := q.AI || q.FAI
	proved := wantsImmunity && v.prove()
	byRank := wantsImmunity && (q.Rank == RankAlways || q.Rank == RankIfNeeded && !proved)

	if q.Watch != nil {
		step, end := q.Watch(q.stages(v.f, byRank, proved))
		defer end()
		v.request.Progress = step
	}

	if v.failsEarly(ctx, q.earlyE(v.f, byRank)) {
		v.show()
		return nil
	}
	if byRank {
		err := v.rank(ctx, proved)
		if err := v.excuse("algebraic immunity by rank", err, immunity.Optimal(r.N)-1, -1); err != nil {
			return err
		}
	}
	if wantsImmunity {
		v.show()
	}

	wantsProfile := q.CheckE > 0 || q.ExactE > 0 || q.FAI
	if wantsProfile && !v.refused() {
		return v.attacks(ctx)
	}
	return nil
}

func (v evaluation) show() {
	if v.request.SoFar != nil {
		v.request.SoFar(v.report)
	}
}

// refused reports whether what is known by now makes the rest of the work needless.
func (v evaluation) refused() bool {
	return v.request.Require != nil && v.report.Refusal(v.f, *v.request.Require) != ""
}

// spectrumBytes is the size of a function's Walsh spectrum.
func spectrumBytes(f *boolfn.Func) int64 { return 4 << f.N() }

// LeftOut words a lack of memory.
func LeftOut(what string, need int64) string {
	// The figure is rounded, and the user must be able to give it as the limit.
	withMargin := need + need/50
	return fmt.Sprintf("%s needs about %s; --max-memory sets the limit", what, humanize.IBytes(uint64(withMargin)))
}

// fits reports whether some work is within the limit. It makes room for it if so, and else notes it as left out.
func (r *Report) fits(what string, need, limit int64) bool {
	if limit > 0 && need > limit {
		r.LeftOut = append(r.LeftOut, LeftOut(what, need))
		return false
	}
	memory.MakeRoom(need)
	return true
}

// excuse notes a lack of memory, and returns any other error.
func (r *Report) excuse(what string, err error) error {
	if lack, ok := errors.AsType[*immunity.MemoryError](err); ok {
		r.LeftOut = append(r.LeftOut, LeftOut(what, lack.Need))
		return nil
	}
	return err
}

// excuse is that of the report, for work whose largest system is that of the pair (e, d).
func (v evaluation) excuse(what string, err error, e, d int) error {
	other := v.report.excuse(what, err)
	if v.request.OffersCheckpoint {
		v.report.offerCheckpoint(what, err, v.f, e, d, v.request.Options)
	}
	return other
}

// certificate returns one that proves the function's immunity optimal, or nil.
func (v evaluation) certificate() *immunity.Certificate {
	if given := v.request.Certificate; given != nil {
		if !given.Proves(v.f) {
			return nil
		}
		return given
	}

	// It takes a byte for each input. A search relies on it whatever the limit, and at its sizes that is little.
	isLarge := v.f.N() > family.MaxN
	if isLarge && !v.report.fits("the search for a certificate", 1<<v.f.N(), v.request.MaxMemory) {
		return nil
	}

	found, ok := immunity.FindCertificate(v.f)
	if !ok {
		return nil
	}
	return &found
}

// prove enters the immunity if a certificate shows it, and reports whether one does.
func (v evaluation) prove() bool {
	r := v.report
	r.Certificate = v.certificate()
	if r.Certificate == nil {
		return false
	}
	r.AI = new(immunity.Optimal(r.N))
	r.Known.AI = Proved
	return true
}

// failsEarly tests FAA-good up to the given e, and enters the profile only if the function fails.
func (v evaluation) failsEarly(ctx context.Context, e int) bool {
	if e == 0 {
		return false
	}

	// The test proper repeats this one, so it meets any error again, and reports it.
	profile := immunity.NewProfile(v.f, v.report.leastAI())
	_ = profile.Check(ctx, e, v.request.Options)
	if good, known := profile.Good(); good || !known {
		return false
	}
	v.report.read(profile)
	return true
}

// rank computes the immunity by rank, and holds it to the certificate if one has proved it.
func (v evaluation) rank(ctx context.Context, proved bool) error {
	r := v.report
	ai, _, err := immunity.Algebraic(ctx, v.f, v.request.Options)
	if err != nil {
		// With an error, the number is the bound that the work had reached.
		if !proved {
			r.AIAtLeast = ai
		}
		return err
	}
	if !proved {
		r.AI = &ai
		return nil
	}

	if ai != *r.AI {
		r.AI = nil
		r.Known.AI = ""
		const fault = "internal error: the certificate holds, but rank gives immunity %d; please report this function"
		return fmt.Errorf(fault, ai)
	}
	r.Known.AI = Both
	return nil
}

// attacks finds the FAA verdict, then the exact d(e), and then the fast algebraic immunity.
func (v evaluation) attacks(ctx context.Context) error {
	q := v.request
	r := v.report

	profile := immunity.NewProfile(v.f, r.leastAI())
	exactE := min(q.ExactE, profile.MaxE())
	if q.FAI {
		exactE = profile.MaxE()
	}

	// What a profile had shown before an error still holds, so it is read first.
	err := profile.Check(ctx, max(q.CheckE, exactE), q.Options)
	r.read(profile)
	if err := v.excuse("the FAA verdict", err, profile.MaxE(), r.N-2-profile.MaxE()); err != nil {
		return err
	}
	v.show()
	if v.refused() {
		return nil
	}

	err = v.complete(ctx, profile, exactE)
	r.read(profile)
	if err != nil {
		return err
	}

	if !q.FAI || r.AI == nil {
		return nil
	}
	return v.fastImmunity(ctx, profile)
}

// complete settles d(e) up to exactE, as far as memory allows.
func (v evaluation) complete(ctx context.Context, profile *immunity.Profile, exactE int) error {
	for e := exactE; e >= 1; e-- {
		failure := profile.Complete(ctx, e, v.request.Options)
		if failure == nil {
			return nil
		}
		if err := v.excuse(fmt.Sprintf("the exact d(%d)", e), failure, e, v.report.N-1-e); err != nil {
			return err
		}

		// The last e are by far the dearest. If the verdict did fit, the e before them may fit too.
		amongLast := e >= profile.MaxE()-1
		if v.report.FAAGood == nil || !amongLast {
			return nil
		}
	}
	return nil
}

func (v evaluation) fastImmunity(ctx context.Context, profile *immunity.Profile) error {
	fai, err := profile.FastImmunity(ctx, v.request.Options)
	if errors.Is(err, immunity.ErrIncomplete) {
		// The part of the profile that it lacks is already noted as left out.
		return nil
	}
	if err != nil {
		return v.report.excuse("fast algebraic immunity", err)
	}
	v.report.FAI = &fai
	return nil
}

// read copies what a profile has shown.
func (r *Report) read(profile *immunity.Profile) {
	r.FAA = []Pair{}
	for e := 1; e <= profile.MaxE(); e++ {
		low, high := profile.Bounds(e)
		pair := Pair{E: e}
		if low == high {
			pair.D = &low
		} else if low >= 0 {
			pair.AtLeast = &low
		}
		r.FAA = append(r.FAA, pair)
	}

	r.FAACheckedTo = r.passingPairs()
	if good, known := profile.Good(); known {
		r.FAAGood = &good
	}
}

// passingPairs returns the e up to which the profile shows that e + d(e) ≥ n − 1.
func (r *Report) passingPairs() int {
	for i, pair := range r.FAA {
		if low, _ := pair.bounds(r.N); pair.E+low < r.N-1 {
			return i
		}
	}
	return len(r.FAA)
}

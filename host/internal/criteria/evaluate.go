package criteria

import (
	"context"
	"errors"
	"fmt"

	"github.com/dustin/go-humanize"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
	"polarsearch/core/immunity"
)

// DefaultMemory is the memory limit unless a flag sets one. It holds the
// immunity and the FAA verdict up to n = 20.
const DefaultMemory = 4 << 30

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
	// CheckE is the largest e to test for FAA-good, and ExactE the largest with an exact d(e).
	CheckE, ExactE int
	Rank           Rank
	// Certificate, unless nil, is the only certificate tried.
	Certificate *immunity.Certificate
	// Require, unless nil, ends the work at the first requirement that fails.
	Require *family.Requirements
	immunity.Options
}

// Evaluate computes the criteria, cheapest first. Work that does not fit in memory
// is left out and noted. With an error, the report holds what was known by then.
func Evaluate(ctx context.Context, f *boolfn.Func, q Request) (*Report, error) {
	r := &Report{N: f.N(), Weight: f.Weight(), Balanced: f.Balanced()}
	defer r.conclude()
	if q.Degree {
		r.Degree = new(f.Degree())
	}
	if q.Nonlinearity && r.fits("nonlinearity", 4<<f.N(), q.MaxMemory) {
		r.Nonlinearity = new(f.Nonlinearity())
	}
	refused := func() bool { return q.Require != nil && r.Refusal(*q.Require) != "" }
	if (q.AI || q.FAI) && !refused() {
		if err := r.excuse("algebraic immunity by rank", r.immunity(ctx, f, q)); err != nil {
			return r, err
		}
	}
	if (q.CheckE > 0 || q.ExactE > 0 || q.FAI) && !refused() {
		return r, r.attacks(ctx, f, q, refused)
	}
	return r, nil
}

// LeftOut words a lack of memory.
func LeftOut(what string, need int64) string {
	return fmt.Sprintf("%s needs about %s; --max-memory sets the limit", what, humanize.IBytes(uint64(need+need/50)))
}

func (r *Report) fits(what string, need, limit int64) bool {
	if limit > 0 && need > limit {
		r.LeftOut = append(r.LeftOut, LeftOut(what, need))
		return false
	}
	return true
}

// excuse notes a lack of memory, and returns any other error.
func (r *Report) excuse(what string, err error) error {
	if memory, ok := errors.AsType[*immunity.MemoryError](err); ok {
		r.LeftOut = append(r.LeftOut, LeftOut(what, memory.Need))
		return nil
	}
	return err
}

func (r *Report) immunity(ctx context.Context, f *boolfn.Func, q Request) error {
	if q.Certificate != nil {
		if q.Certificate.Proves(f) {
			r.Certificate = q.Certificate
		}
	} else if c, ok := immunity.FindCertificate(f); ok {
		r.Certificate = &c
	}
	if r.Certificate != nil {
		r.AI, r.Known.AI = new(immunity.Optimal(r.N)), Proved
	}
	if q.Rank == RankNever || q.Rank == RankIfNeeded && r.AI != nil {
		return nil
	}
	ai, _, err := immunity.Algebraic(ctx, f, q.Options)
	switch {
	case err != nil && r.AI == nil:
		r.AIAtLeast = ai
	case err != nil:
	case r.AI == nil:
		r.AI = &ai
	case *r.AI == ai:
		r.Known.AI = Both
	default:
		r.AI, r.Known.AI = nil, ""
		return fmt.Errorf("internal error: the certificate holds, but rank gives immunity %d; please report this function", ai)
	}
	return err
}

func (r *Report) attacks(ctx context.Context, f *boolfn.Func, q Request, refused func() bool) error {
	ai := r.AIAtLeast
	if r.AI != nil {
		ai = *r.AI
	}
	p := immunity.NewProfile(f, ai)
	if q.FAI {
		q.ExactE = p.MaxE()
	}
	err := r.excuse("the FAA verdict", p.Check(ctx, max(q.CheckE, q.ExactE), q.Options))
	if r.read(p); err != nil || refused() {
		return err
	}
	// If the last e does not fit, those before it may.
	for e := min(q.ExactE, p.MaxE()); e >= 1 && err == nil; e-- {
		noted := len(r.LeftOut)
		err = r.excuse(fmt.Sprintf("the exact d(%d)", e), p.Complete(ctx, e, q.Options))
		if len(r.LeftOut) == noted || r.FAAGood == nil || e < p.MaxE()-1 {
			break
		}
	}
	if r.read(p); err != nil || !q.FAI || r.AI == nil {
		return err
	}
	fai, err := p.FastImmunity(ctx, q.Options)
	if err == nil {
		r.FAI = &fai
	} else if errors.Is(err, immunity.ErrIncomplete) {
		return nil
	}
	return r.excuse("fast algebraic immunity", err)
}

// read copies what a profile has shown.
func (r *Report) read(p *immunity.Profile) {
	r.FAA, r.FAACheckedTo = []Pair{}, 0
	for e := 1; e <= p.MaxE(); e++ {
		low, high := p.Bounds(e)
		pair := Pair{E: e}
		if low == high {
			pair.D = &low
		} else if low >= 0 {
			pair.AtLeast = &low
		}
		if r.FAA = append(r.FAA, pair); r.FAACheckedTo == e-1 && e+low >= r.N-1 {
			r.FAACheckedTo = e
		}
	}
	if good, known := p.Good(); known {
		r.FAAGood = &good
	}
}

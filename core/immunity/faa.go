package immunity

import (
	"context"
	"errors"

	"polarsearch/core/boolfn"
)

// A Profile holds what is known of d(e) for 1 ≤ e < n/2, where d(e) is the least
// degree of f·g over the nonzero g of degree at most e, g = 1 included.
// Its methods narrow the bounds; what they showed before an error still holds.
type Profile struct {
	f         *boolfn.Func
	degree    int
	ai        int   // a lower bound on the algebraic immunity
	low, high []int // bounds on d(e), from e = 1
}

// NewProfile returns the bounds that cost nothing. The caller vouches that the
// algebraic immunity of f is at least ai, which may be zero.
func NewProfile(f *boolfn.Func, ai int) *Profile {
	n := f.N()
	p := &Profile{f: f, degree: f.Degree(), ai: ai}
	for e := 1; 2*e < n; e++ {
		// Below the immunity f·g is nonzero, and annihilates f + 1. At d = n − e
		// there are more unknowns than equations.
		low := -1
		if e < ai {
			low = ai
		}
		p.low, p.high = append(p.low, low), append(p.high, min(p.degree, n-e))
	}
	return p
}

// MaxE returns the largest e below n/2.
func (p *Profile) MaxE() int { return len(p.low) }

// Bounds returns low ≤ d(e) ≤ high.
func (p *Profile) Bounds(e int) (low, high int) { return p.low[e-1], p.high[e-1] }

// Good reports whether f is FAA-good, which is e + d(e) ≥ n − 1 for every e,
// and whether the bounds settle that.
func (p *Profile) Good() (good, known bool) {
	known = true
	for i := range p.low {
		if i+1+p.high[i] < p.f.N()-1 {
			return false, true
		}
		known = known && i+1+p.low[i] >= p.f.N()-1
	}
	return known, known
}

// test settles whether d(e) ≤ d. As d(e) never rises with e, the answer spreads.
func (p *Profile) test(ctx context.Context, e, d int, o Options) error {
	if d < p.low[e-1] || d >= p.high[e-1] {
		return nil
	}
	g, degree, err := multiplier(ctx, p.f, e, d, true, o)
	if err != nil {
		return err
	}
	for i := range p.low {
		if g == nil && i < e {
			p.low[i] = max(p.low[i], d+1)
		} else if g != nil && i >= e-1 {
			p.high[i] = min(p.high[i], degree)
		}
	}
	return nil
}

// Check runs the test for FAA-good on e = 1, …, maxE, and stops at the first failure.
// It costs about a tenth of Complete.
func (p *Profile) Check(ctx context.Context, maxE int, o Options) error {
	n := p.f.N()
	maxE = min(maxE, p.MaxE())
	var tooLarge error
	for e := maxE; e >= 1 && tooLarge == nil; e-- {
		if p.low[e-1] <= n-2-e {
			tooLarge = o.fit(productCost(n, e, n-2-e))
		}
	}
	for e := 1; e <= maxE; e++ {
		if _, known := p.Good(); known {
			break
		}
		if tooLarge != nil && !productCost(n, e, n-2-e).brief() {
			return tooLarge
		}
		if err := p.test(ctx, e, n-2-e, o); err != nil {
			return furthest(err, tooLarge)
		}
	}
	return nil
}

// Complete finds d(e) exactly for e = 1, …, maxE. If the last of them does not fit
// in memory, it settles what takes only a moment and returns a MemoryError.
func (p *Profile) Complete(ctx context.Context, maxE int, o Options) error {
	maxE = min(maxE, p.MaxE())
	for e := 1; e <= maxE; e++ {
		for p.low[e-1] < p.high[e-1] {
			// The first bound to try is the dearest, and falls as the earlier e are settled.
			tooLarge := o.fit(p.cost(maxE))
			if tooLarge != nil && !p.cost(e).brief() {
				return tooLarge
			}
			if err := p.test(ctx, e, p.high[e-1]-1, o); err != nil {
				return furthest(err, tooLarge)
			}
		}
	}
	return nil
}

// cost is that of the next test for d(e).
func (p *Profile) cost(e int) cost {
	if d := p.high[e-1] - 1; d >= 0 {
		return productCost(p.f.N(), e, d)
	}
	return annihilatorCost(p.f.N(), e, density(p.f))
}

// ErrIncomplete is the error of FastImmunity when the bounds do not settle it.
var ErrIncomplete = errors.New("it needs more of the FAA profile")

// FastImmunity returns the fast algebraic immunity: the least of 2·AI and of
// deg g + deg(f·g) over 1 ≤ deg g < AI. The profile must have been made with
// the exact algebraic immunity.
func (p *Profile) FastImmunity(ctx context.Context, o Options) (int, error) {
	least := 2 * p.ai
	for e := 1; e < p.ai; e++ {
		d, high := p.Bounds(e)
		if e+d >= least {
			continue
		}
		if d < high {
			return 0, ErrIncomplete
		}
		// From the degree of f on, g = 1 may be the only witness, and it does not count.
		for ; d >= p.degree && e+d < least; d++ {
			g, _, err := multiplier(ctx, p.f, e, d, false, o)
			if err != nil {
				return 0, err
			}
			if g != nil {
				break
			}
		}
		least = min(least, e+d)
	}
	return least, nil
}

package immunity

import (
	"context"
	"errors"
	"fmt"

	"polarsearch/core/boolfn"
)

// A Profile holds what is known of d(e) for 1 ≤ e < n/2, where d(e) is the least
// degree of f·g over the nonzero g of degree at most e, g = 1 included.
// Its methods narrow the bounds; what they showed before an error still holds.
type Profile struct {
	f      *boolfn.Func
	degree int

	// ai is a lower bound on the algebraic immunity.
	ai int

	// bounds[e−1] holds d(e).
	bounds []interval

	// invalid is what was wrong with the arguments of NewProfile. If it is set, no other field is.
	invalid error
}

// An interval is the degrees from low to high, both included.
type interval struct{ low, high int }

func (i interval) exact() bool { return i.low >= i.high }

// NewProfile returns the bounds that cost nothing. The caller vouches that the
// algebraic immunity of f is at least ai, which may be zero, and leaves f unchanged
// while the profile is in use.
//
// If f is nil, or cannot have that immunity, the profile has no e and settles nothing,
// and its methods that compute return the reason as their error.
func NewProfile(f *boolfn.Func, ai int) *Profile {
	if err := checkFunction(f); err != nil {
		return &Profile{invalid: err}
	}
	n := f.N()
	degree := f.Degree()

	// As f annihilates f + 1, the immunity is at most the degree. The zero function has immunity 0.
	if limit := min(Optimal(n), max(degree, 0)); ai > limit {
		return &Profile{invalid: fmt.Errorf("this function's algebraic immunity is at most %d, not %d", limit, ai)}
	}

	p := &Profile{f: f, degree: degree, ai: max(ai, 0)}
	for e := 1; 2*e < n; e++ {
		// g = 1 gives the degree of f. At d = n − e there are more unknowns than equations.
		known := interval{low: zeroDegree, high: min(degree, n-e)}
		if e < ai {
			// Below the immunity f·g is nonzero, and it annihilates f + 1.
			known.low = ai
		}
		p.bounds = append(p.bounds, known)
	}
	return p
}

// ready returns an error unless the profile can compute.
func (p *Profile) ready(ctx context.Context) error {
	if p == nil {
		return errors.New("the profile is nil; make it with NewProfile")
	}
	if p.invalid != nil {
		return p.invalid
	}
	return checkCall(ctx, p.f)
}

// at returns what is known of d(e).
func (p *Profile) at(e int) *interval { return &p.bounds[e-1] }

// MaxE returns the largest e below n/2.
func (p *Profile) MaxE() int { return len(p.bounds) }

// Bounds returns low ≤ d(e) ≤ high. It panics unless 1 ≤ e ≤ MaxE.
func (p *Profile) Bounds(e int) (low, high int) {
	if e < 1 || e > p.MaxE() {
		panic(fmt.Sprintf("immunity: e = %d is not in 1..%d", e, p.MaxE()))
	}
	return p.at(e).low, p.at(e).high
}

// worstFailing returns the largest d(e) with which f is not FAA-good.
func (p *Profile) worstFailing(e int) int { return p.f.N() - 2 - e }

// Good reports whether f is FAA-good, which is e + d(e) ≥ n − 1 for every e,
// and whether the bounds settle that.
func (p *Profile) Good() (good, known bool) {
	if p == nil || p.f == nil {
		return false, false
	}
	allPass := true
	for e := 1; e <= p.MaxE(); e++ {
		if p.at(e).high <= p.worstFailing(e) {
			return false, true
		}
		if p.at(e).low <= p.worstFailing(e) {
			allPass = false
		}
	}
	return allPass, allPass
}

// isOpen reports whether the bounds leave it open whether d(e) ≤ d.
func (p *Profile) isOpen(e, d int) bool { return p.at(e).low <= d && d < p.at(e).high }

// test settles whether d(e) ≤ d. As d(e) never rises with e, the answer spreads:
// a witness serves each larger e too, and where there is none, no smaller e has one.
func (p *Profile) test(ctx context.Context, e, d int, o Options) error {
	if !p.isOpen(e, d) {
		return nil
	}
	g, productDegree, err := multiplier(ctx, p.f, pair{e: e, d: d}, o)
	if err != nil {
		return err
	}

	if g == nil {
		for smaller := 1; smaller <= e; smaller++ {
			known := p.at(smaller)
			known.low = max(known.low, d+1)
		}
		return nil
	}
	for larger := e; larger <= p.MaxE(); larger++ {
		known := p.at(larger)
		known.high = min(known.high, productDegree)
	}
	return nil
}

// Check runs the test for FAA-good on e = 1, …, maxE, and stops at the first failure.
// It costs less than Complete. A maxE above MaxE means MaxE, and one below 1 tests nothing.
func (p *Profile) Check(ctx context.Context, maxE int, o Options) error {
	if err := p.ready(ctx); err != nil {
		return err
	}
	maxE = min(maxE, p.MaxE())

	// Even if a later e does not fit, a quick early one may fail and so give the verdict.
	tooLarge := p.fitVerdict(maxE, o)
	for e := 1; e <= maxE; e++ {
		if _, known := p.Good(); known {
			break
		}
		if tooLarge != nil && !p.verdictCost(e, o).brief() {
			return tooLarge
		}
		if err := p.test(ctx, e, p.worstFailing(e), o); err != nil {
			return furthest(err, tooLarge)
		}
	}
	return nil
}

// verdictCost is the cost of the test for FAA-good at e.
func (p *Profile) verdictCost(e int, o Options) cost {
	return o.searchCost(p.f.N(), pair{e: e, d: p.worstFailing(e)}, balancedDensity)
}

// fitVerdict returns the MemoryError of the largest e whose test is still needed and does not fit.
func (p *Profile) fitVerdict(maxE int, o Options) error {
	for e := maxE; e >= 1; e-- {
		if passed := p.at(e).low > p.worstFailing(e); passed {
			continue
		}
		if err := o.fit(p.verdictCost(e, o)); err != nil {
			return err
		}
	}
	return nil
}

// Complete finds d(e) exactly for e = 1, …, maxE, with maxE read as in Check. If the last of them
// does not fit in memory, it settles what takes only a moment and returns a MemoryError.
func (p *Profile) Complete(ctx context.Context, maxE int, o Options) error {
	if err := p.ready(ctx); err != nil {
		return err
	}
	maxE = min(maxE, p.MaxE())

	for e := 1; e <= maxE; e++ {
		for !p.at(e).exact() {
			// The last e is the dearest. Its upper bound falls as the earlier e are
			// settled, which changes its cost, so that is estimated each time.
			tooLarge := o.fit(p.nextCost(maxE, o))
			if tooLarge != nil && !p.nextCost(e, o).brief() {
				return tooLarge
			}
			if err := p.test(ctx, e, p.at(e).high-1, o); err != nil {
				return furthest(err, tooLarge)
			}
		}
	}
	return nil
}

// nextCost is the cost of Complete's next test for d(e), which tries one below the upper bound.
func (p *Profile) nextCost(e int, o Options) cost {
	d := max(p.at(e).high-1, zeroDegree)
	return o.searchCost(p.f.N(), pair{e: e, d: d}, density(p.f))
}

// ErrIncomplete is the error of FastImmunity when the bounds do not settle it.
var ErrIncomplete = errors.New("it needs more of the FAA profile")

// FastImmunity returns the fast algebraic immunity: the least of 2·AI and of
// deg g + deg(f·g) over 1 ≤ deg g < AI. The profile must have been made with
// the exact algebraic immunity. Where a lower one would change the answer, it is an error.
func (p *Profile) FastImmunity(ctx context.Context, o Options) (int, error) {
	if err := p.ready(ctx); err != nil {
		return 0, err
	}

	least := 2 * p.ai
	for e := 1; e < p.ai; e++ {
		known := p.at(e)
		if e+known.low >= least {
			continue
		}
		if !known.exact() {
			return 0, ErrIncomplete
		}
		d, err := p.leastWithoutOne(ctx, e, least-e, o)
		if err != nil {
			return 0, err
		}
		least = min(least, e+d)
	}

	// A g of degree p.ai or more has a sum of at least 2·p.ai, so a lower answer
	// stands whatever the true immunity is. Only this one rests on the caller's word.
	if least == 2*p.ai {
		if err := p.confirmImmunity(ctx, o); err != nil {
			return 0, err
		}
	}
	return least, nil
}

// leastWithoutOne returns d(e), which must be exact, as it is when g = 1 does not count.
// It gives up at the limit, and returns that.
func (p *Profile) leastWithoutOne(ctx context.Context, e, limit int, o Options) (int, error) {
	d := p.at(e).low
	if d < p.degree {
		// The witness is not g = 1, whose product is f itself.
		return d, nil
	}

	// From the degree of f on, g is a witness just when g + 1 is. So it is enough
	// to look among the g without a constant term.
	for ; d < limit; d++ {
		g, _, err := multiplier(ctx, p.f, pair{e: e, d: d, noConstant: true}, o)
		if err != nil {
			return 0, err
		}
		if g != nil {
			break
		}
	}
	return d, nil
}

// confirmImmunity returns an error unless the lower bound p.ai is the algebraic immunity.
func (p *Profile) confirmImmunity(ctx context.Context, o Options) error {
	if p.ai == Optimal(p.f.N()) {
		return nil
	}
	g, err := sidesOf(p.f).annihilator(ctx, p.ai, o)
	if err != nil {
		return err
	}
	if g == nil {
		return fmt.Errorf("the algebraic immunity is above %d; make the profile with the exact one", p.ai)
	}
	return nil
}

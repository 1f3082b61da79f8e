package verify

import (
	"context"
	"fmt"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
	"polarsearch/core/immunity"
	"polarsearch/host/internal/function/criteria"
	"polarsearch/host/internal/run/config"
	"polarsearch/host/internal/sys/progress"
)

// smallN is the largest n at which every claim takes only a moment, and is always recomputed.
const smallN = config.FullCheckN

// quickE is the largest e that a quick check takes past smallN.
const quickE = 3

// A depth says how much is recomputed past smallN.
type depth int

const (
	everything depth = iota
	smallRanks
	noRanks
)

// An effort says how much is recomputed, and by what means.
type effort struct {
	depth   depth
	options immunity.Options
	watch   progress.Watch
}

// A comparison holds one function's claimed criteria to recomputed ones.
type comparison struct {
	*Outcome
	f          *boolfn.Func
	claim, got *criteria.Report
	// shallow is set if some ranks were left out on purpose.
	shallow bool
}

// checkCriteria recomputes a report, and finishes the check of the given requirements.
// The error is for work that could not be done; a false claim goes into the outcome.
func checkCriteria(
	ctx context.Context, o *Outcome, f *boolfn.Func, claim *criteria.Report, require family.Requirements, how effort,
) error {
	d := how.depth
	if f.N() <= smallN {
		d = everything
	}
	q := request(claim, f.N(), require, d)
	q.Options = how.options
	q.Watch = how.watch
	q.OffersCheckpoint = true
	got, err := criteria.Evaluate(ctx, f, q)
	if err != nil {
		return err
	}

	c := comparison{Outcome: o, f: f, claim: claim, got: got, shallow: d != everything}
	c.coherence()
	c.values()
	c.bounds()
	c.profile()
	c.requirements(require)
	return nil
}

// request asks for the work that a report's claims rest on, and that the requirements need.
func request(claim *criteria.Report, n int, require family.Requirements, d depth) criteria.Request {
	claimsImmunity := claim.AI != nil || claim.AIAtLeast > 0 || claim.Certificate != nil
	q := criteria.Request{
		Nonlinearity: true,
		Degree:       true,
		AI:           claimsImmunity || require.NeedsAI(),
		FAI:          claim.FAI != nil,
		CheckE:       claim.FAACheckedTo,
		Certificate:  claim.Certificate,
	}
	if claim.Known.AI != criteria.Proved {
		q.Rank = criteria.RankAlways
	}

	if claim.FAAGood != nil || require.NeedsFAA() {
		q.CheckE = n
	}
	if claim.FAA != nil {
		q.CheckE = max(q.CheckE, 1)
	}
	for _, pair := range claim.FAA {
		// The test for FAA-good shows only e + d(e) ≥ n − 1. A higher bound takes the exact value.
		claimsMore := pair.AtLeast != nil && pair.E+*pair.AtLeast >= n
		if pair.D != nil || claimsMore {
			q.ExactE = max(q.ExactE, pair.E)
		}
	}

	if d == everything {
		return q
	}
	lastE := quickE
	if d == noRanks {
		lastE = 0
	}
	q.Rank = criteria.RankNever
	q.FAI = false
	q.CheckE = min(q.CheckE, lastE)
	q.ExactE = min(q.ExactE, lastE)
	return q
}

// missed notes a claim that was not recomputed. Only a shallow check or a lack of memory excuses that.
func (c comparison) missed(name string) {
	if !c.shallow && c.got.LeftOut == nil {
		c.fail("%s: it is claimed, but nothing that could be recomputed shows it", name)
		return
	}
	c.NotChecked = append(c.NotChecked, name)
	c.LeftOut = c.got.LeftOut
}

// compare checks a claim, unless none is made.
func compare[T comparable](c comparison, name string, claimed, computed *T) {
	switch {
	case claimed == nil:
		return
	case computed == nil:
		c.missed(name)
	case *claimed != *computed:
		c.fail("%s: claimed %v, computed %v", name, *claimed, *computed)
	default:
		c.Agreed = append(c.Agreed, fmt.Sprint(name, " ", *claimed))
	}
}

// coherence holds the claims to each other, which needs no computation.
func (c comparison) coherence() {
	claim := c.claim
	if !claim.Possible() {
		c.fail("it claims an immunity or a d(e) that no function of %d variables has", claim.N)
	}
	if !claim.Consistent() {
		c.fail("known: it does not fit the values beside it")
	}

	claimsGood := claim.Good != nil && *claim.Good
	if claimsGood && !claim.ShowsGood() {
		c.fail("good: it does not follow from the values beside it")
	}
	claimsGoodResilient := claim.GoodResilient != nil && *claim.GoodResilient
	if claimsGoodResilient && !claim.ShowsGoodResilient() {
		c.fail("good_resilient: it does not follow from the values beside it")
	}
}

func (c comparison) values() {
	claim, got := c.claim, c.got
	compare(c, "n", &claim.N, &got.N)
	compare(c, "weight", &claim.Weight, &got.Weight)
	compare(c, "balanced", &claim.Balanced, &got.Balanced)
	compare(c, "nonlinearity", claim.Nonlinearity, got.Nonlinearity)
	compare(c, "degree", claim.Degree, got.Degree)
	compare(c, "algebraic_immunity", claim.AI, got.AI)
	compare(c, "faa_good", claim.FAAGood, got.FAAGood)
	compare(c, "fast_algebraic_immunity", claim.FAI, got.FAI)
	compare(c, "good", claim.Good, got.Good)
	if claim.Resilient && !got.Resilient {
		c.fail("resilient: claimed true, computed false")
	}
	compare(c, "good_resilient", claim.GoodResilient, got.GoodResilient)

	if claim.Certificate != nil && got.Certificate == nil {
		c.fail("certificate: it does not hold")
	}
}

// bounds checks the claims that a computation which did not finish has left.
func (c comparison) bounds() {
	shownAI := c.got.AIAtLeast
	if c.got.AI != nil {
		shownAI = *c.got.AI
	}
	if c.claim.AIAtLeast > shownAI {
		c.missed("algebraic_immunity_at_least")
	}

	if c.claim.FAACheckedTo > c.got.FAACheckedTo {
		c.missed(fmt.Sprintf("FAA for e = %d to %d", c.got.FAACheckedTo+1, c.claim.FAACheckedTo))
	}
}

func (c comparison) profile() {
	for _, pair := range c.claim.FAA {
		if pair.E < 1 || 2*pair.E >= c.got.N {
			c.fail("faa: e = %d is out of range", pair.E)
			continue
		}
		var got criteria.Pair
		if pair.E <= len(c.got.FAA) {
			got = c.got.FAA[pair.E-1]
		}

		name := fmt.Sprintf("d(%d)", pair.E)
		compare(c, name, pair.D, got.D)
		if pair.AtLeast != nil {
			c.lowerBound(name, *pair.AtLeast, got)
		}
	}
}

func (c comparison) lowerBound(name string, claimed int, got criteria.Pair) {
	if got.D != nil {
		if *got.D < claimed {
			c.fail("%s: claimed at least %d, computed %d", name, claimed, *got.D)
		}
		return
	}
	if got.AtLeast == nil || *got.AtLeast < claimed {
		c.missed("the bound on " + name)
	}
}

// requirements finishes the checks that the run left open, and holds the function to all of them.
func (c comparison) requirements(require family.Requirements) {
	if require.NeedsAI() && c.claim.AI == nil {
		noteUnclaimed(c.Outcome, "algebraic_immunity", c.got.AI)
	}
	if require.NeedsFAA() && c.claim.FAAGood == nil {
		noteUnclaimed(c.Outcome, "faa_good", c.got.FAAGood)
	}

	if refusal := c.got.Refusal(c.f, require); refusal != "" {
		c.fail("require: the function does not meet it: %s", refusal)
	}
}

func noteUnclaimed[T any](o *Outcome, name string, computed *T) {
	if computed == nil {
		o.NotChecked = append(o.NotChecked, name+" (not claimed)")
		return
	}
	o.Agreed = append(o.Agreed, fmt.Sprint(name, " ", *computed, " (not claimed; computed now)"))
}

package verify

import (
	"context"
	"encoding/json"
	"fmt"
	"math"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
	"polarsearch/core/field"
	"polarsearch/host/internal/config"
	"polarsearch/host/internal/criteria"
	"polarsearch/host/internal/store"
)

// quickE is the largest e that a quick check takes past n = 16.
const quickE = 3

// An Outcome is what recomputing one file's claims showed.
type Outcome struct {
	Path string
	// Agreed lists the claims that hold, and Mismatches those that do not.
	Agreed     []string
	Mismatches []string
	// NotChecked lists the claims that a quick check left out, and the requirements that stay open.
	NotChecked []string

	// LeftOut says what did not fit in memory, if that kept a claim from being checked.
	LeftOut []string

	quick bool
	short []string // what the last computation left out
}

func (o *Outcome) fail(format string, args ...any) {
	o.Mismatches = append(o.Mismatches, fmt.Sprintf(format, args...))
}

// missed notes a claim that was not recomputed, which only a quick check or a lack of memory excuses.
func (o *Outcome) missed(name string) {
	if o.quick || o.short != nil {
		o.NotChecked, o.LeftOut = append(o.NotChecked, name), o.short
	} else {
		o.fail("%s: it is claimed, but nothing that could be recomputed shows it", name)
	}
}

// compare checks a claim, unless none is made.
func compare[T comparable](o *Outcome, name string, claimed, computed *T) {
	switch {
	case claimed == nil:
	case computed == nil:
		o.missed(name)
	case *claimed != *computed:
		o.fail("%s: claimed %v, computed %v", name, *claimed, *computed)
	default:
		o.Agreed = append(o.Agreed, fmt.Sprint(name, " ", *claimed))
	}
}

// finish notes a required property that the run left open.
func finish[T any](o *Outcome, name string, open bool, computed *T) {
	if open && computed == nil {
		o.NotChecked = append(o.NotChecked, name+" (not claimed)")
	} else if open {
		o.Agreed = append(o.Agreed, fmt.Sprint(name, " ", *computed, " (not claimed; computed now)"))
	}
}

// request asks for the work that a report's claims rest on, and that the requirements need.
func (v *Verifier) request(claim *criteria.Report, n int, require family.Requirements) criteria.Request {
	q := criteria.Request{
		Nonlinearity: true, Degree: true, AI: require.OAI || claim.AI != nil || claim.AIAtLeast > 0 || claim.Certificate != nil, FAI: claim.FAI != nil,
		CheckE: claim.FAACheckedTo, Certificate: claim.Certificate, Options: v.Options,
	}
	if claim.Known.AI != criteria.Proved {
		q.Rank = criteria.RankAlways
	}
	if claim.FAAGood != nil || require.FAA {
		q.CheckE = n
	}
	for _, pair := range claim.FAA {
		if pair.D != nil || pair.AtLeast != nil && pair.E+*pair.AtLeast >= n {
			q.ExactE = max(q.ExactE, pair.E)
		}
	}
	if claim.FAA != nil {
		q.CheckE = max(q.CheckE, 1)
	}
	if v.Quick && n > 2*config.FullCheckM {
		q.Rank, q.FAI, q.CheckE, q.ExactE = criteria.RankNever, false, min(q.CheckE, quickE), min(q.ExactE, quickE)
	}
	return q
}

// criteria recomputes a report, and finishes the check of the given requirements.
func (v *Verifier) criteria(ctx context.Context, o *Outcome, f *boolfn.Func, claim *criteria.Report, require family.Requirements) error {
	o.quick = v.Quick && f.N() > 2*config.FullCheckM
	got, err := criteria.Evaluate(ctx, f, v.request(claim, f.N(), require))
	if err != nil {
		return err
	}
	if o.short = got.LeftOut; !claim.Possible() {
		o.fail("it claims an immunity or a d(e) that no function of %d variables has", claim.N)
	}
	compare(o, "n", &claim.N, &got.N)
	compare(o, "weight", &claim.Weight, &got.Weight)
	compare(o, "balanced", &claim.Balanced, &got.Balanced)
	compare(o, "nonlinearity", claim.Nonlinearity, got.Nonlinearity)
	compare(o, "degree", claim.Degree, got.Degree)
	compare(o, "algebraic_immunity", claim.AI, got.AI)
	compare(o, "faa_good", claim.FAAGood, got.FAAGood)
	compare(o, "fast_algebraic_immunity", claim.FAI, got.FAI)
	compare(o, "good", claim.Good, got.Good)
	if claim.Certificate != nil && got.Certificate == nil {
		o.fail("certificate: it does not hold")
	}
	if got.AI == nil && claim.AIAtLeast > got.AIAtLeast || got.AI != nil && claim.AIAtLeast > *got.AI {
		o.missed("algebraic_immunity_at_least")
	}
	if claim.FAACheckedTo > got.FAACheckedTo {
		o.missed(fmt.Sprintf("FAA for e = %d to %d", got.FAACheckedTo+1, claim.FAACheckedTo))
	}
	o.profile(claim.FAA, got.FAA)
	if !claim.Consistent() {
		o.fail("known: it does not fit the values beside it")
	}
	finish(o, "algebraic_immunity", require.OAI && claim.AI == nil, got.AI)
	finish(o, "faa_good", require.FAA && claim.FAAGood == nil, got.FAAGood)
	if refusal := got.Refusal(require); refusal != "" {
		o.fail("require: the function does not meet it: %s", refusal)
	}
	return nil
}

func (o *Outcome) profile(claimed, computed []criteria.Pair) {
	for _, pair := range claimed {
		if pair.E < 1 || pair.E > len(computed) {
			o.fail("faa: e = %d is out of range", pair.E)
			continue
		}
		name, got := fmt.Sprintf("d(%d)", pair.E), computed[pair.E-1]
		compare(o, name, pair.D, got.D)
		switch {
		case pair.AtLeast == nil:
		case got.D != nil && *got.D < *pair.AtLeast:
			o.fail("%s: claimed at least %d, computed %d", name, *pair.AtLeast, *got.D)
		case got.D == nil && (got.AtLeast == nil || *got.AtLeast < *pair.AtLeast):
			o.missed("the bound on " + name)
		}
	}
}

// result recomputes all that a result claims.
func (v *Verifier) result(ctx context.Context, o *Outcome, r *store.Result) error {
	f, err := boolfn.ParseHex(r.Hex)
	if err != nil {
		o.fail("hex: %v", err)
		return nil
	}
	if err := r.CheckMember(); err != nil {
		o.fail("%v", err)
	}
	if want := field.New(f.N()).Modulus(); r.Modulus != want {
		o.fail("modulus: claimed %s, but the field's is %s", r.Modulus, want)
	}
	if len(o.Mismatches) > 0 && f.N() > 2*config.FullCheckM {
		return nil // spare the long computation
	}
	if err := v.criteria(ctx, o, f, &r.Report, r.Require); err != nil || !r.Optimal {
		return err
	}
	return o.optimal(ctx, r, f.Nonlinearity())
}

// optimal enumerates the family again.
func (o *Outcome) optimal(ctx context.Context, r *store.Result, nonlinearity int) (failure error) {
	if r.Frame.Family != family.Polar || r.Frame.M < family.MinM || r.Frame.M > family.MaxEnumerableM {
		o.fail("optimal: this family cannot be enumerated")
		return nil
	}
	best := nonlinearity
	for _, d := range family.PolarGenerators(r.Frame.M) {
		frame, err := family.NewFrame(family.Spec{Family: family.Polar, M: r.Frame.M, Generator: d})
		if err == nil {
			_, err = new(family.Enumeration).Run(frame, math.MaxInt64, best, func(c family.Choice, higher int) int {
				if good, err := frame.Meets(ctx, c, r.Require); err != nil {
					failure = err
					return math.MaxInt32
				} else if good {
					best = higher
				}
				return best
			})
		}
		if err != nil {
			return err
		}
	}
	compare(o, "optimal", new(true), new(best == nonlinearity))
	return failure
}

func sameJSON(a, b any) bool {
	first, errA := json.Marshal(a)
	second, errB := json.Marshal(b)
	return errA == nil && errB == nil && string(first) == string(second)
}

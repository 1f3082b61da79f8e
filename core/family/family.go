// Package family defines the search spaces, and the incremental evaluators that
// strategies run on. Throughout, n is the number of variables. Where it is even, n = 2m and q = 2^m.
//
// A family offers frames. A [Frame] is a base function and groups of free points,
// each with a fixed number to flip, and a [Choice] of those points is a member.
// A strategy that knows only this works on every family. It moves from member to member
// with an [Evaluator], which keeps the spectrum and the [Requirements] up to date.
//
// A [Spec] names one frame, and a [Space] stands for all the frames that a config allows.
//
// A function here that returns an error never panics over its arguments. One that does not return
// an error either has an answer for every argument, or says in its comment what it must be given.
// A *rand.Rand must never be nil, and frames and evaluators must come from their constructors.
package family

import (
	"errors"
	"strings"

	"polarsearch/core/internal/algebra/spread"
	"polarsearch/core/internal/families/band"
	"polarsearch/core/internal/families/bent"
	"polarsearch/core/internal/families/blocks"
	"polarsearch/core/internal/families/custom"
	"polarsearch/core/internal/families/invariant"
	"polarsearch/core/internal/families/polar"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/setting"
)

// families is the one list of the families. The first is a config's default.
var families = []*frame.Family{
	&polar.Family,
	&band.Family,
	&bent.Family,
	&custom.Family,
	&invariant.Family,
	&blocks.Family,
}

// The families' names, for a strategy that serves only some: "polar", "band", "bent", "custom", "invariant" and "blocks".
const (
	Polar     = polar.Name
	Band      = band.Name
	Bent      = bent.Name
	Custom    = custom.Name
	Invariant = invariant.Name
	Blocks    = blocks.Name
)

// The subgroups of band: "U" and "trivial".
const (
	SubgroupU       = band.SubgroupU
	SubgroupTrivial = band.SubgroupTrivial
)

// The spreads of bent: "field", "knuth", "kantor" and "andre".
const (
	SpreadField  = spread.Field
	SpreadKnuth  = spread.Knuth
	SpreadKantor = spread.Kantor
	SpreadAndre  = spread.Andre
)

// The range of m, which is 2 to 12.
const (
	MinM = frame.MinM
	MaxM = frame.MaxM
)

// Names lists the families. The first is a config's default.
func Names() []string {
	names := make([]string, len(families))
	for i, f := range families {
		names[i] = f.Name
	}
	return names
}

// find returns the named family, after making sure that it has functions of n variables.
func find(name string, n int) (*frame.Family, error) {
	if err := frame.CheckN(n); err != nil {
		return nil, public(err)
	}
	for _, f := range families {
		if f.Name != name {
			continue
		}
		if !f.Has(n) {
			const cause = "%s needs an even number of variables, and n is %d; use %s, or n = %d or %d"
			return nil, public(setting.Errorf("name", cause, name, n, oneOf(NamesAt(n)), n-1, n+1))
		}
		return f, nil
	}
	return nil, public(setting.Errorf("name", "%q is no family; use %s", name, oneOf(Names())))
}

// oneOf writes names as "a, b or c". There must be at least one.
func oneOf(names []string) string {
	last := len(names) - 1
	if last == 0 {
		return names[0]
	}
	return strings.Join(names[:last], ", ") + " or " + names[last]
}

// A SpecError says which parameter of a family is wrong, and what is allowed.
type SpecError struct{ Key, Cause string }

func (e *SpecError) Error() string { return e.Key + ": " + e.Cause }

// public turns an internal error about a key into a *SpecError, and leaves any other as it is.
func public(err error) error {
	if bad, ok := errors.AsType[*setting.Error](err); ok {
		return &SpecError{Key: bad.Key, Cause: bad.Cause}
	}
	return err
}

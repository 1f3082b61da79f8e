// Package criteria evaluates a function, and says of each property how it is known.
package criteria

import (
	"polarsearch/core/boolfn"
	"polarsearch/core/family"
	"polarsearch/core/immunity"
)

// How a property is known.
const (
	Computed   = "computed"
	Proved     = "proved"
	Both       = "proved and computed"
	NotChecked = "not checked"
)

// A Report holds a function's criteria. What was not computed is nil, and null in JSON.
type Report struct {
	N            int  `json:"n"`
	Weight       int  `json:"weight"`
	Balanced     bool `json:"balanced"`
	Nonlinearity *int `json:"nonlinearity"`
	Degree       *int `json:"degree"`

	AI *int `json:"algebraic_immunity"`
	// AIAtLeast is the bound that a rank computation reached, if it did not finish.
	AIAtLeast int `json:"algebraic_immunity_at_least,omitempty"`
	// AIAtMost is the bound that a witness for a pair has shown, if that is below the optimum.
	AIAtMost    *int                  `json:"algebraic_immunity_at_most,omitempty"`
	Certificate *immunity.Certificate `json:"certificate,omitempty"`

	FAA     []Pair `json:"faa"`
	FAAGood *bool  `json:"faa_good"`
	// FAACheckedTo is the e up to which e + d(e) ≥ n − 1 has been shown.
	FAACheckedTo int  `json:"faa_checked_to"`
	FAI          *int `json:"fast_algebraic_immunity"`

	// Good is whether the function is balanced, OAI, of degree n − 1 and FAA-good.
	Good *bool `json:"good"`
	// Resilient is set if the function is at least 1-resilient. It is tested with the degree.
	// GoodResilient is then whether the function is OAI, of degree n − 2 and FAA-good.
	Resilient     bool  `json:"resilient,omitempty"`
	GoodResilient *bool `json:"good_resilient,omitempty"`

	Known Known `json:"known"`
	// LeftOut says what was asked for and not done, and why.
	LeftOut []string `json:"left_out,omitempty"`
}

// Known says how each part of a good function is known.
type Known struct {
	Balanced     string `json:"balanced"`
	Nonlinearity string `json:"nonlinearity"`
	Degree       string `json:"degree"`
	AI           string `json:"algebraic_immunity"`
	FAAGood      string `json:"faa_good"`
}

// A Pair is d(e), or where that was not settled the bounds on it. Only a witness gives one from above.
type Pair struct {
	E       int  `json:"e"`
	D       *int `json:"d"`
	AtLeast *int `json:"d_at_least,omitempty"`
	AtMost  *int `json:"d_at_most,omitempty"`
}

// bounds returns low ≤ d(e) ≤ high. Where the pair is silent, they are those that hold for every function.
func (p Pair) bounds(n int) (low, high int) {
	if p.D != nil {
		return *p.D, *p.D
	}
	return valueOr(p.AtLeast, -1), valueOr(p.AtMost, n-p.E)
}

func valueOr(value *int, otherwise int) int {
	if value == nil {
		return otherwise
	}
	return *value
}

// leastAI returns the best known bound on the immunity from below.
func (r *Report) leastAI() int { return valueOr(r.AI, r.AIAtLeast) }

func (r *Report) facts() family.Facts {
	return family.Facts{
		N:         r.N,
		Balanced:  r.Balanced,
		Degree:    r.Degree,
		AI:        r.AI,
		AIAtMost:  r.AIAtMost,
		FAAGood:   r.FAAGood,
		Resilient: r.Resilient,
	}
}

// Refusal returns the first requirement that f, whose report this is, is known to fail, or "".
// It takes f because a requirement may test the truth table for something that no report holds.
func (r *Report) Refusal(f *boolfn.Func, require family.Requirements) string {
	facts := r.facts()
	facts.Func = f
	// The report may have been read from a file, so the table itself decides where there is one.
	facts.Resilient = r.Resilient && f == nil
	refusal, _ := require.Judge(facts)
	return refusal
}

// ShowsGood reports whether the values, leaving aside the field Good, are those of a good function.
func (r *Report) ShowsGood() bool {
	refusal, settled := family.Good().Judge(r.facts())
	return settled && refusal == ""
}

// ShowsGoodResilient is like ShowsGood, for a good 1-resilient function.
func (r *Report) ShowsGoodResilient() bool {
	refusal, settled := family.GoodResilient().Judge(r.facts())
	return settled && refusal == ""
}

// conclude fills in what follows from the other fields.
func (r *Report) conclude() {
	if refusal, settled := family.Good().Judge(r.facts()); settled {
		r.Good = new(refusal == "")
	}
	if refusal, settled := family.GoodResilient().Judge(r.facts()); settled && r.Resilient {
		r.GoodResilient = new(refusal == "")
	}

	r.Known.Balanced = Computed
	r.Known.Nonlinearity = how(r.Nonlinearity)
	r.Known.Degree = how(r.Degree)
	r.Known.FAAGood = how(r.FAAGood)

	// Only the immunity can be known in another way, and then that is already noted.
	if r.Known.AI == "" {
		r.Known.AI = how(r.AI)
	}
}

func how[T any](value *T) string {
	if value == nil {
		return NotChecked
	}
	return Computed
}

// Consistent reports whether Known fits the values: nothing is called computed or
// proved that has no value, and nothing proved that has no certificate.
func (r *Report) Consistent() bool {
	again := *r
	claimsProof := r.Known.AI == Proved || r.Known.AI == Both
	hasProof := r.Certificate != nil && r.AI != nil
	if !claimsProof || !hasProof {
		again.Known.AI = ""
	}

	again.conclude()
	return again.Known == r.Known
}

// Possible reports whether a search could have stored the immunities and the profile. They must be within the
// bounds that hold for every function. A search looks for no witness, so it knows no bound from above.
func (r *Report) Possible() bool {
	for _, pair := range r.FAA {
		low, high := Pair{E: pair.E}.bounds(r.N)
		if !within(pair.D, low, high) || !within(pair.AtLeast, low, high) || pair.AtMost != nil {
			return false
		}
	}

	optimal := immunity.Optimal(r.N)
	possibleAI := within(r.AI, 0, optimal) && r.AIAtLeast <= optimal && r.AIAtMost == nil
	return possibleAI && within(r.FAI, 0, 2*optimal) && 2*r.FAACheckedTo < r.N
}

// within reports whether a value is unknown, or else from least to most.
func within(value *int, least, most int) bool {
	return value == nil || least <= *value && *value <= most
}

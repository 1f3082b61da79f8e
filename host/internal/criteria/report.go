// Package criteria evaluates a function, and says of each property how it is known.
package criteria

import (
	"fmt"
	"math/big"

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
	AIAtLeast   int                   `json:"algebraic_immunity_at_least,omitempty"`
	Certificate *immunity.Certificate `json:"certificate,omitempty"`

	FAA     []Pair `json:"faa"`
	FAAGood *bool  `json:"faa_good"`
	// FAACheckedTo is the e up to which e + d(e) ≥ n − 1 has been shown.
	FAACheckedTo int  `json:"faa_checked_to"`
	FAI          *int `json:"fast_algebraic_immunity"`

	// Good is whether the function is balanced, OAI, of degree n − 1 and FAA-good.
	Good  *bool `json:"good"`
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

// A Pair is d(e), or where that was not settled the lower bound on it.
type Pair struct {
	E       int  `json:"e"`
	D       *int `json:"d"`
	AtLeast *int `json:"d_at_least,omitempty"`
}

// Spectral holds the criteria of the Walsh spectrum that a search does not use.
type Spectral struct {
	WalshAtZero         *int         `json:"walsh_at_zero"`
	WalshDistribution   []WalshCount `json:"walsh_distribution"`
	CorrelationImmunity *int         `json:"correlation_immunity"`
	Resiliency          *int         `json:"resiliency"`
	AbsoluteIndicator   *int64       `json:"absolute_indicator"`
	SumOfSquares        *big.Int     `json:"sum_of_squares_indicator"`
}

// A WalshCount is how often a value occurs in the spectrum.
type WalshCount struct {
	Value int `json:"value"`
	Count int `json:"count"`
}

// Refusal returns the first requirement that the function is known to fail, or "".
func (r *Report) Refusal(require family.Requirements) string {
	switch {
	case !r.Balanced:
		return "not balanced"
	case require.Degree && r.Degree != nil && *r.Degree != r.N-1:
		return fmt.Sprintf("degree %d, not %d", *r.Degree, r.N-1)
	case require.OAI && r.AI != nil && *r.AI != immunity.Optimal(r.N):
		return fmt.Sprintf("algebraic immunity %d, not %d", *r.AI, immunity.Optimal(r.N))
	case require.FAA && r.FAAGood != nil && !*r.FAAGood:
		return "not FAA-good"
	}
	return ""
}

// conclude fills in what follows from the other fields.
func (r *Report) conclude() {
	if r.Refusal(family.Requirements{OAI: true, Degree: true, FAA: true}) != "" {
		r.Good = new(false)
	} else if r.Degree != nil && r.AI != nil && r.FAAGood != nil {
		r.Good = new(true)
	}
	how := func(known bool) string {
		if known {
			return Computed
		}
		return NotChecked
	}
	r.Known.Balanced, r.Known.Nonlinearity = Computed, how(r.Nonlinearity != nil)
	r.Known.Degree, r.Known.FAAGood = how(r.Degree != nil), how(r.FAAGood != nil)
	if r.Known.AI == "" {
		r.Known.AI = how(r.AI != nil)
	}
}

// Consistent reports whether Known fits the values: nothing is called computed or
// proved that has no value, and nothing proved that has no certificate.
func (r *Report) Consistent() bool {
	again := *r
	if again.Known.AI = ""; r.Certificate != nil && r.AI != nil && (r.Known.AI == Proved || r.Known.AI == Both) {
		again.Known.AI = r.Known.AI
	}
	again.conclude()
	return again.Known == r.Known
}

// Possible reports whether the immunities and the profile are within the bounds that hold for every function.
func (r *Report) Possible() bool {
	within := func(value *int, least, most int) bool { return value == nil || *value >= least && *value <= most }
	for _, pair := range r.FAA {
		if !within(pair.D, -1, r.N-pair.E) || !within(pair.AtLeast, -1, r.N-pair.E) {
			return false
		}
	}
	optimal := immunity.Optimal(r.N)
	return within(r.AI, 0, optimal) && r.AIAtLeast <= optimal && within(r.FAI, 0, 2*optimal) && 2*r.FAACheckedTo < r.N
}

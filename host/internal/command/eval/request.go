// Package eval does the work of `search eval`: it takes functions and the names of criteria, and gives
// results that are ready to be printed as JSON or as text.
package eval

import (
	"fmt"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
	"polarsearch/host/internal/function/criteria"
	"polarsearch/host/internal/sys/progress"
	"polarsearch/internal/suggest"
)

// The criteria, as users name them.
const (
	Weight       = "weight"
	Nonlinearity = "nonlinearity"
	Walsh        = "walsh"
	Degree       = "degree"
	AI           = "ai"
	FAAGood      = "faa-good"
	FAA          = "faa"
	FAI          = "fai"
	Correlation  = "correlation"
	Indicators   = "indicators"
	Propagation  = "propagation"

	// These two list a value for each input, so they are computed only when they are named.
	Spectrum        = "spectrum"
	Autocorrelation = "autocorrelation"
)

// Names lists the criteria.
var Names = []string{
	Weight, Nonlinearity, Walsh, Degree, AI, FAAGood, FAA, FAI, Correlation, Indicators, Propagation,
	Spectrum, Autocorrelation,
}

// A Request says what to compute of a function.
type Request struct {
	// Criteria holds some of Names. Nil stands for the usual ones.
	Criteria []string
	// Rank asks for algebraic immunity by rank, even if the certificate proves it.
	Rank bool
	// Witness asks for an annihilator of least degree.
	Witness bool
	// Pair, unless nil, holds E and D, and asks for a g of degree at most E with f·g of degree at most D.
	Pair []int
	// Annihilators, unless nil, asks for bases of the annihilators of f and of f + 1 of at most this degree.
	Annihilators *int

	// Watch, unless nil, follows the linear algebra of each function that has all cores.
	Watch progress.Watch
}

// Check returns an error if the request makes no sense for any function. It names the flag at fault.
func (q Request) Check() error {
	for _, name := range q.Criteria {
		if !slices.Contains(Names, name) {
			return fmt.Errorf("--criteria: %w", suggest.Unknown("criterion", name, Names))
		}
	}
	if q.Pair != nil && !isPair(q.Pair) {
		return fmt.Errorf("--pair: use E,D with 0 ≤ E ≤ %d and -1 ≤ D ≤ %[1]d, such as 2,5", boolfn.MaxN)
	}
	if d := q.Annihilators; d != nil && (*d < 0 || *d > boolfn.MaxN) {
		return fmt.Errorf("--annihilators: use a degree from 0 to %d", boolfn.MaxN)
	}
	return nil
}

func isPair(degrees []int) bool {
	return len(degrees) == 2 && degrees[0] >= 0 && degrees[1] >= -1 && slices.Max(degrees) <= boolfn.MaxN
}

// names reports whether the user has named a criterion.
func (q Request) names(criterion string) bool { return slices.Contains(q.Criteria, criterion) }

// wants reports whether one of the usual criteria is to be computed.
func (q Request) wants(criterion string) bool { return q.Criteria == nil || q.names(criterion) }

// wantsLists reports whether the result has lists that grow with the table.
func (q Request) wantsLists() bool {
	return q.names(Spectrum) || q.names(Autocorrelation) || q.Annihilators != nil
}

// wantsTables reports whether the result has anything that is as large as the table.
func (q Request) wantsTables() bool { return q.wantsLists() || q.Witness || q.Pair != nil }

// wantsVerdict reports whether the test for FAA-good is run, for its own sake or on the way to the profile.
func (q Request) wantsVerdict() bool { return q.wants(FAAGood) || q.wants(FAA) || q.wants(FAI) }

// wantsAI reports whether the immunity is asked for, or something that rests on it.
func (q Request) wantsAI() bool {
	return q.wants(AI) || q.wantsVerdict() || q.Rank || q.Witness
}

// wantsOnlyVerdict reports whether FAA-good is all that is asked for of what rests on the immunity.
func (q Request) wantsOnlyVerdict() bool {
	return q.wants(FAAGood) && !q.wants(AI) && !q.wants(FAA) && !q.wants(FAI) && !q.Rank && !q.Witness
}

// witnessStages lists the systems that follow those of the criteria.
func (q Request) witnessStages(f *boolfn.Func, o immunity.Options) (stages []progress.Stage) {
	if q.Pair != nil {
		name, seconds := immunity.Forecast(f, q.Pair[0], q.Pair[1], o)
		stages = append(stages, progress.Stage{Name: name, Seconds: seconds})
	}
	if q.Annihilators != nil {
		stages = append(stages, criteria.BasisStages(f, *q.Annihilators, o)...)
	}
	return stages
}

// solves reports whether the request takes linear algebra.
func (q Request) solves() bool { return q.wantsAI() || q.Pair != nil || q.Annihilators != nil }

// algebraic returns the part of the request that a search shares, for a function of n variables.
func (q Request) algebraic(n int, o immunity.Options) criteria.Request {
	part := criteria.Request{
		Nonlinearity: q.wants(Nonlinearity),
		Degree:       q.wants(Degree),
		AI:           q.wantsAI(),
		AIForVerdict: q.wantsOnlyVerdict(),
		FAI:          q.wants(FAI),
		Options:      o,

		OffersCheckpoint: true,
	}
	if q.wants(FAAGood) {
		part.CheckE = n
	}
	if q.wants(FAA) {
		part.ExactE = n
	}
	if q.Rank {
		part.Rank = criteria.RankAlways
	}
	return part
}

// spectral returns the part of the request that follows from the Walsh spectrum.
func (q Request) spectral(o immunity.Options) criteria.SpectralRequest {
	return criteria.SpectralRequest{
		Distribution:    q.wants(Walsh),
		Correlation:     q.wants(Correlation),
		Indicators:      q.wants(Indicators),
		Propagation:     q.wants(Propagation),
		Walsh:           q.names(Spectrum),
		Autocorrelation: q.names(Autocorrelation),
		MaxMemory:       o.MaxMemory,
	}
}

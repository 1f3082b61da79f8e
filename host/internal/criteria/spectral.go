package criteria

import (
	"context"
	"math/big"
	"slices"

	"polarsearch/core/boolfn"
)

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

// A SpectralRequest picks among the Spectral criteria.
type SpectralRequest struct {
	Distribution, Correlation, Indicators bool
	MaxMemory                             int64
}

// EvaluateSpectrum computes them, and notes in r what does not fit in memory.
func EvaluateSpectrum(ctx context.Context, f *boolfn.Func, q SpectralRequest, r *Report) Spectral {
	var s Spectral
	wanted := q.Distribution || q.Correlation || q.Indicators
	if !wanted || !r.fits("the Walsh spectrum", spectrumBytes(f), q.MaxMemory) {
		return s
	}

	w := f.Walsh()
	if q.Distribution {
		s.WalshAtZero = new(int(w[0]))
		s.WalshDistribution = Distribution(w)
	}
	if q.Correlation {
		s.CorrelationImmunity = new(w.CorrelationImmunity())
		s.Resiliency = new(w.Resiliency())
	}
	if !q.Indicators || ctx.Err() != nil {
		return s
	}

	// The autocorrelation has values of twice the width, and the spectrum stays beside it.
	if r.fits("the autocorrelation", 3*spectrumBytes(f), q.MaxMemory) {
		absolute, squares := w.Indicators()
		s.AbsoluteIndicator = &absolute
		s.SumOfSquares = squares
	}
	return s
}

// Distribution counts the values of a spectrum, in rising order.
func Distribution(w boolfn.Spectrum) []WalshCount {
	// A table counts far more quickly than a map. By Parseval, few values are too large for it.
	reach := int32(min(len(w), 1<<20))
	small := make([]int32, 2*reach+1)
	large := map[int32]int{}
	for _, value := range w {
		if -reach <= value && value <= reach {
			small[value+reach]++
		} else {
			large[value]++
		}
	}

	var counts []WalshCount
	for i, count := range small {
		if count > 0 {
			counts = append(counts, WalshCount{Value: i - int(reach), Count: int(count)})
		}
	}
	for value, count := range large {
		counts = append(counts, WalshCount{Value: int(value), Count: count})
	}
	slices.SortFunc(counts, func(a, b WalshCount) int { return a.Value - b.Value })
	return counts
}

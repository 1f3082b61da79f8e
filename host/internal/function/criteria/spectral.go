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
	Propagation         *int         `json:"propagation"`
	// LinearStructures is a basis of them. It is empty if 0 is the only one, and nil if it was not computed.
	LinearStructures []uint32 `json:"linear_structures"`

	// These list the values by position.
	Walsh           boolfn.Spectrum        `json:"walsh,omitempty"`
	Autocorrelation boolfn.Autocorrelation `json:"autocorrelation,omitempty"`
}

// A WalshCount is how often a value occurs in the spectrum.
type WalshCount struct {
	Value int `json:"value"`
	Count int `json:"count"`
}

// Bytes returns the memory that the lists by position take.
func (s *Spectral) Bytes() int64 { return 4*int64(len(s.Walsh)) + 8*int64(len(s.Autocorrelation)) }

// A SpectralRequest picks among the Spectral criteria.
type SpectralRequest struct {
	Distribution, Correlation, Indicators, Propagation bool
	// Walsh and Autocorrelation ask for the values by position.
	Walsh, Autocorrelation bool
	MaxMemory              int64
}

func (q SpectralRequest) needsAutocorrelation() bool {
	return q.Indicators || q.Propagation || q.Autocorrelation
}

// EvaluateSpectrum computes them, and notes in r what does not fit in memory.
func EvaluateSpectrum(ctx context.Context, f *boolfn.Func, q SpectralRequest, r *Report) Spectral {
	var s Spectral
	wanted := q.Distribution || q.Correlation || q.Walsh || q.needsAutocorrelation()
	if !wanted || !r.fits("the Walsh spectrum", spectrumBytes(f), q.MaxMemory) {
		return s
	}

	w := f.Walsh()
	s.readSpectrum(w, q)
	if !q.needsAutocorrelation() || ctx.Err() != nil {
		return s
	}

	// The autocorrelation has values of twice the width, and the spectrum stays beside it.
	if r.fits("the autocorrelation", 3*spectrumBytes(f), q.MaxMemory) {
		s.readAutocorrelation(w.Autocorrelation(), q)
	}
	return s
}

func (s *Spectral) readSpectrum(w boolfn.Spectrum, q SpectralRequest) {
	if q.Distribution {
		s.WalshAtZero = new(int(w[0]))
		s.WalshDistribution = Distribution(w)
	}
	if q.Correlation {
		s.CorrelationImmunity = new(w.CorrelationImmunity())
		s.Resiliency = new(w.Resiliency())
	}
	if q.Walsh {
		s.Walsh = w
	}
}

func (s *Spectral) readAutocorrelation(delta boolfn.Autocorrelation, q SpectralRequest) {
	if q.Indicators {
		absolute, squares := delta.Indicators()
		s.AbsoluteIndicator = &absolute
		s.SumOfSquares = squares
	}
	if q.Propagation {
		s.Propagation = new(delta.Propagation())
		s.LinearStructures = append([]uint32{}, delta.LinearStructures()...)
	}
	if q.Autocorrelation {
		s.Autocorrelation = delta
	}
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

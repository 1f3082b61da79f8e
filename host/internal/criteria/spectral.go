package criteria

import (
	"context"
	"slices"

	"polarsearch/core/boolfn"
)

// A SpectralRequest picks among the Spectral criteria.
type SpectralRequest struct {
	Distribution, Correlation, Indicators bool
	MaxMemory                             int64
}

// EvaluateSpectrum computes them, and notes in r what does not fit in memory.
func EvaluateSpectrum(ctx context.Context, f *boolfn.Func, q SpectralRequest, r *Report) (s Spectral) {
	if !q.Distribution && !q.Correlation && !q.Indicators || !r.fits("the Walsh spectrum", 4<<f.N(), q.MaxMemory) {
		return s
	}
	w := f.Walsh()
	if q.Distribution {
		s.WalshAtZero, s.WalshDistribution = new(int(w[0])), Distribution(w)
	}
	if q.Correlation {
		s.CorrelationImmunity, s.Resiliency = new(w.CorrelationImmunity()), new(w.Resiliency())
	}
	if q.Indicators && ctx.Err() == nil && r.fits("the autocorrelation", 12<<f.N(), q.MaxMemory) {
		absolute, squares := w.Indicators()
		s.AbsoluteIndicator, s.SumOfSquares = &absolute, squares
	}
	return s
}

// Distribution counts the values of a spectrum, in rising order.
func Distribution(w boolfn.Spectrum) (counts []WalshCount) {
	// By Parseval, few values are large.
	reach := int32(min(len(w), 1<<20))
	small, large := make([]int32, 2*reach+1), map[int32]int{}
	for _, v := range w {
		if v >= -reach && v <= reach {
			small[v+reach]++
		} else {
			large[v]++
		}
	}
	for i, count := range small {
		if count > 0 {
			counts = append(counts, WalshCount{i - int(reach), int(count)})
		}
	}
	for v, count := range large {
		counts = append(counts, WalshCount{int(v), count})
	}
	slices.SortFunc(counts, func(a, b WalshCount) int { return a.Value - b.Value })
	return counts
}

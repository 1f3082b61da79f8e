package require

import (
	"fmt"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/setting"
)

// AbsoluteIndicator is the key of the requirement of that name.
const AbsoluteIndicator = "absolute_indicator"

// absoluteIndicator bounds the autocorrelation |Δ(a)| for a ≠ 0. That of a balanced function is a multiple
// of 8, and is 0 throughout only for a bent one. So no lower bound than 8 can be met.
var absoluteIndicator = Rule{
	Key: setting.Key{
		Name: AbsoluteIndicator, Kind: setting.Integer, Least: 8, Most: 1 << frame.MaxN,
		Help:    "accept only functions whose autocorrelation is at most this, away from 0; by default any",
		Allowed: "an integer from 8 to 2^24, as no balanced function has less, or leave it out",
	},
	Needs:      Table,
	Test:       testIndicator,
	Flaw:       "too high an absolute indicator",
	OfSpectrum: func(w boolfn.Spectrum, asked Levels) bool { return indicatorOf(w) <= asked[AbsoluteIndicator] },
}

func indicatorOf(w boolfn.Spectrum) int {
	var largest int64
	for _, value := range w.Autocorrelation()[1:] {
		largest = max(largest, value, -value)
	}
	return int(largest)
}

func testIndicator(f Facts, asked Levels) (refusal string, settled bool) {
	if f.Func == nil {
		return "", false
	}
	if indicator := indicatorOf(f.Func.Walsh()); indicator > asked[AbsoluteIndicator] {
		return fmt.Sprintf("absolute indicator %d, above %d", indicator, asked[AbsoluteIndicator]), true
	}
	return "", true
}

// Package annealing is simulated annealing on the incremental evaluator.
package annealing

import (
	"math/bits"
	"math/rand/v2"

	"polarsearch/core/family"
	"polarsearch/plugins/sdk"
)

type params struct {
	Temperature float64 `param:"temperature" min:"0" max:"10000" help:"the first temperature of a cooling, in percent of the cost; 0 measures one"`
	Length      int     `param:"length" min:"0" max:"1000000000000" help:"the steps in a cooling; 0 lets them grow up to what suits the frame"`
}

// state is a cooling in progress. Temperatures are fractions of the cost, times one.
type state struct {
	Step, Length int64
	First        int64
}

const one = family.PriceScale

// Strategy cools from a fresh start, again and again. It works in integers
// throughout, so that it takes the same path on every processor.
var Strategy = sdk.Strategy[params, state]{
	Name:    "annealing",
	Version: "1",
	Summary: "simulated annealing, which sets its own temperatures unless told",
	Round:   round,
}

func round(r *sdk.Round, p params, s *state) error {
	e := r.Evaluator()
	for r.Step() {
		if s.Step == s.Length {
			if s.Length > 0 {
				e = r.Restart()
			}
			r.Offer()
			*s = state{Length: length(e, p, s.Length), First: int64(p.Temperature * (one / 100))}
		}
		move := e.RandomMove(r.Rand)
		rise := e.Price(move)
		if p.Temperature == 0 {
			// Follow a share of the mean rise, which changes as the spectrum flattens.
			s.First += (min(max(rise, -rise), one)/2 - s.First) / min(s.Step+1, 256)
		}
		s.Step++
		temperature := s.First * ((s.Length - s.Step) * 1024 / s.Length) / 1024
		if rise <= temperature*exponential(r.Rand)/one && e.Apply(move) {
			r.Offer()
		}
	}
	return nil
}

// length starts short, so that many frames are seen early, and grows with each cooling.
func length(e *family.Evaluator, p params, last int64) int64 {
	if p.Length > 0 {
		return int64(p.Length)
	}
	flips := 0
	for _, g := range e.Frame().Groups() {
		flips += min(g.Flips, g.Size-g.Flips)
	}
	return min(max(last+last/16, 200), 1000+300*int64(flips))
}

// exponential returns −ln u for a uniform u, times one. It takes the binary
// logarithm as linear between powers of two.
func exponential(rng *rand.Rand) int64 {
	const ln2 = 726817
	u := rng.Uint64() | 1
	zeros := bits.LeadingZeros64(u)
	return (int64(zeros+1)*one - int64(u<<zeros<<1>>44)) * ln2 / one
}

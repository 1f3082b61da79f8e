// Package annealing is simulated annealing on the incremental evaluator.
package annealing

import (
	"math/bits"
	"math/rand/v2"

	"polarsearch/core/family"
	"polarsearch/plugins/sdk"
	"polarsearch/strategies/internal/checked"
)

type params struct {
	Temperature float64 `param:"temperature" min:"0" max:"10000" help:"the first temperature of a cooling, in percent of the cost; 0 measures one"`
	Length      int     `param:"length" min:"0" max:"1000000000000" help:"the steps in a cooling; 0 lets them grow up to what suits the frame"`
}

// one stands for 1 in the fixed-point numbers here. Prices and temperatures are such fractions of the cost.
const one = family.PriceScale

// state is a cooling in progress.
type state struct {
	// Step counts the steps taken, out of Length.
	Step, Length int64
	// First is the temperature from which the cooling falls to zero.
	First int64
}

// Strategy cools from a fresh start, again and again. It works in integers
// throughout, so that it takes the same path on every processor.
var Strategy = sdk.Strategy[params, state]{
	Name:    "annealing",
	Version: "1",
	Summary: "simulated annealing, which sets its own temperatures unless told",
	Round:   checked.Round(round),
}

func round(r *sdk.Round, p params, s *state) error {
	e := r.Evaluator()
	for r.Step() {
		if s.Step == s.Length {
			// The walker's first cooling begins where it stands, which may be the config's start.
			if s.Length > 0 {
				e = r.Restart()
			}
			r.Offer()
			*s = state{Length: nextLength(e, p, s.Length), First: int64(p.Temperature * (one / 100))}
		}

		move := e.RandomMove(r.Rand)
		rise := e.Price(move)
		if p.Temperature == 0 {
			s.measure(rise)
		}
		s.Step++

		// This is Metropolis's rule: a rise is accepted with the chance exp(−rise/temperature).
		tolerated := s.temperature() * exponential(r.Rand) / one
		if rise <= tolerated && e.Apply(move) {
			r.Offer()
		}
	}
	return nil
}

// measure moves the first temperature towards half the mean size of a move's price.
// The mean is of the recent moves, since prices change as the spectrum flattens.
func (s *state) measure(rise int64) {
	const window = 256
	size := min(max(rise, -rise), one)
	samples := min(s.Step+1, window)
	s.First += (size/2 - s.First) / samples
}

// temperature falls in a straight line from the first one to zero.
func (s *state) temperature() int64 {
	// The share that is left is rounded first, so that the product cannot overflow.
	const parts = 1024
	left := (s.Length - s.Step) * parts / s.Length
	return s.First * left / parts
}

// nextLength returns the steps of the cooling after one of last steps. Coolings start short, so that
// many frames are seen early, and grow up to a length in step with the points that can move.
func nextLength(e *family.Evaluator, p params, last int64) int64 {
	if p.Length > 0 {
		return int64(p.Length)
	}

	movable := 0
	for _, g := range e.Frame().Groups() {
		movable += min(g.Flips, g.Size-g.Flips)
	}
	const shortest = 200
	longest := 1000 + 300*int64(movable)
	grown := last + last/16
	return min(max(grown, shortest), longest)
}

// exponential returns −ln u for a uniform u between 0 and 1, in fixed point.
//
// Write u = 2^−(zeros+1) · (1 + fraction). It takes log₂(1 + fraction) to be the
// fraction itself, so that −log₂ u = zeros + 1 − fraction.
func exponential(rng *rand.Rand) int64 {
	const (
		fractionBits = 20     // one is 2^20
		ln2          = 726817 // ln 2, in fixed point
	)
	u := rng.Uint64() | 1
	zeros := bits.LeadingZeros64(u)
	afterLeadingOne := u << zeros << 1
	fraction := int64(afterLeadingOne >> (64 - fractionBits))

	minusLog2 := int64(zeros+1)*one - fraction
	return minusLog2 * ln2 / one
}

package family

import (
	"math"
	"math/rand/v2"
	"testing"
)

// plainCost returns Σ exp(λ·(|W(a)| − peak)/2) for a member, in floating point.
func plainCost(f *Frame, c Choice, lambda, peak float64) float64 {
	counts := map[int32]int{}
	for _, w := range f.Func(c).Walsh() {
		counts[max(w, -w)]++
	}
	cost := 0.0
	for w, count := range counts {
		cost += float64(count) * math.Exp(lambda*(float64(w)-peak)/2)
	}
	return cost
}

// With a gentle slope all 2^n weights are large, and from n = 17 their sum can pass 32 bits.
func TestPricesAreRightWhereTheCostPassesThirtyTwoBits(t *testing.T) {
	for _, spec := range []Spec{
		{Family: Bent, M: 9, Spread: SpreadField, Half: 1, T: 256},
		{Family: Bent, M: 10, Spread: SpreadField, Half: 1, T: 512, Symmetry: 2},
		{Family: Bent, M: 10, Spread: SpreadField, Half: 1, T: 512},
	} {
		frame, err := NewFrame(spec)
		if err != nil {
			t.Fatal(err)
		}
		rng := rand.New(rand.NewPCG(1, 2))
		e := NewEvaluator(frame, frame.Random(rng), Requirements{})
		e.SetSteepness(2)

		const lambda = 0.02
		peak := float64(e.currentPeak())
		before := plainCost(frame, e.Choice(), lambda, peak)
		if total := e.transforms(bothReady).total; total < 1<<24 {
			t.Errorf("%+v: the cost is %d, so it has overflowed or lost its precision", spec, total)
		}

		// The cheapest move has a price that is easier to tell from 0 than that of a random one.
		for range 3 {
			move := Move{Out: e.Cheapest(0, true, 1, nil)[0].Point, In: e.Cheapest(0, false, 1, nil)[0].Point}
			got := float64(e.Price(move)) / PriceScale

			e.Apply(move)
			after := plainCost(frame, e.Choice(), lambda, peak)
			want := after/before - 1
			// The rounding of cosh λ and tanh λ moves all prices alike, by about 1.4e-5.
			if got >= 0 || math.Abs(got-want) > 2e-5 {
				t.Errorf("%+v: the price is %.6f, want %.6f", spec, got, want)
			}
			before = after
		}
	}
}

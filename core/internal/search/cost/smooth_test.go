package cost

import (
	"math"
	"math/rand/v2"
	"testing"

	"polarsearch/core/internal/families/bent"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/position"
	"polarsearch/core/internal/search/setting"
)

// bentFrame returns the frame of the first half that has one.
func bentFrame(t *testing.T, n int, settings setting.Map) *frame.Frame {
	t.Helper()
	spec := frame.Spec{N: n, Map: settings.Plus("spread", "field")}
	for half := 1; half <= 20; half++ {
		if f, err := bent.Family.Build(spec.With("half", half)); err == nil {
			return f
		}
	}
	t.Fatalf("no half gives the frame %+v", spec)
	return nil
}

func skipNone(int) bool { return false }

func wholeAt(f *frame.Frame, points [][]int, steepness int) *Whole {
	spectrum := &position.Whole{Values: f.Flipped(points).Walsh()}
	c := NewWhole(position.New(f, points, spectrum), spectrum)
	c.SetSteepness(steepness)
	return c
}

// smoothAt returns the cost that an evaluator would use.
func smoothAt(f *frame.Frame, points [][]int, steepness int) (Smooth, *position.Position) {
	if f.Folding() == nil {
		c := wholeAt(f, points, steepness)
		return c, c.at
	}
	spectrum := f.Folding().Plan.NewSpectrum(f.Flipped(points))
	c := NewFolded(position.New(f, points, spectrum), spectrum)
	c.SetSteepness(steepness)
	return c, c.at
}

// plainCost returns Σ exp(λ·(|W(a)| − peak)/2) at a position, in floating point.
func plainCost(at *position.Position, steepness int, peak int32) float64 {
	counts := map[int32]int{}
	for _, w := range at.Frame.Flipped(at.Points()).Walsh() {
		counts[max(w, -w)]++
	}
	total := 0.0
	for w, count := range counts {
		total += float64(count) * math.Exp(float64(steepness)/100*float64(w-peak)/2)
	}
	return total
}

func TestTheCheapestMoveLowersTheCostByItsPrice(t *testing.T) {
	for _, c := range []struct {
		n, steepness int
		settings     setting.Map
		// tolerance allows for the weights, which are right to 0.3%, and for the rounding of cosh λ and tanh λ.
		tolerance float64
	}{
		{n: 10, steepness: 40, settings: setting.Map{"t": 40}, tolerance: 0.01},
		{n: 12, steepness: 22, settings: setting.Map{"t": 104, "symmetry": 3}, tolerance: 0.01},

		// With so gentle a slope all 2^n weights are large, and their sum passes 32 bits.
		{n: 18, steepness: 2, settings: setting.Map{"t": 256}, tolerance: 2e-5},
		{n: 20, steepness: 2, settings: setting.Map{"t": 512}, tolerance: 2e-5},
		{n: 20, steepness: 2, settings: setting.Map{"t": 512, "symmetry": 2}, tolerance: 2e-5},
	} {
		f := bentFrame(t, c.n, c.settings)
		cost, at := smoothAt(f, f.Random(rand.New(rand.NewPCG(1, 2))), c.steepness)
		g := &at.Groups[0]
		peak := at.Spectrum.Peak()

		before := plainCost(at, c.steepness, peak)
		for range 2 {
			out := cost.Cheapest(Query{Group: g, Flipped: true, Count: 1, Skip: skipNone})[0].Point
			in := cost.Cheapest(Query{Group: g, Count: 1, Skip: skipNone})[0].Point
			got := float64(cost.Price(g, out, in)) / Scale

			g.FlipBack(out)
			at.Leave(g, out)
			g.Flip(in)
			at.Enter(g, in)

			after := plainCost(at, c.steepness, peak)
			if want := after/before - 1; got >= 0 || math.Abs(got-want) > c.tolerance {
				t.Errorf("%+v: the price is %.6f, want %.6f", c, got, want)
			}
			before = after
		}
	}
}

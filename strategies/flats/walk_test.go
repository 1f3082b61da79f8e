package flats

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/plugins/sdk"
	"polarsearch/plugins/strategytest"
)

func randomFunc(rng *rand.Rand, n int, oneIn int) *boolfn.Func {
	f := boolfn.New(n)
	for x := range uint32(1) << n {
		if rng.IntN(oneIn) == 0 {
			f.Flip(x)
		}
	}
	return f
}

// eachWalk calls visit at each step of walks on random bases, with a linear part, a mask and pieces of every kind.
func eachWalk(t *testing.T, visit func(w *walk)) {
	const n = 10
	const steps = 8

	sides := map[int]bool{}
	for seed := range uint64(6) {
		rng := rand.New(rand.NewPCG(seed, 1))
		base := randomFunc(rng, n, 2)

		// The pieces take 38 changes, and the single inputs are enough to balance the base.
		linear := rng.IntN(1 << n)
		deficit := int(base.Walsh()[linear]) / 2
		space := cheaply(custom(base, linear, 38+4+max(deficit, -deficit)))
		space.Free = randomFunc(rng, n, 16).Complement()

		watched := Strategy
		watched.Defaults = params{Clique: 4, Dim4: 1, Dim3: 2, Dim2: 1}
		watched.Round = func(r *sdk.Round, p params, _ *struct{}) error {
			fitting, err := recipes(r.Task, p)
			if err != nil {
				return err
			}
			var w *walk
			for r.Step() && w == nil {
				w = start(r, fitting[0])
			}
			if w == nil {
				return nil
			}

			sides[w.side] = true
			for range steps {
				visit(w)
				w.step()
			}
			return nil
		}
		if _, err := strategytest.Run(t.Context(), watched, strategytest.Options{Space: space}); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}

	if len(sides) != 2 {
		t.Errorf("the bases have their peaks only on the sides %v", sides)
	}
}

func TestAWalkIsAtAMemberWithinTheLimitOnThePeaksSide(t *testing.T) {
	eachWalk(t, func(w *walk) {
		frame := w.round.Frame(w.frame)
		choice := w.choice(w.changed())
		if err := frame.Check(choice); err != nil {
			t.Fatal(err)
		}

		spectrum := frame.Func(choice).Walsh()
		if !slices.Equal(spectrum, w.spectrumWith(w.changed())) {
			t.Fatal("the choice is another function than the pieces give")
		}

		// This is the argument itself: the pieces add no more than the limit allows for, at any a.
		before := w.base.Walsh()
		for a := range spectrum {
			if rise := w.side * int(spectrum[a]-before[a]); rise > w.limit-w.peak {
				t.Fatalf("W(%d) rises by %d, and the limit allows %d", a, rise, w.limit-w.peak)
			}
		}
	})
}

// plainCost adds up the cost over the member's whole spectrum.
func plainCost(w *walk) int64 {
	var sum int64
	for a, value := range w.spectrumWith(w.changed()) {
		sum += w.cost(a, w.side*int(value))
	}
	return sum
}

func TestPricesGiveTheChangeOfThePlainCost(t *testing.T) {
	var changes int
	eachWalk(t, func(w *walk) {
		// A random base has few coefficients near its peak, so a lower limit is needed for a cost.
		limit := w.limit
		w.limit = limit / 3
		defer func() { w.limit = limit }()

		i := w.round.Rand.IntN(5)
		shape := w.shapes[i]
		old := w.subspaces[i]
		w.priceWithout(i)
		other := w.prices.grow(w.board, w.prices.freshLine(w.round.Rand, shape), shape.dimension)
		if other == nil {
			return
		}

		before := plainCost(w)
		w.subspaces[i] = other
		after := plainCost(w)
		w.subspaces[i] = old

		got := w.prices.of(other) - w.prices.of(old)
		if want := (after - before) * int64(len(old)); got != want {
			t.Fatalf("the prices differ by %d, want %d", got, want)
		}
		if got != 0 {
			changes++
		}
	})

	if changes < 20 {
		t.Errorf("only %d moves changed the cost", changes)
	}
}

func TestCheapestCosetAgreesWithTryingEveryPoint(t *testing.T) {
	eachWalk(t, func(w *walk) {
		w.priceWithout(0)
		part := w.subspaces[0].randomPart(w.round.Rand, w.shapes[0])

		want := int64(barred)
		for p := range w.prices {
			want = min(want, w.prices.ofCoset(lift(p), part))
		}
		p, got := w.prices.cheapestCoset(w.board, part)
		if got != want || w.prices.ofCoset(p, part) != want {
			t.Fatalf("the cheapest coset has the price %d, want %d", got, want)
		}
	})
}

func TestTransformAgreesWithItsDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	values := make([]int64, 64)
	want := make([]int64, len(values))
	for a := range values {
		values[a] = rng.Int64N(1000) - 500
		for x := range want {
			want[x] += values[a] * int64(1-2*(bits.OnesCount(uint(a&x))%2))
		}
	}

	transform(values)
	if !slices.Equal(values, want) {
		t.Errorf("got %v, want %v", values, want)
	}
}

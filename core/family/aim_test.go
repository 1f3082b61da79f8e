package family

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/boolfn"
)

// plainClasses returns one a of each class, by applying the symmetry to the linear functions themselves.
func plainClasses(f *Frame) []int {
	n := f.named.N
	sigma := f.inner.Symmetry.Generators()[0]
	seen := map[int]bool{}

	var classes []int
	for a := range 1 << n {
		if !seen[a] {
			classes = append(classes, a)
		}
		for b := a; !seen[b]; {
			seen[b] = true
			moved := functionOf(n, func(x uint32) bool { return bits.OnesCount32(uint32(b)&sigma.Apply(x))%2 == 1 })
			b = slices.Index(moved.Walsh(), 1<<n)
		}
	}
	return classes
}

// plainExcess sums the excess over the classes, and over all the signs that some further flips could have.
func plainExcess(f *boolfn.Func, classes []int, limit, furtherFlips int) int64 {
	spectrum := f.Walsh()

	var sum int64
	for _, a := range classes {
		for signs := range uint(1) << furtherFlips {
			w := int(spectrum[a]) + 2*furtherFlips - 4*bits.OnesCount(signs)
			sum += int64(max(w-limit, -w-limit, 0))
		}
	}
	return sum
}

func TestAimedPricesMatchTheirPlainTwin(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 1))
	for _, s := range append(symmetricSpaces()[:4], Space{Family: Bent, N: 8, Symmetry: 4, Keep: 1}) {
		l := must(s.List(t.Context(), nil))
		f := must(l.Frame(0))
		classes := plainClasses(f)

		e := NewEvaluator(f, f.Random(rng), Requirements{})
		aim := e.Nonlinearity() + 4
		if !e.AimAt(aim) {
			t.Fatalf("%+v refuses the aim %d", f.spec, aim)
		}
		for range 5 {
			e.Apply(e.RandomMove(rng))
		}
		move := e.RandomMove(rng)
		e.Remove(move.Group, move.Out)
		e.Add(move.Group, move.In)

		limit := 1<<s.N - 2*aim
		for g := range f.Groups() {
			checkAimedPrices(t, e, g, classes, limit)
		}

		move = e.RandomMove(rng)
		before := plainExcess(f.inner.Flipped(e.Choice()), classes, limit, 0)
		after := plainExcess(f.inner.Flipped(swapped(e.Choice(), move)), classes, limit, 0)
		if got, want := e.Price(move), (after-before)*PriceScale/max(before, 1); got != want {
			t.Errorf("%+v: the price of %+v is %d, want %d", f.spec, move, got, want)
		}
	}
}

func checkAimedPrices(t *testing.T, e *Evaluator, g int, classes []int, limit int) {
	f := e.Frame()
	group := f.Groups()[g]
	for _, side := range []struct {
		flipped             bool
		points, nextOrbitOf int
	}{
		{flipped: true, points: group.Flips, nextOrbitOf: group.Orbit},
		{flipped: false, points: group.Size - group.Flips},
	} {
		flips := e.Cheapest(g, side.flipped, group.Size, nil)
		isSorted := slices.IsSortedFunc(flips, func(a, b Flip) int { return int(a.Rank - b.Rank) })
		if len(flips) != side.points || !isSorted {
			t.Fatalf("%+v: group %d gives %v", f.spec, g, flips)
		}

		for _, flip := range flips {
			after := f.inner.Flipped(e.Choice())
			for _, x := range f.inner.Inputs(g, flip.Point) {
				after.Flip(x)
			}
			if want := plainExcess(after, classes, limit, side.nextOrbitOf); flip.Rank != want {
				t.Fatalf("%+v: group %d has %+v, want the rank %d", f.spec, g, flip, want)
			}
		}
	}
}

func TestAnAimNeedsALargeSymmetryAndANonlinearity(t *testing.T) {
	for _, c := range []struct {
		spec Spec
		aim  int
	}{
		{spec: Spec{Family: Bent, M: 4, Spread: SpreadField, Half: 1, T: 16}, aim: 116},
		{spec: Spec{Family: Bent, M: 7, Spread: SpreadField, Half: 1, T: 64}, aim: 8100},
		{spec: Spec{Family: Bent, M: 8, Spread: SpreadField, Half: 1, T: 128, Symmetry: 2}, aim: 32600},
		{spec: Spec{Family: Bent, M: 4, Spread: SpreadField, Half: 1, T: 16, Symmetry: 2}, aim: 128},
		{spec: Spec{Family: Bent, M: 4, Spread: SpreadField, Half: 1, T: 16, Symmetry: 2}, aim: -1},
	} {
		f := must(NewFrame(c.spec))
		if NewEvaluator(f, f.First(), Requirements{}).AimAt(c.aim) {
			t.Errorf("%+v takes the aim %d", c.spec, c.aim)
		}
	}
}

func TestTheFirstAimStillLeavesPricesSmooth(t *testing.T) {
	f := must(NewFrame(Spec{Family: Bent, M: 4, Spread: SpreadField, Half: 1, T: 16, Symmetry: 2}))
	rng := rand.New(rand.NewPCG(6, 1))
	c := f.Random(rng)
	split, aimed, smooth := NewEvaluator(f, c, Good()), NewEvaluator(f, c, Good()), NewEvaluator(f, c, Good())
	if !split.Aim(118) || !aimed.AimAt(118) {
		t.Fatal("the aim is refused")
	}

	for range 20 {
		move := smooth.RandomMove(rng)
		ranksAsAimed := slices.Equal(split.Cheapest(0, false, 9, nil), aimed.Cheapest(0, false, 9, nil))
		if !ranksAsAimed || split.Price(move) != smooth.Price(move) {
			t.Fatalf("at %v it ranks as the aim does: %v, and its price of %+v is %d", c, ranksAsAimed, move, split.Price(move))
		}
		for _, e := range []*Evaluator{split, aimed, smooth} {
			e.Apply(move)
		}
	}
}

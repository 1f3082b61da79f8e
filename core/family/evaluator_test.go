package family

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/kernel/cpu"
)

// plainCost is the evaluator's, by its definition.
func plainCost(f *boolfn.Func, steepness int) (total float64) {
	for _, w := range f.Walsh() {
		total += math.Cosh(float64(steepness) / 200 * float64(w))
	}
	return total
}

func swapped(c Choice, m Move) Choice {
	c = c.Sorted()
	c[m.Group][slices.Index(c[m.Group], m.Out)] = m.In
	return c
}

func hasDegree(f *Frame, c Choice) bool { return f.Func(c).Degree() == 2*f.spec.M-1 }

// shortfall is worked out afresh, with no guard.
func shortfall(f *Frame, c Choice) int {
	if f.inner.Obstructions == nil {
		return 0
	}
	return f.inner.Obstructions().Shortfall(f.inner.Changed(c))
}

func evaluatorFrames() (frames []*Frame) {
	for _, s := range []Space{
		{Family: Polar, M: 5}, {Family: Band, M: 5}, {Family: Band, M: 5, Subgroup: SubgroupU},
		{Family: Bent, M: 4}, {Family: Bent, M: 6},
		{Family: Bent, M: 6, Symmetry: 6}, {Family: Bent, M: 7, Symmetry: 7},
	} {
		s.Keep = 1
		frames = append(frames, framesOf(s)[0])
	}
	return frames
}

func TestEvaluatorFollowsTheMember(t *testing.T) {
	for _, f := range evaluatorFrames() {
		cpu.Each(func(level cpu.Level) {
			rng := rand.New(rand.NewPCG(1, 1))
			c := f.Random(rng)
			e := NewEvaluator(f, c, good)
			for range 60 {
				m := e.RandomMove(rng)
				next := swapped(c, m)
				got := 1 + float64(e.Price(m))/PriceScale
				want := plainCost(f.Func(next), f.steepness) / plainCost(f.Func(c), f.steepness)
				// A move that doubles the cost is priced on few bits, and need only show as that bad.
				if math.Abs(min(got, 2)-min(want, 2)) > 0.02*min(want, 2) {
					t.Fatalf("%v, %+v: the cost changes by the factor %v, want %v", level, f.spec, got, want)
				}
				keepsDegree := hasDegree(f, next) || !hasDegree(f, c)
				allowed := keepsDegree && shortfall(f, next) <= shortfall(f, c)
				if e.Apply(m) != allowed {
					t.Fatalf("%+v: Apply should return %v", f.spec, allowed)
				}
				if allowed {
					c = next
				}
				inPlace := e.Choice().Equal(c.Sorted()) && e.Nonlinearity() == f.Func(c).Nonlinearity()
				if !inPlace || e.Admissible() != f.Admits(c, good) {
					t.Fatalf("%v, %+v: the evaluator has lost its member", level, f.spec)
				}
			}
		})
	}
}

func TestCheapestOrdersByTheCost(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, f := range evaluatorFrames()[:6] {
		c := f.Start(rng)
		e := NewEvaluator(f, c, good)
		for _, flipped := range []bool{true, false} {
			flips := e.Cheapest(0, flipped, f.groups[0].Size, func(p int) bool { return p == 1 })
			highest := 0.0
			for _, flip := range flips {
				member := f.Func(c)
				for _, x := range f.inner.Inputs(0, flip.Point) {
					member.Flip(x)
				}
				after := plainCost(member, f.steepness)
				highest = max(highest, after)
				if after < 0.98*highest || flip.Point == 1 || slices.Contains(c[0], flip.Point) != flipped {
					t.Fatalf("%+v: point %d is out of place", f.spec, flip.Point)
				}
			}
			few := e.Cheapest(0, flipped, 3, func(p int) bool { return p == 1 })
			if f.groups[0].Orbit == 1 && !slices.Equal(few, flips[:3]) {
				t.Errorf("%+v: the cheapest three are %v, want %v", f.spec, few, flips[:3])
			}
		}
	}
}

// excessOf is the cost of hot rows with all weights 1, from the whole spectrum.
func excessOf(f *boolfn.Func, target int) (total int) {
	for _, w := range f.Walsh() {
		total += max(int(max(w, -w))-(1<<f.N()-2*target), 0) / 4
	}
	return total
}

func TestHotRowsMatchTheSpectrum(t *testing.T) {
	for _, spec := range []Spec{{M: 3, Generator: 1}, {M: 5, Generator: 5, Shift: 3}, {M: 6, Generator: 31}} {
		spec.Family = Polar
		f := must(NewFrame(spec))
		cpu.Each(func(level cpu.Level) {
			rng := rand.New(rand.NewPCG(3, 3))
			c := f.Random(rng)
			target := f.Func(c).Nonlinearity() + 4
			h := must(NewHotRows(f, c, target))
			for range 8 {
				before, out, want := excessOf(f.Func(c), target), c[0][rng.IntN(len(c[0]))], math.MaxInt
				for z := range f.groups[0].Size {
					if !slices.Contains(c[0], z) {
						want = min(want, excessOf(f.Func(swapped(c, Move{0, out, z})), target)-before)
					}
				}
				in, price, ok := h.Cheapest(out, rng.IntN(f.groups[0].Size), math.MaxInt)
				if !ok || price != want || h.Violations() != before {
					t.Fatalf("%v, %+v: price %d at %d violations, want %d at %d",
						level, spec, price, h.Violations(), want, before)
				}
				h.Swap(out, in)
				c = swapped(c, Move{0, out, in})
				if h.Violations() != before+price || !h.Choice().Equal(c.Sorted()) {
					t.Fatalf("%v, %+v: the swap did not cost its price", level, spec)
				}
			}
		})
	}
}

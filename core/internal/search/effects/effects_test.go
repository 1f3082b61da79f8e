package effects

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/boolfn"
)

// setsByWeight returns the orbits of all the permutations of the variables, but for that of weight 1.
func setsByWeight(n int) [][]uint32 {
	sets := make([][]uint32, n+1)
	for x := range uint32(1) << n {
		weight := bits.OnesCount32(x)
		sets[weight] = append(sets[weight], x)
	}
	return slices.Delete(sets, 1, 2)
}

// plainPrice is the cost of a function whose W depends only on bit 0 of a, and on the weight of its other bits.
func plainPrice(f *boolfn.Func, threshold int) int32 {
	w := f.Walsh()
	var price int32
	for weight := range f.N() {
		for low := range 2 {
			price += int32(squaredExcess(w[(1<<weight-1)<<1|low]/2, int32(threshold/2)))
		}
	}
	return price
}

func flipAll(f *boolfn.Func, inputs []uint32) {
	for _, x := range inputs {
		f.Flip(x)
	}
}

// followWalk holds a walk to whole transforms for some random steps. price gives the cost of a function, or is nil.
func followWalk(t *testing.T, p Problem, walk Walk, steps int, price func(f *boolfn.Func, threshold int) int32) {
	t.Helper()
	rng := rand.New(rand.NewPCG(1, 2))
	f := p.Base.Clone()
	n := f.N()

	for range steps {
		w := f.Walsh()
		if walk.Nonlinearity() != f.Nonlinearity() || walk.HasZero() != slices.Contains(w, 0) {
			t.Fatalf("n = %d: nonlinearity %d and a zero %v for %.64s", n, walk.Nonlinearity(), walk.HasZero(), f.Hex())
		}
		for i, a := range p.Pinned {
			if walk.IsZeroAt(i) != (w[a] == 0) {
				t.Fatalf("n = %d: W(%d) is %d, but the walk says %v to 0", n, a, w[a], walk.IsZeroAt(i))
			}
		}

		threshold := rng.IntN(2 << (n / 2))
		for point, got := range walk.Prices(threshold) {
			flipAll(f, p.Points[point])
			if price != nil && got != price(f, threshold) {
				t.Fatalf("n = %d: point %d has the price %d, want %d", n, point, got, price(f, threshold))
			}
			flipAll(f, p.Points[point])
		}

		point := rng.IntN(len(p.Points))
		walk.Flip(point)
		flipAll(f, p.Points[point])
	}
}

func TestAWalkAgreesWithWholeTransforms(t *testing.T) {
	for _, n := range []int{4, 7, 15} {
		// The base breaks the symmetry, so each class of the sets splits in two.
		p := Problem{Base: boolfn.New(n), Points: setsByWeight(n)}
		p.Base.Flip(1)
		followWalk(t, p, New(p).NewWalk(), 20, plainPrice)
	}
}

// priceBySize returns the cost of a problem that counts every argument, and has only 0 pinned.
func priceBySize(p Problem) func(*boolfn.Func, int) int32 {
	classes, _ := likeArguments(p, 1<<p.Base.N())
	largest := int64(slices.MaxFunc(classes, func(a, b class) int { return a.size - b.size }).size)
	ofZero := int64(classes[0].size)

	return func(f *boolfn.Func, threshold int) int32 {
		w := f.Walsh()
		limit := int32(threshold / 2)
		total := ofZero*int64(pinning(int(largest)))*squaredExcess(w[0]/2, 0) - ofZero*squaredExcess(w[0]/2, limit)
		for _, value := range w {
			total += squaredExcess(value/2, limit)
		}
		return int32(min(FullWeight*total/largest, MaxPrice))
	}
}

// randomProblem has points of mixed sizes, on a base with both values.
func randomProblem(rng *rand.Rand, n, points int) Problem {
	p := Problem{Base: boolfn.New(n), Points: make([][]uint32, points), Pinned: []uint32{0}, BySize: true}
	for place, x := range rng.Perm(1 << n) {
		if rng.IntN(2) == 0 {
			p.Base.Flip(uint32(x))
		}
		point := min(place, rng.IntN(2*points))
		if place < points {
			point = place
		}
		if point < points {
			p.Points[point] = append(p.Points[point], uint32(x))
		}
	}
	return p
}

func TestPricesBySizeAreSumsOverAllArguments(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for n := 4; n <= 10; n++ {
		p := randomProblem(rng, n, 2+rng.IntN(12))
		followWalk(t, p, New(p).NewWalk(), 10, priceBySize(p))
	}

	// At this size the small classes need wide lanes, and the large ones have narrow ones.
	p := Problem{Base: boolfn.New(17), Points: setsByWeight(17), Pinned: []uint32{0}, BySize: true}
	followWalk(t, p, New(p).NewWalk(), 4, priceBySize(p))
}

func TestFirstOrderPricesLeadDown(t *testing.T) {
	p := randomProblem(rand.New(rand.NewPCG(5, 6)), 9, 200)
	followWalk(t, p, firstOrder(p).NewWalk(), 10, nil)

	walk := firstOrder(p).NewWalk()
	before := walk.Nonlinearity()
	for range 20 {
		prices := walk.Prices(24)
		walk.Flip(slices.Index(prices, slices.Min(prices)))
	}
	if walk.Nonlinearity() < before+4 {
		t.Errorf("the cheapest flips lead from %d to %d", before, walk.Nonlinearity())
	}
}

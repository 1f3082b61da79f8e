package immunity

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/algebra/linear"
	"polarsearch/core/internal/kernel/krylov"
)

// closePairs returns the pairs at which a random function is nearest to having a witness.
func closePairs(n int) []pair {
	last := Optimal(n) - 1
	return []pair{
		{e: last, d: zeroDegree},
		{e: last - 1, d: n - 1 - last},
		{e: last - 1, d: n - last},
		{e: 2, d: n - 4},
		{e: 2, d: n - 2, noConstant: true},
	}
}

func searchFor(f *boolfn.Func, wanted pair) witnessSearch {
	return witnessSearch{system: newSystem(f, wanted), n: f.N(), Options: Options{Workers: 1}}
}

// agrees fails the test unless g, which may be nil, answers the pair as elimination does.
func agrees(t *testing.T, name string, f *boolfn.Func, wanted pair, g *boolfn.Func) {
	t.Helper()
	want, err := searchFor(f, wanted).run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if (g == nil) != (want == nil) || g != nil && !wanted.isMetBy(f, g) {
		t.Fatalf("%s, n = %d, %+v: has a witness: %t, by elimination: %t", name, f.N(), wanted, g != nil, want != nil)
	}
}

func TestIterationAgreesWithElimination(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 12))
	mustDecide := map[string]bool{"random": true, "planted pair": true, "planted annihilator": true}
	answers := map[bool]int{}
	for _, n := range []int{6, 9, 11, 12, 13, 14} {
		for name, f := range specimens(rng, n) {
			if n > 12 && !mustDecide[name] {
				continue
			}
			for _, wanted := range closePairs(n) {
				g, err := searchFor(f, wanted).iterate(t.Context(), f, wanted)
				if errors.Is(err, krylov.ErrUndecided) && !mustDecide[name] {
					continue
				}
				if err != nil {
					t.Fatalf("%s, n = %d, %+v: %v", name, n, wanted, err)
				}
				agrees(t, name, f, wanted, g)
				answers[g != nil]++
			}
		}
	}
	if answers[true] < 50 || answers[false] < 50 {
		t.Errorf("too few answers of one kind: %v", answers)
	}
}

// keptBy returns a random function that σ keeps. It is 0 on each orbit that meets the support of avoided.
func keptBy(rng *rand.Rand, sigma linear.Map, avoided *boolfn.Func) *boolfn.Func {
	f := boolfn.New(len(sigma))
	seen := boolfn.New(len(sigma))
	for x := range uint32(1) << len(sigma) {
		var orbit []uint32
		value := rng.IntN(2)
		for y := x; seen.At(y) == 0; y = sigma.Apply(y) {
			seen.Flip(y)
			orbit = append(orbit, y)
			value &^= avoided.At(y)
		}
		for _, y := range orbit[:value*len(orbit)] {
			f.Flip(y)
		}
	}
	return f
}

func TestSymmetryAgreesWithElimination(t *testing.T) {
	rng := rand.New(rand.NewPCG(13, 14))
	answers := map[bool]int{}
	for _, size := range []struct{ n, order int }{{8, 8}, {8, 4}, {10, 2}, {12, 4}, {12, 2}, {14, 2}} {
		for _, sigma := range usualMaps(size.n, size.order) {
			// The planted annihilator is not kept by σ.
			monomial := ofMonomials(size.n, 1<<(size.n/2-1)-1)
			for _, avoided := range []*boolfn.Func{boolfn.New(size.n), monomial} {
				f := keptBy(rng, sigma, avoided)
				s := findSymmetry(f)
				if s == nil || s.order != size.order {
					t.Fatalf("%+v: found the symmetry %+v", size, s)
				}

				for _, wanted := range closePairs(size.n) {
					g, err := searchFor(f, wanted).iterateOnOrbits(t.Context(), s, wanted)
					if err != nil {
						t.Fatal(err)
					}
					agrees(t, "symmetric", f, wanted, g)
					answers[g != nil]++
				}

				f.Flip(movedPoint(sigma))
				if s := findSymmetry(f); s != nil && s.order == size.order {
					t.Fatalf("%+v: a function that differs in one point has the symmetry too", size)
				}
			}
		}
	}
	if answers[true] < 30 || answers[false] < 30 {
		t.Errorf("too few answers of one kind: %v", answers)
	}
}

// movedPoint returns the last input that the map moves.
func movedPoint(m linear.Map) uint32 {
	x := uint32(1)<<len(m) - 1
	for m.Apply(x) == x {
		x--
	}
	return x
}

// keepsSome reports whether a map of order 3 keeps a nonzero sum of the basis. Adding up an orbit gives all such sums.
func keepsSome(t *testing.T, sigma linear.Map, basis *Basis) bool {
	for i := range basis.Dimension() {
		g, err := basis.At(i)
		if err != nil {
			t.Fatal(err)
		}
		for x, image := range sigma.All() {
			if g.At(x)^g.At(image) != g.At(sigma.Apply(image)) {
				return true
			}
		}
	}
	return false
}

func TestWitnessesThatTheWholeSymmetryDoesNotKeepAreFound(t *testing.T) {
	const n = 12
	rng := rand.New(rand.NewPCG(15, 16))
	wanted := pair{e: 3, d: n - 4}
	hidden := 0
	for trial := range 40 {
		// The order is 3 or 12, and at 12 the shortcut takes the part of order 4.
		which := trial % 2
		order := []int{3, 12}[trial/2%2]
		f := keptBy(rng, usualMaps(n, order)[which], boolfn.New(n))

		basis, err := MultiplierBasis(t.Context(), f, wanted.e, wanted.d, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if basis.Dimension() > 0 && !keepsSome(t, usualMaps(n, 3)[which], basis) {
			hidden++
		}

		g, err := searchFor(f, wanted).iterate(t.Context(), f, wanted)
		if err != nil {
			t.Fatal(err)
		}
		agrees(t, "symmetric", f, wanted, g)
	}
	if hidden < 3 {
		t.Errorf("only %d functions had witnesses of which none is kept", hidden)
	}
}

func TestIterationStoppedAfterEachStepDoesTheSameWork(t *testing.T) {
	const n = 12
	rng := rand.New(rand.NewPCG(17, 18))
	functions := []*boolfn.Func{randomOfDegree(rng, n, n), keptBy(rng, usualMaps(n, 2)[1], boolfn.New(n))}
	for _, f := range functions {
		for _, wanted := range closePairs(n) {
			run := func(s saver, calls int, steps *int) (*boolfn.Func, error) {
				search := searchFor(f, wanted)
				search.saver = s
				ctx, progress := stopAfter(t, calls, steps)
				search.Progress = progress
				return search.iterate(ctx, f, wanted)
			}
			var wantSteps, steps int
			want, err := run(saver{}, -1, &wantSteps)
			if err != nil {
				t.Fatal(err)
			}

			kept := saver{checkpoint: newShelf(), system: "s"}
			got, err := run(kept, 1, &steps)
			for errors.Is(err, context.Canceled) && steps <= wantSteps {
				got, err = run(kept, 1, &steps)
			}
			if err != nil || !got.Equal(want) || steps != wantSteps {
				t.Errorf("%+v: %d steps for %d, same witness: %t, error %v", wanted, steps, wantSteps, got.Equal(want), err)
			}
		}
	}
}

func TestEliminationTakesOverFromAnUndecidedIteration(t *testing.T) {
	f := ofMonomials(14, 0b1010000110000)
	wanted := pair{e: 5, d: 7}
	search := searchFor(f, wanted)
	if _, err := search.iterate(t.Context(), f, wanted); !errors.Is(err, krylov.ErrUndecided) {
		t.Fatalf("iteration gave the error %v, so this system tests nothing", err)
	}

	// This cost makes iteration the better solver.
	search.cost.products = 1e20
	g, err := search.byEitherSolver(t.Context(), f, wanted)
	if err != nil {
		t.Fatal(err)
	}
	agrees(t, "monomial", f, wanted, g)
}

func TestHoursOfWorkAreBegunOnlyWithACheckpoint(t *testing.T) {
	o := Options{MaxMemory: 1 << 30}
	if err := o.fit(o.sideCost(22, 10)); err != nil {
		t.Errorf("n = 22: %v", err)
	}
	if err := o.fit(o.sideCost(24, 11)); !isMemoryError(err) {
		t.Errorf("n = 24 without a checkpoint: error %v", err)
	}
	o.Checkpoint = newShelf()
	if err := o.fit(o.sideCost(24, 11)); err != nil {
		t.Errorf("n = 24 with a checkpoint: %v", err)
	}
}

func TestTheForecastKnowsOfASymmetry(t *testing.T) {
	const n, order = 20, 4
	f := keptBy(rand.New(rand.NewPCG(19, 20)), usualMaps(n, order)[1], boolfn.New(n))
	_, symmetric := Forecast(f, n/2-1, zeroDegree, Options{})
	_, plain := Forecast(f.Mul(ofMonomials(n, 0, 1<<3)), n/2-1, zeroDegree, Options{})
	if symmetric <= 0 || plain != order*symmetric {
		t.Errorf("the forecast is %g s with the symmetry, and %g s without", symmetric, plain)
	}
}

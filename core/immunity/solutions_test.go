package immunity

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"polarsearch/core/internal/kernel/gf2"
)

func TestCounterexamplesFindTheWholeSpace(t *testing.T) {
	rng := rand.New(rand.NewPCG(10, 11))
	var few, many int
	for _, n := range []int{7, 12, 13} {
		for name, f := range structured(rng, n) {
			for d := range 5 {
				// A patience below zero turns to counterexamples after the first batch.
				var dimensions [2]int
				for i, patience := range []float64{math.Inf(1), -1} {
					system := annihilatorsFrom(f, d, 0)
					kernel, err := witnessSearch{system: system, n: n}.all(t.Context(), patience)
					if err != nil {
						t.Fatal(err)
					}
					dimensions[i] = kernel.Dimension()
				}
				if dimensions[0] != dimensions[1] {
					t.Errorf("n = %d, %s, d = %d: the dimensions are %v", n, name, d, dimensions)
				}

				// Few vectors are tried one by one, and for many the walk goes on.
				if dimensions[0] > 30 {
					many++
				} else if dimensions[0] > 0 {
					few++
				}
			}
		}
	}
	if few < 10 || many < 10 {
		t.Errorf("there are %d small spaces and %d large ones", few, many)
	}
}

func TestABasisOfLowAnnihilatorsReadsFewEquations(t *testing.T) {
	const n = 23
	f := ofMonomials(n, 1|1<<(n-1), 1<<3)
	batches := 0
	basis, err := Annihilators(t.Context(), f, 2, Options{Progress: func(string, float64) { batches++ }})
	if err != nil || basis.Dimension() != 3 {
		t.Fatalf("dimension %d, error %v", basis.Dimension(), err)
	}
	if wholeWalk := f.Weight() / gf2.Side; batches > wholeWalk/8 {
		t.Errorf("it walked through %d of %d batches", batches, wholeWalk)
	}
}

func TestABasisIsTakenUpAgainAndThenRecalled(t *testing.T) {
	f := ofMonomials(13, 0b111, 0b11000, 1<<12)
	want, err := Annihilators(t.Context(), f, 5, Options{})
	if err != nil {
		t.Fatal(err)
	}

	kept := newShelf()
	starts, batches := 0, 0
	start := func() (*Basis, error) {
		starts++
		ctx, progress := stopAfter(t, 1, &batches)
		return Annihilators(ctx, f, 5, Options{Progress: progress, Checkpoint: kept})
	}
	_, err = start()
	for errors.Is(err, context.Canceled) && starts < 100 {
		_, err = start()
	}
	if err != nil || starts < 3 {
		t.Fatalf("start %d gave the error %v", starts, err)
	}

	batches = 0
	got, err := start()
	if err != nil || batches > 0 || got.Dimension() != want.Dimension() {
		t.Fatalf("dimension %d for %d after %d batches, error %v", got.Dimension(), want.Dimension(), batches, err)
	}
	for i := range want.Dimension() {
		g, err := got.At(i)
		if wanted, _ := want.At(i); err != nil || !g.Equal(wanted) {
			t.Fatalf("function %d differs, error %v", i, err)
		}
	}
}

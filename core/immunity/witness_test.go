package immunity

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/kernel/gf2"
)

// ofMonomials returns the sum of the monomials.
func ofMonomials(n int, monomials ...uint32) *boolfn.Func {
	anf := boolfn.New(n)
	for _, u := range monomials {
		anf.Flip(u)
	}
	return anf.ANF()
}

// structured returns the specimens, and sums of a few monomials, on which the walk wastes most.
func structured(rng *rand.Rand, n int) map[string]*boolfn.Func {
	functions := specimens(rng, n)
	for terms := 1; terms <= 6; terms++ {
		var monomials []uint32
		for range terms {
			monomials = append(monomials, rng.Uint32N(1<<n)&rng.Uint32N(1<<n))
		}
		functions[fmt.Sprint("monomials ", monomials)] = ofMonomials(n, monomials...)
	}
	return functions
}

func TestCounterexamplesAgreeWithTheWalk(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 3))
	answers := map[bool]int{}
	for _, n := range []int{3, 7, 11, 13} {
		for name, f := range structured(rng, n) {
			for range 8 {
				wanted := pair{e: rng.IntN(min(n, 4)), d: zeroDegree}
				if rng.IntN(2) == 0 {
					wanted.d = rng.IntN(n)
					wanted.noConstant = rng.IntN(4) == 0
				}

				// A patience below zero turns to counterexamples after the first batch.
				var found [2]bool
				for i, patience := range []float64{math.Inf(1), -1} {
					search := witnessSearch{system: newSystem(f, wanted), n: n}
					g, err := search.runWith(t.Context(), patience)
					if err == nil && g != nil {
						_, err = checkWitness(f, g, wanted.e, wanted.d)
					}
					if err != nil {
						t.Fatalf("n = %d, %s, %+v: %v", n, name, wanted, err)
					}
					found[i] = g != nil
				}
				if found[0] != found[1] {
					t.Errorf("n = %d, %s, %+v: only one way finds a witness: %v", n, name, wanted, found)
				}
				answers[found[0]]++
			}
		}
	}
	if answers[true] < 50 || answers[false] < 50 {
		t.Errorf("the cases are one-sided: %v", answers)
	}
}

// countedSystem counts the batches of the walk.
type countedSystem struct {
	checkable
	batches int
}

func (s *countedSystem) Next(first int) (reach int, ok bool) {
	s.batches++
	return s.checkable.Next(first)
}

func TestLowImmunityReadsFewEquations(t *testing.T) {
	const n = 22
	f := ofMonomials(n, 1|1<<(n-1), 1<<3, 0b1111<<8)
	wholeWalk := f.Weight() / gf2.Side

	for d, exists := range map[int]bool{2: false, 3: true} {
		system := &countedSystem{checkable: newAnnihilators(f, d)}
		g, err := witnessSearch{system: system, n: n}.run(t.Context())
		if err != nil || (g != nil) != exists {
			t.Fatalf("degree %d: found = %t, error = %v", d, g != nil, err)
		}
		if system.batches > wholeWalk/8 {
			t.Errorf("degree %d: it walked through %d of %d batches", d, system.batches, wholeWalk)
		}
	}
}

func TestEarlyFailureIsFoundWhereTheVerdictDoesNotFit(t *testing.T) {
	// The product with x0 + 1 is linear, and the degree is too high to settle anything by itself.
	const n = 27
	f := ofMonomials(n, 1<<(n-1)-1, 1<<(n-1))
	p := NewProfile(f, 0)
	err := p.Check(t.Context(), p.MaxE(), Options{MaxMemory: 1 << 30})
	if good, known := p.Good(); err != nil || good || !known {
		t.Errorf("good = %t, known = %t, error = %v", good, known, err)
	}
}

func TestSumsFromTheANFAgreeWithTheTable(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 5))
	for _, n := range []int{2, 6, 9, 14} {
		f := randomOfDegree(rng, n, n)
		for e := range 5 {
			s := newProducts(f, pair{e: e})
			word := rng.IntN(len(f.Words())) | rng.IntN(len(f.Words()))

			sums := map[int]uint64{}
			s.sumsFromTable(word, nil, func(i int, sum uint64) { sums[i] = sum })
			s.sumsFromANF(word, func(i int, sum uint64) {
				if want, ok := sums[i]; !ok || sum != want {
					t.Errorf("n = %d, e = %d: the sum from %b to %b is %x, not %x", n, e, i, word, sum, want)
				}
				delete(sums, i)
			})
			if len(sums) > 0 {
				t.Errorf("n = %d, e = %d: %d sums are missing", n, e, len(sums))
			}
		}
	}
}

func TestTinyEliminationAgreesWithThePlainOne(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 7))
	for n := 1; n <= maxTiny; n++ {
		for name, f := range structured(rng, n) {
			for d := 0; d <= Optimal(n); d++ {
				want := naiveLeast(f, d, true) == zeroDegree
				if got := tinyHasAnnihilator(f, d); got != want {
					t.Errorf("n = %d, %s, d = %d: got %t", n, name, d, got)
				}
			}
		}
	}
}

func BenchmarkLowImmunity(b *testing.B) {
	for name, f := range map[string]*boolfn.Func{
		"AI=2/n=28": ofMonomials(28, 1|1<<27, 1<<3),
		"AI=3/n=24": ofMonomials(24, 1<<1|1<<23, 0b111<<5, 1),
		"AI=4/n=28": ofMonomials(28, 1|1<<27|0b1111<<5, 1<<3|1<<26, 0b111<<9, 1<<1),
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, _, err := Algebraic(b.Context(), f, Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

package immunity

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/field"
	"polarsearch/core/internal/kernel/cpu"
	"polarsearch/core/internal/testkit/vectors"
	"polarsearch/internal/slow"
)

func Example() {
	f, _ := boolfn.ParseHex("137db4a2a89d7a92")
	ai, _, _ := Algebraic(context.Background(), f, Options{})
	profile := NewProfile(f, ai)
	_ = profile.Check(context.Background(), profile.MaxE(), Options{})
	good, _ := profile.Good()
	fmt.Println(ai, good)
	// Output: 3 true
}

func tabulate(n int, value func(x uint32) bool) *boolfn.Func {
	f := boolfn.New(n)
	for x := range uint32(1 << n) {
		if value(x) {
			f.Flip(x)
		}
	}
	return f
}

func randomOfDegree(rng *rand.Rand, n, d int) *boolfn.Func {
	return tabulate(n, func(u uint32) bool { return bits.OnesCount32(u) <= d && rng.IntN(2) == 1 }).ANF()
}

type criteria struct {
	AI, FAI int
	D       []int
	Good    bool
}

// compute finds the criteria with this package, and checks a witness for each.
func compute(t *testing.T, f *boolfn.Func) (c criteria) {
	t.Helper()
	ctx := t.Context()
	o := Options{Workers: 2}
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}

	ai, _, err := Algebraic(ctx, f, o)
	must(err)
	c.AI = ai
	g, err := Annihilator(ctx, f, ai, o)
	must(err)
	if g.Degree() != ai {
		t.Fatalf("the witness has degree %d for AI %d", g.Degree(), ai)
	}
	if product := f.Mul(g); product.Weight() != 0 && !product.Equal(g) {
		t.Fatal("the witness annihilates neither side")
	}

	p := NewProfile(f, ai)
	must(p.Complete(ctx, p.MaxE(), o))
	c.Good, _ = p.Good()

	// The quick test must reach the same verdict, even with no help from the immunity.
	verdict := NewProfile(f, 0)
	must(verdict.Check(ctx, verdict.MaxE(), o))
	if good, known := verdict.Good(); !known || good != c.Good {
		t.Fatal("the verdict and the profile disagree")
	}

	for e := 1; e <= p.MaxE(); e++ {
		low, high := p.Bounds(e)
		if low != high {
			t.Fatalf("e = %d: the bounds are still %d..%d", e, low, high)
		}
		g, err := Multiplier(ctx, f, e, low, o)
		must(err)
		if g.Degree() > e || f.Mul(g).Degree() != low {
			t.Fatalf("e = %d: wrong witness", e)
		}
		c.D = append(c.D, low)
	}

	c.FAI, err = p.FastImmunity(ctx, o)
	must(err)
	return c
}

// specimens returns functions whose systems have full rank, and others that fall short in many ways.
func specimens(rng *rand.Rand, n int) map[string]*boolfn.Func {
	random := func() *boolfn.Func { return randomOfDegree(rng, n, n) }
	planted := random().Mul(randomOfDegree(rng, n, n/3).Complement())

	// For a multiple h of g, f·g = h if f is h wherever g is 1.
	g := randomOfDegree(rng, n, max(n/5, 1))
	other := random()
	h := g.Mul(randomOfDegree(rng, n, n/3))
	plantedPair := func(x uint32) bool {
		if g.At(x) == 1 {
			return h.At(x) == 1
		}
		return other.At(x) == 1
	}

	valueByWeight := rng.Uint32()
	symmetric := func(x uint32) bool { return valueByWeight>>bits.OnesCount32(x)&1 == 1 }

	// This is Maiorana and McFarland's function: the product of the halves, plus any function of one.
	bent := func(x uint32) bool {
		low := x & (1<<(n/2) - 1)
		high := x >> (n / 2)
		return (bits.OnesCount32(low&high)+other.At(high))%2 == 1
	}

	return map[string]*boolfn.Func{
		"zero":                boolfn.New(n),
		"one":                 boolfn.New(n).Complement(),
		"random":              random(),
		"cubic":               randomOfDegree(rng, n, 3),
		"planted annihilator": planted,
		"planted complement":  planted.Complement(),
		"planted pair":        tabulate(n, plantedPair),
		"sparse":              tabulate(n, func(uint32) bool { return rng.IntN(12) == 0 }),
		"symmetric":           tabulate(n, symmetric),
		"majority":            tabulate(n, func(x uint32) bool { return 2*bits.OnesCount32(x) > n }),
		"minority":            tabulate(n, func(x uint32) bool { return 2*bits.OnesCount32(x^0x15) < n }),
		"bent":                tabulate(n, bent),
	}
}

func TestEveryLevelMatchesNaiveElimination(t *testing.T) {
	const firstSlowN = 10
	rng := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{1, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 8, 9, 10, 11, 12} {
		if n == firstSlowN {
			slow.Test(t)
		}
		for name, f := range specimens(rng, n) {
			want := fmt.Sprintf("%+v", naive(f))
			cpu.Each(func(level cpu.Level) {
				if got := fmt.Sprintf("%+v", compute(t, f)); got != want {
					t.Errorf("%v, %s, n = %d: got %s, want %s", level, name, n, got, want)
				}
			})
		}
	}
}

func TestFastImmunityMatchesEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for range 60 {
		f := randomOfDegree(rng, 5, 2+rng.IntN(4))
		got := compute(t, f)
		want := 2 * got.AI
		var monomials []uint32
		for u := range uint32(32) {
			if bits.OnesCount32(u) < got.AI {
				monomials = append(monomials, u)
			}
		}

		// A Gray code passes through every nonzero g, changing one monomial at a time.
		anf := boolfn.New(5)
		for i := uint(1); i < 1<<len(monomials); i++ {
			anf.Flip(monomials[bits.TrailingZeros(i)])
			if g := anf.ANF(); g.Degree() >= 1 {
				want = min(want, g.Degree()+f.Mul(g).Degree())
			}
		}
		if got.FAI != want {
			t.Errorf("%s: FAI %d, want %d", f.Hex(), got.FAI, want)
		}
	}
}

// An affine change of variables keeps every criterion, and makes other systems.
func TestLargeDeficientSystemsAreInvariant(t *testing.T) {
	slow.Test(t)
	const n = 14
	for name, f := range specimens(rand.New(rand.NewPCG(2, 2)), n) {
		k := field.New(n)
		moved := tabulate(n, func(x uint32) bool { return f.At(k.Mul(x, 0x1234)^0x2bcd) == 1 })
		before := compute(t, f)
		after := compute(t, moved)
		if fmt.Sprint(before) != fmt.Sprint(after) {
			t.Errorf("%s: %+v, but %+v after the change", name, before, after)
		}
	}
}

func TestVectors(t *testing.T) {
	for _, v := range append(vectors.Sage(), vectors.FAA()...) {
		f, err := boolfn.ParseHex(v.Hex)
		if err != nil {
			f = tabulate(v.N, func(x uint32) bool { return v.Bits[x] == '1' })
		}
		cpu.Each(func(level cpu.Level) {
			got := compute(t, f)
			if got.AI != v.AlgebraicImmunity {
				t.Errorf("%s, %v: AI %d, want %d", v.Name, level, got.AI, v.AlgebraicImmunity)
			}
			if f.Weight() != v.Weight || f.Degree() != v.Degree || f.Nonlinearity() != v.Nonlinearity {
				t.Errorf("%s, %v: wrong weight, degree or nonlinearity", v.Name, level)
			}
			if v.LeastD == nil {
				return
			}
			if !slices.Equal(got.D, v.LeastD) || got.Good != v.FAAGood {
				t.Errorf("%s, %v: got %+v, want d(e) = %v", v.Name, level, got, v.LeastD)
			}
		})
	}
}

func TestWorkPastTheMemoryLimitIsLeftOut(t *testing.T) {
	slow.Test(t)
	f := randomOfDegree(rand.New(rand.NewPCG(3, 3)), 20, 20)
	o := Options{MaxMemory: 20 * mebibyte}

	ai, _, err := Algebraic(t.Context(), f, o)
	if memory, ok := errors.AsType[*MemoryError](err); !ok || memory.Need < 30*mebibyte {
		t.Errorf("got %v, want the need of the whole answer", err)
	}
	if ai < 3 || ai > 9 {
		t.Errorf("AI ≥ %d was shown, want a bound from the quick degrees", ai)
	}

	p := NewProfile(f, ai)
	err = p.Check(t.Context(), p.MaxE(), o)
	if _, known := p.Good(); known || !errors.As(err, new(*MemoryError)) {
		t.Errorf("known = %v, error %v", known, err)
	}
}

func TestCancel(t *testing.T) {
	f := randomOfDegree(rand.New(rand.NewPCG(3, 3)), 16, 16)
	ctx, cancel := context.WithCancel(t.Context())
	o := Options{Progress: func(string, float64) { cancel() }}
	if _, _, err := Algebraic(ctx, f, o); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestRuns(t *testing.T) {
	for m, want := range map[int]int{3: 3, 4: 6, 5: 13, 6: 27, 7: 55, 8: 113, 9: 227, 10: 462} {
		if got, _ := Runs(2*m, 1<<m+1); got != want {
			t.Errorf("m = %d: μ = %d, want %d", m, got, want)
		}
	}
}

func TestFindCertificateOnCarletFeng(t *testing.T) {
	for n := 3; n <= 11; n++ {
		k := field.New(n)
		f := boolfn.New(n)
		f.Flip(0)
		for _, x := range k.Powers(k.Exp(5), k.Exp(-4), 1<<(n-1)-1) {
			f.Flip(x)
		}

		if c, ok := FindCertificate(f); !ok || !c.Proves(f) {
			t.Errorf("n = %d: certificate %v, found %v", n, c, ok)
		}
		if ai := compute(t, f).AI; ai != Optimal(n) {
			t.Errorf("n = %d: AI %d by rank", n, ai)
		}
	}
}

func TestNoCertificateForLowImmunity(t *testing.T) {
	for table := range uint64(1 << 16) {
		f := boolfn.New(4)
		f.Words()[0] = table
		if _, ok := FindCertificate(f); ok && naiveHasAnnihilator(f, 1) {
			t.Fatalf("%s has a certificate, and an affine annihilator", f.Hex())
		}
	}
}

// Only systems of this size are large enough to be shared out.
func TestWorkersChangeNoWitness(t *testing.T) {
	f := randomOfDegree(rand.New(rand.NewPCG(5, 5)), 16, 16)
	var witnesses [2]string
	for i, workers := range []int{1, 3} {
		g, err := Multiplier(t.Context(), f, 7, 9, Options{Workers: workers})
		if err != nil {
			t.Fatal(err)
		}
		witnesses[i] = g.Hex()
	}
	if witnesses[0] != witnesses[1] {
		t.Error("the witnesses differ")
	}
}

package immunity

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/field"
	"polarsearch/core/internal/cpu"
	"polarsearch/core/internal/vectors"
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

// naiveLeast returns d(e) by eliminating the ANFs of the products f·x^u, with heavier monomials leading.
func naiveLeast(f *boolfn.Func, e int, constant bool) int {
	n, least, basis := f.N(), f.N(), map[int]*big.Int{}
	for u := range uint32(1 << n) {
		if bits.OnesCount32(u) > e || u == 0 && !constant {
			continue
		}
		row := new(big.Int)
		for v := range f.Mul(tabulate(n, func(x uint32) bool { return x&u == u })).ANF().Support() {
			row.SetBit(row, bits.OnesCount32(v)<<n|int(v), 1)
		}
		if row.Sign() == 0 || reduce(basis, row).Sign() == 0 {
			return -1
		}
		basis[row.BitLen()] = row
		least = min(least, (row.BitLen()-1)>>n)
	}
	return least
}

func reduce(basis map[int]*big.Int, row *big.Int) *big.Int {
	for basis[row.BitLen()] != nil {
		row.Xor(row, basis[row.BitLen()])
	}
	return row
}

type criteria struct {
	AI, FAI int
	D       []int
	Good    bool
}

func naive(f *boolfn.Func) (c criteria) {
	for naiveLeast(f, c.AI, true) >= 0 && naiveLeast(f.Complement(), c.AI, true) >= 0 {
		c.AI++
	}
	c.FAI, c.Good = 2*c.AI, true
	for e := 1; 2*e < f.N(); e++ {
		c.D = append(c.D, naiveLeast(f, e, true))
		c.Good = c.Good && e+c.D[e-1] >= f.N()-1
		if e >= c.AI {
			continue
		}
		// With g = 1 left out, g and g + 1 both remain.
		d := c.D[e-1]
		if d >= f.Degree() {
			d = max(f.Degree(), naiveLeast(f, e, false))
		}
		c.FAI = min(c.FAI, e+d)
	}
	return c
}

func compute(t *testing.T, f *boolfn.Func) (c criteria) {
	t.Helper()
	ctx, o := t.Context(), Options{Workers: 2}
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	ai, _, err := Algebraic(ctx, f, o)
	must(err)
	g, err := Annihilator(ctx, f, ai, o)
	must(err)
	if g.Degree() != ai || f.Mul(g).Weight() != 0 && !f.Mul(g).Equal(g) {
		t.Fatalf("the witness has degree %d for AI %d, or annihilates neither side", g.Degree(), ai)
	}
	verdict, p := NewProfile(f, 0), NewProfile(f, ai)
	must(verdict.Check(ctx, verdict.MaxE(), o))
	must(p.Complete(ctx, p.MaxE(), o))
	c.AI = ai
	c.Good, _ = p.Good()
	if good, known := verdict.Good(); !known || good != c.Good {
		t.Fatal("the verdict and the profile disagree")
	}
	for e := 1; e <= p.MaxE(); e++ {
		low, high := p.Bounds(e)
		g, err := Multiplier(ctx, f, e, low, o)
		must(err)
		if low != high || g.Degree() > e || f.Mul(g).Degree() != low {
			t.Fatalf("e = %d: bounds %d..%d, or a wrong witness", e, low, high)
		}
		c.D = append(c.D, low)
	}
	c.FAI, err = p.FastImmunity(ctx, o)
	must(err)
	return c
}

func specimens(rng *rand.Rand, n int) map[string]*boolfn.Func {
	random := func() *boolfn.Func { return randomOfDegree(rng, n, n) }
	planted := random().Mul(randomOfDegree(rng, n, n/3).Complement())
	// f·g = h: f is h where g is 1, for a multiple h of g.
	g, other := randomOfDegree(rng, n, max(n/5, 1)), random()
	h := g.Mul(randomOfDegree(rng, n, n/3))
	symmetric := rng.Uint32()
	return map[string]*boolfn.Func{
		"zero":                boolfn.New(n),
		"one":                 boolfn.New(n).Complement(),
		"random":              random(),
		"cubic":               randomOfDegree(rng, n, 3),
		"planted annihilator": planted,
		"planted complement":  planted.Complement(),
		"planted pair":        tabulate(n, func(x uint32) bool { return h.At(x) == 1 || g.At(x) == 0 && other.At(x) == 1 }),
		"sparse":              tabulate(n, func(uint32) bool { return rng.IntN(12) == 0 }),
		"symmetric":           tabulate(n, func(x uint32) bool { return symmetric>>bits.OnesCount32(x)&1 == 1 }),
		"majority":            tabulate(n, func(x uint32) bool { return 2*bits.OnesCount32(x) > n }),
		"minority":            tabulate(n, func(x uint32) bool { return 2*bits.OnesCount32(x^0x15) < n }),
		"bent":                tabulate(n, func(x uint32) bool { return (bits.OnesCount32(x&(x>>(n/2))&(1<<(n/2)-1))+other.At(x>>(n/2)))&1 == 1 }),
	}
}

func TestEveryLevelMatchesNaiveElimination(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{1, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 8, 9, 10, 11, 12} {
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
	const n = 14
	for name, f := range specimens(rand.New(rand.NewPCG(2, 2)), n) {
		k := field.New(n)
		moved := tabulate(n, func(x uint32) bool { return f.At(k.Mul(x, 0x1234)^0x2bcd) == 1 })
		if a, b := compute(t, f), compute(t, moved); fmt.Sprint(a) != fmt.Sprint(b) {
			t.Errorf("%s: %+v, but %+v after the change", name, a, b)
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
			if got.AI != v.AlgebraicImmunity || f.Weight() != v.Weight || f.Degree() != v.Degree || f.Nonlinearity() != v.Nonlinearity ||
				v.LeastD != nil && (!slices.Equal(got.D, v.LeastD) || got.Good != v.FAAGood) {
				t.Errorf("%s, %v: got %+v", v.Name, level, got)
			}
		})
	}
}

func TestWorkPastTheMemoryLimitIsLeftOut(t *testing.T) {
	f, o := randomOfDegree(rand.New(rand.NewPCG(3, 3)), 20, 20), Options{MaxMemory: 20 << 20}
	ai, _, err := Algebraic(t.Context(), f, o)
	if e, ok := errors.AsType[*MemoryError](err); !ok || e.Need < 100<<20 || ai < 3 || ai > 9 {
		t.Errorf("AI ≥ %d, error %v", ai, err)
	}
	p := NewProfile(f, ai)
	err = p.Check(t.Context(), p.MaxE(), o)
	if _, known := p.Good(); known || !errors.As(err, new(*MemoryError)) {
		t.Errorf("known = %v, error %v", known, err)
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	o := Options{Progress: func(string, float64) { cancel() }}
	if _, _, err := Algebraic(ctx, randomOfDegree(rand.New(rand.NewPCG(3, 3)), 16, 16), o); !errors.Is(err, context.Canceled) {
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
		k, f := field.New(n), boolfn.New(n)
		f.Flip(0)
		for _, x := range k.Powers(k.Exp(5), k.Exp(-4), 1<<(n-1)-1) {
			f.Flip(x)
		}
		if c, ok := FindCertificate(f); !ok || !c.Proves(f) || compute(t, f).AI != Optimal(n) {
			t.Errorf("n = %d: certificate %v, found %v", n, c, ok)
		}
	}
}

func TestNoCertificateForLowImmunity(t *testing.T) {
	for table := range uint64(1 << 16) {
		f := boolfn.New(4)
		f.Words()[0] = table
		if _, ok := FindCertificate(f); ok && min(naiveLeast(f, 1, true), naiveLeast(f.Complement(), 1, true)) < 0 {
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

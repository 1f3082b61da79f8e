package field

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/internal/testkit/vectors"
)

func Example() {
	p := NewPolar(3)
	fmt.Println(p.Modulus())
	fmt.Println(p.Kloosterman())
	// Output:
	// x^6 + x^4 + x^3 + x + 1
	// [-4 0 0 4 0 4 4]
}

func TestModuliAreConwaysAndAlphaIsPrimitive(t *testing.T) {
	want := vectors.Conway()
	for n := 1; n <= MaxN; n++ {
		f := New(n)
		if uint64(f.modulus) != want[n] {
			t.Errorf("n = %d: modulus %#x, want %#x", n, f.modulus, want[n])
		}

		// No proper divisor of the group's order may be the order of α.
		order := f.Order()
		for d := 1; d*d <= order; d++ {
			if order%d != 0 {
				continue
			}
			for _, divisor := range []int{d, order / d} {
				if divisor < order && f.Exp(divisor) == 1 {
					t.Errorf("n = %d: α is not primitive", n)
				}
			}
		}
	}
}

func TestPowersAndTraceMatchTheirDefinitions(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for n := 1; n <= MaxN; n++ {
		f := New(n)
		want := rng.Uint32N(1 << n)
		ratio := rng.Uint32N(1 << n)
		for i, x := range f.Powers(want, ratio, 50) {
			if x != want {
				t.Fatalf("n = %d: power %d is %#x, want %#x", n, i, x, want)
			}
			if uint32(f.Trace(x)) != f.frobeniusSum(x, n) {
				t.Fatalf("n = %d: wrong trace of %#x", n, x)
			}
			if x != 0 && f.Mul(x, f.Pow(x, -1)) != 1 {
				t.Fatalf("n = %d: wrong inverse of %#x", n, x)
			}
			want = f.Mul(want, ratio)
		}
	}
}

func TestDecompose(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for m := 1; m <= 12; m++ {
		p := NewPolar(m)
		for range 20 {
			x := 1 + rng.Uint32N(uint32(p.Order()))
			y, z := p.Decompose(x)

			inSubfield := p.Pow(y, p.Q-1) == 1
			inU := p.Pow(z, p.Q+1) == 1
			if p.Mul(y, z) != x || !inSubfield || !inU {
				t.Fatalf("m = %d: %d is not %d·%d", m, x, y, z)
			}
		}
	}
}

func TestKloostermanMatchesTheSumInTheSmallField(t *testing.T) {
	for m := 2; m <= 8; m++ {
		// Conway polynomials are compatible, so β is the small field's α.
		small := New(m)
		for i, got := range NewPolar(m).Kloosterman() {
			a := small.Exp(i)
			want := 0
			for x := range uint32(1 << m) {
				want += 1 - 2*small.Trace(small.Pow(x, -1)^small.Mul(a, x))
			}
			if got != want {
				t.Fatalf("m = %d: K(β^%d) = %d, want %d", m, i, got, want)
			}
		}
	}
}

func TestInterpolateInvertsEvaluation(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for n := 1; n <= 9; n++ {
		f := New(n)
		want := make([]uint32, 1<<n)
		for i := range want {
			want[i] = rng.Uint32N(1 << n)
		}

		// The values come from Horner's rule.
		values := make([]uint32, 1<<n)
		for x := range values {
			for _, c := range slices.Backward(want) {
				values[x] = f.Mul(values[x], uint32(x)) ^ c
			}
		}

		f.Interpolate(values)
		if !slices.Equal(values, want) {
			t.Errorf("n = %d: wrong coefficients", n)
		}
	}
}

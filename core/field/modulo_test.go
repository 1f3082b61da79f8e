package field

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestIrreducibleAndPrimitivePolynomialsAreCounted(t *testing.T) {
	// These are OEIS A001037, without the polynomial x, and A011260.
	irreducible := []int{1, 1, 2, 3, 6, 9, 18, 30, 56, 99, 186, 335}
	primitive := []int{1, 1, 2, 2, 6, 6, 18, 16, 48, 60, 176, 144}
	for n := 1; n <= len(irreducible); n++ {
		fields, generated := 0, 0
		for low := range uint32(1) << n {
			f, err := NewModulo(1<<n | low)
			if err != nil {
				continue
			}
			fields++
			if f.Generates(f.Exp(1)) {
				generated++
			}
		}
		if fields != irreducible[n-1] || generated != primitive[n-1] {
			t.Errorf("degree %d: %d are irreducible and %d primitive", n, fields, generated)
		}
	}

	for _, modulus := range []uint32{0, 1, 1<<29 | 0b101} {
		if _, err := NewModulo(modulus); err == nil {
			t.Errorf("%#x gives a field", modulus)
		}
	}
}

func TestTheFieldOfAES(t *testing.T) {
	f, err := NewModulo(0x11b)
	if err != nil {
		t.Fatal(err)
	}
	// The product is the example of FIPS 197.
	if f.N() != 8 || f.Mul(0x57, 0x83) != 0xc1 || f.Generates(2) || !f.Generates(3) {
		t.Errorf("the field modulo %s is wrong", f.Modulus())
	}
}

func TestEvaluateAgreesWithHorner(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 13))
	for n := 1; n <= 9; n++ {
		var f *Field
		for f == nil {
			f, _ = NewModulo(1<<n | rng.Uint32N(1<<n))
		}
		coefficients := make([]uint32, 1<<n)
		for i := range coefficients {
			coefficients[i] = rng.Uint32N(1 << n)
		}

		values := slices.Clone(coefficients)
		f.Evaluate(values)
		for x, got := range values {
			var want uint32
			for _, c := range slices.Backward(coefficients) {
				want = f.Mul(want, uint32(x)) ^ c
			}
			if got != want {
				t.Fatalf("modulo %s, the value at %d is %d, want %d", f.Modulus(), x, got, want)
			}
		}
	}
}

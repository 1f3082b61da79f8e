package boolfn

import (
	"fmt"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"testing"

	"polarsearch/core/internal/kernel/cpu"
	"polarsearch/core/internal/testkit/vectors"
)

func Example() {
	f, _ := ParseHex("6ca0") // x0·x2 + x1·x3
	fmt.Println(f.Weight(), f.Degree(), f.Nonlinearity())
	// Output: 6 2 6
}

func random(rng *rand.Rand, n int) *Func {
	f := New(n)
	for x := range uint32(1 << n) {
		if rng.IntN(2) == 1 {
			f.Flip(x)
		}
	}
	return f
}

// functionOf returns a vector's function. If it is given both as bits and as hex, the two must agree.
func functionOf(t *testing.T, v vectors.Function) *Func {
	t.Helper()
	fromBits := New(v.N)
	for x, bit := range v.Bits {
		if bit == '1' {
			fromBits.Flip(uint32(x))
		}
	}
	if v.Hex == "" {
		return fromBits
	}

	fromHex, err := ParseHex(v.Hex)
	if err != nil {
		t.Fatalf("%s: %v", v.Name, err)
	}
	if fromHex.Hex() != v.Hex {
		t.Fatalf("%s: the hex does not read back", v.Name)
	}
	if v.Bits != "" && !fromHex.Equal(fromBits) {
		t.Fatalf("%s: hex and bits differ", v.Name)
	}
	return fromHex
}

func TestSageVectors(t *testing.T) {
	for _, v := range vectors.Sage() {
		f := functionOf(t, v)
		want := fmt.Sprint(v.Weight, v.Nonlinearity, v.Degree,
			v.CorrelationImmunity, v.Resiliency, v.AbsoluteIndicator, v.SumOfSquares)

		cpu.Each(func(level cpu.Level) {
			w := f.Walsh()
			absolute, squares := w.Indicators()
			got := fmt.Sprint(f.Weight(), f.Nonlinearity(), f.Degree(),
				w.CorrelationImmunity(), w.Resiliency(), absolute, squares)
			if got != want {
				t.Errorf("%s, %v: got %s, want %s", v.Name, level, got, want)
			}
		})
	}
}

func TestANFAndDegreeMatchTheDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for n := 1; n <= 9; n++ {
		// A sparse ANF often lacks the heaviest monomials, so the degrees vary.
		anf := random(rng, n).Mul(random(rng, n)).Mul(random(rng, n))

		f := New(n)
		degree := -1
		for u := range anf.Support() {
			degree = max(degree, bits.OnesCount32(u))
			for x := range uint32(1 << n) {
				if x&u == u {
					f.Flip(x)
				}
			}
		}

		if !f.ANF().Equal(anf) {
			t.Errorf("n = %d: wrong ANF", n)
		}
		if f.Degree() != degree {
			t.Errorf("n = %d: degree %d, want %d", n, f.Degree(), degree)
		}
	}
}

func TestSumOfSquaresPasses64Bits(t *testing.T) {
	_, got := New(22).Walsh().Indicators()
	if want := new(big.Int).Lsh(big.NewInt(1), 66); got.Cmp(want) != 0 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestParseHexRefuses(t *testing.T) {
	for _, text := range []string{"", "abc", "AB", "0x"} {
		if _, err := ParseHex(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func BenchmarkNonlinearity(b *testing.B) {
	for _, n := range []int{14, 16, 20} {
		f := random(rand.New(rand.NewPCG(1, 1)), n)
		cpu.Each(func(level cpu.Level) {
			b.Run(fmt.Sprintf("n=%d/%v", n, level), func(b *testing.B) {
				for b.Loop() {
					f.Nonlinearity()
				}
			})
		})
	}
}

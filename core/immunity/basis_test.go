package immunity

import (
	"errors"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"testing"

	"polarsearch/core/boolfn"
)

// plainRank returns the dimension of the functions' span.
func plainRank(functions []*boolfn.Func) int {
	basis := map[int]*big.Int{}
	for _, f := range functions {
		row, _ := new(big.Int).SetString(f.Hex(), 16)
		for basis[row.BitLen()] != nil {
			row.Xor(row, basis[row.BitLen()])
		}
		if row.Sign() != 0 {
			basis[row.BitLen()] = row
		}
	}
	return len(basis)
}

// plainNullity returns the dimension of the kernel of g ↦ f·g, on the g of degree at most d.
func plainNullity(f *boolfn.Func, d int) int {
	var products []*boolfn.Func
	for u := range uint32(1 << f.N()) {
		if bits.OnesCount32(u) <= d {
			products = append(products, f.Mul(ofMonomials(f.N(), u)))
		}
	}
	return len(products) - plainRank(products)
}

func TestAnnihilatorsAreABasis(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 9))
	for _, n := range []int{1, 2, 5, 8, 11} {
		for name, f := range structured(rng, n) {
			d := rng.IntN(n+3) - 1
			basis, err := Annihilators(t.Context(), f, d, Options{})
			if err != nil {
				t.Fatal(err)
			}

			var functions []*boolfn.Func
			for i := range basis.Dimension() {
				g, err := basis.At(i)
				if err != nil || g.Degree() > d || f.Mul(g).Weight() != 0 {
					t.Fatalf("n = %d, %s, d = %d: function %d is no annihilator; error = %v", n, name, d, i, err)
				}
				functions = append(functions, g)
			}
			if want := plainNullity(f, d); len(functions) != want || plainRank(functions) != want {
				t.Errorf("n = %d, %s, d = %d: %d functions for the dimension %d", n, name, d, len(functions), want)
			}
			if _, err := basis.At(basis.Dimension()); err == nil {
				t.Error("a function past the end is no error")
			}
		}
	}
}

func TestAnnihilatorsEstimateTheirMemory(t *testing.T) {
	_, err := Annihilators(t.Context(), ofMonomials(22, 1), 11, Options{MaxMemory: 1 << 20})
	if _, ok := errors.AsType[*MemoryError](err); !ok {
		t.Errorf("the error is %v", err)
	}
}

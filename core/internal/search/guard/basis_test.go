package guard

import (
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/internal/kernel/cpu"
)

func randomVector(words int, rng *rand.Rand) vector {
	v := make(vector, words)
	for i := range v {
		v[i] = rng.Uint64()
	}
	return v
}

func dot(a, b vector) uint64 {
	var sum uint64
	for i := range a {
		sum ^= a[i] & b[i]
	}
	return parity(sum)
}

func TestABasisMatchesAPlainListOfVectors(t *testing.T) {
	for _, dimension := range []int{1, 9, 64, 65, 333} {
		cpu.Each(func(level cpu.Level) {
			rng := rand.New(rand.NewPCG(1, uint64(dimension)))
			space := &Space{dimension: dimension}
			b := ownBasis(space)
			plain := make([]vector, dimension)
			for i := range plain {
				plain[i] = make(vector, space.words())
				plain[i][i/64] = 1 << (i % 64)
			}

			for range 60 {
				i, j := rng.IntN(dimension), rng.IntN(dimension)
				b.swap(i, j)
				plain[i], plain[j] = plain[j], plain[i]

				values := randomVector(space.words(), rng)
				for k, function := range plain {
					if b.at(k, values) != dot(function, values) {
						t.Fatalf("%v, dimension %d: function %d differs", level, dimension, k)
					}
				}
				if dot(plain[i], values) == 0 {
					continue
				}

				b.clearOthers(i, values, make(vector, space.words()))
				for k, function := range plain {
					if k != i && dot(function, values) == 1 {
						function.add(plain[i])
					}
				}
			}
		})
	}
}

func TestEquationsWithoutATableMatchTheMonomials(t *testing.T) {
	const n = 22
	rng := rand.New(rand.NewPCG(2, 1))
	b := newBuilder(n)
	functions := make([][]uint32, 70)
	for i := range functions {
		for range 5 {
			functions[i] = append(functions[i], rng.Uint32N(1<<n)&rng.Uint32()&rng.Uint32()&rng.Uint32())
		}
		slices.Sort(functions[i])
		functions[i] = slices.Compact(functions[i])
		b.add(functions[i])
	}

	// The inputs are enough that some are asked for again, and some share a place among the recent ones.
	e := equationsOf(b.space)
	for range 5000 {
		x := rng.Uint32N(4000) * 1021
		want := make(vector, b.space.words())
		for i, monomials := range functions {
			for _, monomial := range monomials {
				if monomial&^x == 0 {
					want[i/64] ^= 1 << (i % 64)
				}
			}
		}
		if !slices.Equal(e.of(changedAt(x)), want) {
			t.Fatalf("the equation of the input %d differs", x)
		}
	}
	if e.table != nil {
		t.Error("the space has a table")
	}
}

package linear

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/field"
)

func randomMap(rng *rand.Rand, n int) Map {
	return Of(n, func(uint32) uint32 { return rng.Uint32N(1 << n) })
}

func dot(a, x uint32) int { return bits.OnesCount32(a&x) % 2 }

func TestFrobeniusIsThePowerOfTheField(t *testing.T) {
	for _, c := range []struct{ n, order int }{{4, 1}, {6, 3}, {9, 9}, {12, 4}} {
		m := Frobenius(c.n, c.order)
		k := field.New(c.n)
		for x := range uint32(1) << c.n {
			if want := k.Pow(x, 1<<(c.n/c.order)); m.Apply(x) != want {
				t.Fatalf("%+v: the image of %d is %d, want %d", c, x, m.Apply(x), want)
			}
		}
		if got := len(m.Powers()); got != c.order {
			t.Errorf("%+v: the order is %d", c, got)
		}
	}
}

func TestTableAndAllAgreeWithApply(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for n := range 11 {
		m := randomMap(rng, n)
		table := m.Table()
		seen := map[uint32]bool{}
		for x, image := range m.All() {
			if image != m.Apply(x) || table[x] != image {
				t.Fatalf("n = %d, x = %d: All gives %d, Table %d and Apply %d", n, x, image, table[x], m.Apply(x))
			}
			seen[x] = true
		}
		if len(seen) != 1<<n {
			t.Errorf("n = %d: All yields %d vectors", n, len(seen))
		}
	}
}

func TestOperationsMeetTheirDefinitions(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 500 {
		n := 1 + rng.IntN(24)
		m := randomMap(rng, n)
		other := randomMap(rng, n)
		a := rng.Uint32N(1 << n)
		x := rng.Uint32N(1 << n)

		lookup := m.Lookup()
		if lookup.Apply(x) != m.Apply(x) {
			t.Fatalf("Lookup of %v is wrong at %d", m, x)
		}
		if m.After(other).Apply(x) != m.Apply(other.Apply(x)) {
			t.Fatalf("%v after %v is wrong at %d", m, other, x)
		}
		if dot(m.Transposed().Apply(a), x) != dot(a, m.Apply(x)) {
			t.Fatalf("the transpose of %v is wrong at %d and %d", m, a, x)
		}

		high := randomMap(rng, 24-n)
		y := rng.Uint32N(1 << len(high))
		if m.Beside(high).Apply(y<<n|x) != high.Apply(y)<<n|m.Apply(x) {
			t.Fatalf("%v beside %v is wrong at %d and %d", m, high, x, y)
		}
	}
}

// span returns all sums of some vectors, sorted and without repeats.
func span(vectors []uint32) []uint32 {
	sums := Map(vectors).Table()
	slices.Sort(sums)
	return slices.Compact(sums)
}

func TestEliminationAgreesWithTheWholeTable(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for range 200 {
		n := 1 + rng.IntN(8)
		m := randomMap(rng, n)
		var kernel []uint32
		for x, image := range m.Table() {
			if image == 0 {
				kernel = append(kernel, uint32(x))
			}
		}

		e := m.Eliminate()
		areBases := len(e.Kernel)+len(e.Image) == n
		if !areBases || !slices.Equal(span(e.Kernel), kernel) || !slices.Equal(span(e.Image), span(m)) {
			t.Fatalf("%v eliminates to %+v", m, e)
		}
		if m.Independent() != (len(kernel) == 1) {
			t.Fatalf("%v has the kernel %v, and Independent is %t", m, kernel, m.Independent())
		}
		if m.Independent() && !slices.Equal(m.Inverse().After(m), Identity(n)) {
			t.Fatalf("%v is not the inverse of %v", m.Inverse(), m)
		}
	}
}

func TestManyVectorsAreDependent(t *testing.T) {
	if twice := slices.Concat(Identity(24), Identity(24)); twice.Independent() {
		t.Error("48 vectors of 24 bits are called independent")
	}
}

package gf2

import (
	"errors"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"testing"

	"polarsearch/core/internal/kernel/cpu"
	"polarsearch/internal/slow"
)

func randomBlock(rng *rand.Rand) *block {
	b := new(block)
	for i := range b {
		for w := range b[i] {
			b[i][w] = rng.Uint64()
		}
	}
	return b
}

func TestMulAddMatchesTheDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	m := multipliers.Get().(*multiplier)
	for _, c := range []struct{ rows, depth span }{
		{rows: span{from: 0, to: 512}, depth: span{from: 0, to: 8}},
		{rows: span{from: 16, to: 32}, depth: span{from: 3, to: 4}},
		{rows: span{from: 48, to: 272}, depth: span{from: 1, to: 6}},
		{rows: span{from: 496, to: 512}, depth: span{from: 7, to: 8}},
	} {
		a, b, before := randomBlock(rng), randomBlock(rng), randomBlock(rng)
		want := *before
		for i := c.rows.from; i < c.rows.to; i++ {
			for j := 64 * c.depth.from; j < 64*c.depth.to; j++ {
				if a[i][j/64]>>(j%64)&1 == 1 {
					want[i].Add(&b[j])
				}
			}
		}

		cpu.Each(func(level cpu.Level) {
			got := *before
			m.mulAdd(&got, a, b, c.rows, c.depth)
			if got != want {
				t.Errorf("%v: wrong product for %v", level, c)
			}
		})
	}
}

// listed is a system given by its equations, in batches of a chosen size.
type listed struct {
	unknowns, size int
	rest, batch    []*big.Int
}

func (s *listed) Unknowns() int { return s.unknowns }

func (s *listed) Next(int) (reach int, ok bool) {
	count := min(s.size, len(s.rest))
	s.batch = s.rest[:count]
	s.rest = s.rest[count:]
	for _, e := range s.batch {
		reach = max(reach, e.BitLen())
	}
	return reach, count > 0
}

func (s *listed) Fill(first, reach int, row func(int) *Row) {
	for i, e := range s.batch {
		for u := first; u < reach; u++ {
			if e.Bit(u) == 1 {
				row(u).Or(i, 1)
			}
		}
	}
}

func naiveRank(rows []*big.Int) int {
	basis := map[int]*big.Int{}
	for _, r := range rows {
		r = new(big.Int).Set(r)
		for r.Sign() != 0 && basis[r.BitLen()] != nil {
			r.Xor(r, basis[r.BitLen()])
		}
		if r.Sign() != 0 {
			basis[r.BitLen()] = r
		}
	}
	return len(basis)
}

func randomEquations(rng *rand.Rand, shape string, unknowns, count int) []*big.Int {
	equations := make([]*big.Int, count)
	for i := range equations {
		e := new(big.Int)
		reach := unknowns
		terms := unknowns
		switch shape {
		case "sparse":
			terms = 3
		case "staircase":
			reach = min(unknowns, (i/600+1)*500)
		case "dependent":
			if i > 2 && rng.IntN(2) == 0 {
				e.Xor(equations[rng.IntN(i)], equations[rng.IntN(i)])
				terms = 0
			}
		}
		for range terms {
			e.SetBit(e, rng.IntN(reach), 1)
		}
		equations[i] = e
	}
	return equations
}

func TestSolveMatchesNaiveElimination(t *testing.T) {
	slow.Test(t)
	rng := rand.New(rand.NewPCG(2, 2))
	for _, size := range []struct{ unknowns, equations int }{
		{1, 0}, {1, 1}, {63, 65}, {65, 63}, {257, 257},
		{512, 512}, {513, 511}, {511, 1025}, {1543, 1301}, {1100, 1700},
	} {
		for _, shape := range []string{"dense", "sparse", "staircase", "dependent"} {
			equations := randomEquations(rng, shape, size.unknowns, size.equations)
			want := size.unknowns - naiveRank(equations)

			cpu.Each(func(level cpu.Level) {
				batchSize := []int{Side, 311}[rng.IntN(2)]
				s := &listed{unknowns: size.unknowns, size: batchSize, rest: equations}
				k, err := Solve(t.Context(), s, Options{Workers: 2})
				if err != nil {
					t.Fatalf("%v, %s %v: %v", level, shape, size, err)
				}
				if k.Dimension() != want {
					t.Fatalf("%v, %s %v: dimension %d, want %d", level, shape, size, k.Dimension(), want)
				}
				checkBasis(t, k, equations)
			})
		}
	}
}

// checkBasis makes sure that the kernel's vectors are independent solutions.
func checkBasis(t *testing.T, k *Kernel, equations []*big.Int) {
	t.Helper()
	var vectors []*big.Int
	var product big.Int
	for i := range k.Dimension() {
		v := new(big.Int)
		for u := range k.Support(i) {
			v.SetBit(v, u, 1)
		}
		for _, e := range equations {
			var sum big.Word
			for _, w := range product.And(v, e).Bits() {
				sum ^= w
			}
			if bits.OnesCount(uint(sum))%2 == 1 {
				t.Fatalf("vector %d is no solution", i)
			}
		}
		vectors = append(vectors, v)
	}
	if naiveRank(vectors) != len(vectors) {
		t.Fatal("the vectors are dependent")
	}
}

func TestSolveKeepsToItsMemory(t *testing.T) {
	equations := randomEquations(rand.New(rand.NewPCG(3, 3)), "dense", 2000, 1100)
	s := &listed{unknowns: 2000, size: Side, rest: equations}
	if _, err := Solve(t.Context(), s, Options{MaxBytes: 22 * blockBytes}); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got %v, want ErrTooLarge", err)
	}
}

func BenchmarkMulAdd(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	x, y, z := randomBlock(rng), randomBlock(rng), randomBlock(rng)
	m := multipliers.Get().(*multiplier)
	cpu.Each(func(level cpu.Level) {
		b.Run(level.String(), func(b *testing.B) {
			for b.Loop() {
				m.mulAdd(z, x, y, span{from: 0, to: Side}, span{from: 0, to: words})
			}
			products := float64(b.N) * Side * Side * Side
			b.ReportMetric(products/b.Elapsed().Seconds()/1e12, "Tproducts/s")
		})
	})
}

package gf2

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"polarsearch/core/internal/cpu"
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
		{span{0, 512}, span{0, 8}}, {span{16, 32}, span{3, 4}}, {span{48, 272}, span{1, 6}}, {span{496, 512}, span{7, 8}},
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
			if m.mulAdd(&got, a, b, c.rows, c.depth); got != want {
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
	s.batch, s.rest = s.rest[:count], s.rest[count:]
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
		reach, terms := unknowns, unknowns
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
	rng := rand.New(rand.NewPCG(2, 2))
	for _, size := range [][2]int{{1, 0}, {1, 1}, {63, 65}, {65, 63}, {257, 257}, {512, 512}, {513, 511}, {511, 1025}, {1543, 1301}, {1100, 1700}} {
		for _, shape := range []string{"dense", "sparse", "staircase", "dependent"} {
			equations := randomEquations(rng, shape, size[0], size[1])
			want := size[0] - naiveRank(equations)
			cpu.Each(func(level cpu.Level) {
				s := &listed{unknowns: size[0], size: []int{Side, 311}[rng.IntN(2)], rest: equations}
				k, err := Solve(t.Context(), s, Options{Workers: 2})
				if err != nil || k.Dimension() != want {
					t.Fatalf("%v, %s %v: dimension %d, want %d (%v)", level, shape, size, k.Dimension(), want, err)
				}
				checkBasis(t, k, equations)
			})
		}
	}
}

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
			if parity(uint64(sum)) {
				t.Fatalf("vector %d is no solution", i)
			}
		}
		vectors = append(vectors, v)
	}
	if naiveRank(vectors) != len(vectors) {
		t.Fatal("the vectors are dependent")
	}
}

func parity(x uint64) bool {
	for shift := 32; shift > 0; shift /= 2 {
		x ^= x >> shift
	}
	return x&1 == 1
}

func TestSolveKeepsToItsMemory(t *testing.T) {
	s := &listed{unknowns: 2000, size: Side, rest: randomEquations(rand.New(rand.NewPCG(3, 3)), "dense", 2000, 1100)}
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
				m.mulAdd(z, x, y, span{0, Side}, span{0, words})
			}
			b.ReportMetric(float64(b.N)*Side*Side*Side/b.Elapsed().Seconds()/1e12, "Tproducts/s")
		})
	})
}

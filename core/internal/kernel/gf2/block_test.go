package gf2

import (
	"math/rand/v2"
	"testing"

	"polarsearch/core/internal/kernel/cpu"
)

// Few bits, few rows and many rows each take their own way through mulAdd, and the elimination multiplies in place.
func TestMulAddInPlaceAtEveryDensity(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	m := multipliers.Get().(*multiplier)
	b := randomBlock(rng)
	for _, setBits := range []int{0, 1, fewBits, fewBits + 9, 1000, 20000} {
		for _, rows := range []span{{from: 0, to: Side}, {from: 32, to: 112}, {from: 208, to: 400}} {
			w := rng.IntN(words)
			before := randomBlock(rng)
			for i := rows.from; i < rows.to; i++ {
				before[i][w] = 0
			}
			for range setBits {
				before[rows.from+rng.IntN(rows.to-rows.from)][w] |= 1 << rng.IntN(64)
			}

			want := *before
			for i := rows.from; i < rows.to; i++ {
				for j := range 64 {
					if before[i][w]>>j&1 == 1 {
						want[i].Add(&b[64*w+j])
					}
				}
			}

			cpu.Each(func(level cpu.Level) {
				got := *before
				m.mulAdd(&got, &got, b, rows, oneWord(w))
				if got != want {
					t.Errorf("%v: wrong product for %d bits in rows %v", level, setBits, rows)
				}
			})
		}
	}
}

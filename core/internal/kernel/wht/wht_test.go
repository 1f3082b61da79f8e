package wht

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/internal/kernel/cpu"
)

func textbook(data []int32) {
	for h := 1; h < len(data); h *= 2 {
		for i := range data {
			if i&h == 0 {
				data[i], data[i+h] = data[i]+data[i+h], data[i]-data[i+h]
			}
		}
	}
}

func TestEveryLevelMatchesTheTextbook(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for n := 1; n <= 19; n++ {
		a := rng.IntN(1 << n)
		for name, f := range map[string]func(x int) int{
			"random": func(int) int { return rng.IntN(2) },
			"zero":   func(int) int { return 0 },
			"one":    func(int) int { return 1 },
			"affine": func(x int) int { return bits.OnesCount(uint(a&x))&1 ^ 1 },
			// Peaks on either side of what 16 bits hold.
			"biased": func(x int) int { return min(rng.IntN(1<<n)>>16, 1) & rng.IntN(2) },
		} {
			table := make([]uint64, (1<<n+63)/64)
			signs := make([]int32, 1<<n)
			for x := range signs {
				bit := f(x)
				table[x/64] |= uint64(bit) << (x % 64)
				signs[x] = int32(1 - 2*bit)
			}

			want := slices.Clone(signs)
			textbook(want)
			peak := int(max(slices.Max(want), -slices.Min(want)))

			cpu.Each(func(level cpu.Level) {
				got := make([]int32, 1<<n)
				Spectrum(got, table)
				if !slices.Equal(got, want) {
					t.Errorf("%v, n = %d, %s: wrong spectrum", level, n, name)
				}

				copy(got, signs)
				Transform(got)
				if !slices.Equal(got, want) {
					t.Errorf("%v, n = %d, %s: wrong transform", level, n, name)
				}

				if got := Peak(table, n); got != peak {
					t.Errorf("%v, n = %d, %s: peak %d, want %d", level, n, name, got, peak)
				}
			})
		}
	}
}

func TestPeakAtTheEdgeOfNarrowLanes(t *testing.T) {
	for _, fill := range []uint64{0, ^uint64(0)} {
		for flipped := range 4 {
			table := slices.Repeat([]uint64{fill}, 1<<10)
			table[700] ^= 1<<flipped - 1
			want := 1<<16 - 2*flipped
			cpu.Each(func(level cpu.Level) {
				if got := Peak(table, 16); got != want {
					t.Errorf("%v: peak %d, want %d", level, got, want)
				}
			})
		}
	}
}

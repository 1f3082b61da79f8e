package wht

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/internal/kernel/cpu"
)

func randomTable(rng *rand.Rand, n int) []uint64 {
	table := make([]uint64, (1<<n+63)/64)
	for i := range table {
		table[i] = rng.Uint64() >> max(64-1<<n, 0)
	}
	return table
}

// setAffine makes the function equal to a·x + constant on its first count inputs.
func setAffine(table []uint64, count, a, constant int) {
	for x := range count {
		value := (bits.OnesCount(uint(a&x)) + constant) & 1
		table[x/64] &^= 1 << (x % 64)
		table[x/64] |= uint64(value) << (x % 64)
	}
}

// checkTable holds Spectrum and Peak to the textbook, at each level.
func checkTable(t *testing.T, name string, table []uint64, n int) {
	t.Helper()
	want := make([]int32, 1<<n)
	for x := range want {
		want[x] = 1 - 2*int32(table[x/64]>>(x%64)&1)
	}
	textbook(want)
	peak := int(max(slices.Max(want), -slices.Min(want)))

	cpu.Each(func(level cpu.Level) {
		got := slices.Repeat([]int32{-7}, 1<<n)
		Spectrum(got, table)
		if !slices.Equal(got, want) {
			t.Errorf("%v, n = %d, %s: wrong spectrum", level, n, name)
		}
		if got := Peak(table, n); got != peak {
			t.Errorf("%v, n = %d, %s: peak %d, want %d", level, n, name, got, peak)
		}
	})
}

func TestNearlyAffineFunctionsOverflowNoLane(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for n := 1; n <= 17; n++ {
		for flips := range 4 {
			table := randomTable(rng, n)
			setAffine(table, 1<<n, rng.IntN(1<<n), rng.IntN(2))
			for range flips {
				x := rng.IntN(1 << n)
				table[x/64] ^= 1 << (x % 64)
			}
			checkTable(t, fmt.Sprint(flips, " flips"), table, n)
		}
	}
}

// An affine stretch of 2^16 inputs brings |W/2| to about 2^15. The bounds fail at another pass for each length.
func TestPartlyAffineFunctionsOverflowNoLane(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for _, n := range []int{16, 17, 19} {
		for _, count := range []int{1 << 15, 60_000, 65_000, 1 << 16} {
			table := randomTable(rng, n)
			setAffine(table, count, rng.IntN(1<<n), rng.IntN(2))
			checkTable(t, fmt.Sprint("affine on ", count), table, n)
		}
	}
}

// The textbook is too slow here. But the spectrum of g(x) + h(y) is the product of those of g and h.
func TestLargeDirectSums(t *testing.T) {
	const low = 12
	rng := rand.New(rand.NewPCG(7, 8))
	for n := 20; n <= 23; n++ {
		g := randomTable(rng, low)
		h := randomTable(rng, n-low)
		if overflows := n%2 == 1; overflows {
			setAffine(g, 1<<low, rng.IntN(1<<low), 1)
		}
		var table []uint64
		for y := range 1 << (n - low) {
			for _, word := range g {
				table = append(table, word^-(h[y/64]>>(y%64)&1))
			}
		}

		wg := make([]int32, 1<<low)
		wh := make([]int32, 1<<(n-low))
		Spectrum(wg, g)
		Spectrum(wh, h)
		want := make([]int32, 1<<n)
		for a := range want {
			want[a] = wg[a%(1<<low)] * wh[a>>low]
		}

		got := make([]int32, 1<<n)
		cpu.Each(func(level cpu.Level) {
			Spectrum(got, table)
			if !slices.Equal(got, want) {
				t.Errorf("%v, n = %d: wrong spectrum", level, n)
			}
			if got, want := Peak(table, n), Peak(g, low)*Peak(h, n-low); got != want {
				t.Errorf("%v, n = %d: peak %d, want %d", level, n, got, want)
			}
		})
	}
}

func TestTransformUpToItsLimit(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	for n := 0; n <= 16; n++ {
		// The signs are those of a character, so one coefficient comes near the sum of all magnitudes.
		a := rng.IntN(1 << n)
		constant := rng.IntN(2)
		data := make([]int32, 1<<n)
		wide := make([]int64, 1<<n)
		for x := range data {
			data[x] = math.MaxInt32>>n - rng.Int32N(1000)
			if (bits.OnesCount(uint(a&x))+constant)%2 == 1 {
				data[x] = -data[x]
			}
			wide[x] = int64(data[x]) << 32
		}
		want := slices.Clone(data)
		textbook(want)

		cpu.Each(func(level cpu.Level) {
			got := slices.Clone(data)
			Transform(got)
			if !slices.Equal(got, want) {
				t.Errorf("%v, n = %d: wrong transform", level, n)
			}
		})

		Plain(wide)
		if !slices.EqualFunc(wide, want, func(got int64, want int32) bool { return got == int64(want)<<32 }) {
			t.Errorf("n = %d: wrong transform in 64 bits", n)
		}
	}
}

func TestPackedBoundSeesEveryLane(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 12))
	for range 5000 {
		// The other lanes are of either sign, so that borrows abound, and may be just below the peak.
		shift := 8 * rng.IntN(2)
		peak := min(1<<rng.IntN(16)+rng.IntN(3)*rng.IntN(200), math.MaxInt16)
		words := make([]uint64, 24)
		place := rng.IntN(4 * len(words))
		for lane := range 4 * len(words) {
			value := (peak - 1) >> shift
			if lane == place {
				value = peak
			}
			value *= 1 - 2*rng.IntN(2)
			words[lane/4] += uint64(value) << (lane % 4 * 16)
		}
		if got := packedBound(words); got != max(peak, small) {
			t.Fatalf("the peak of %x is %d, but its bound is %d", words, peak, got)
		}
	}
}

// A search's path must not depend on the level, even where the sum of its weights passes 32 bits.
func TestSumsOfSmallEntriesWrapAlike(t *testing.T) {
	rng := rand.New(rand.NewPCG(13, 14))
	for n := 16; n <= 18; n++ {
		for _, sign := range []int32{1, -1} {
			data := make([]int32, 1<<n)
			for x := range data {
				data[x] = sign * (math.MaxInt16 - rng.Int32N(100))
			}
			want := slices.Clone(data)
			textbook(want)

			cpu.Each(func(level cpu.Level) {
				got := slices.Clone(data)
				Transform(got)
				if !slices.Equal(got, want) {
					t.Errorf("%v, n = %d, sign %d: wrong transform", level, n, sign)
				}
			})
		}
	}
}

package lanes

import (
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/internal/kernel/cpu"
)

func addCharacterNaive(w []int32, x uint32, amount int32) {
	for a := range w {
		dot := int32(bits.OnesCount32(uint32(a)&x) & 1)
		w[a] += amount - 2*amount*dot
	}
}

func addRowsNaive(sum, masks []int16, rows []Row) {
	for _, r := range rows {
		window := masks[r.Start:][:len(sum)]
		for i, mask := range window {
			sum[i] += mask & r.Weight
		}
	}
}

func nonNegativeNaive(marks []uint32, data []int16) {
	clear(marks)
	for i, v := range data {
		signClear := uint32(^uint16(v) >> 15)
		marks[i/RowLanes] |= signClear << (i % RowLanes)
	}
}

func randomLanes[T int16 | int32](rng *rand.Rand, count int, limit int64) []T {
	values := make([]T, count)
	for i := range values {
		values[i] = T(rng.Int64N(2*limit+1) - limit)
	}
	return values
}

func TestSpectrumLoopsAtEveryLengthAndMagnitude(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	cpu.Each(func(level cpu.Level) {
		for n := range 11 {
			for _, limit := range []int64{0, 3, 1 << 9, 1 << 16, 1<<30 - 1} {
				w := randomLanes[int32](rng, 1<<n, limit)
				want := slices.Clone(w)
				x := rng.Uint32N(1 << n)
				amount := randomLanes[int32](rng, 1, limit)[0]
				AddCharacter(w, x, amount)
				addCharacterNaive(want, x, amount)
				if !slices.Equal(w, want) {
					t.Fatalf("%v, n = %d, up to %d: AddCharacter differs", level, n, limit)
				}

				peak := max(slices.Max(w), -slices.Min(w))
				if got := Peak(w); got != peak {
					t.Fatalf("%v, n = %d: peak %d, want %d", level, n, got, peak)
				}
				if limit <= 1<<9 {
					checkWeigh(t, level, w, peak+rng.Int32N(3), 2+rng.Int32N(6000))
				}
			}
		}
	})
}

func TestWeighFarBelowAHighPeak(t *testing.T) {
	const peak = 1 << 28
	const slope = 500
	w := randomLanes[int32](rand.New(rand.NewPCG(11, 12)), 256, 1<<20)
	for i := range 100 {
		w[i] = int32((peak - 2*i) * (1 - i%2*2))
	}
	cpu.Each(func(level cpu.Level) {
		even := make([]int32, len(w))
		odd := make([]int32, len(w))
		Weigh(even, odd, w, peak, slope)
		for a, v := range w {
			want := Weight(peak-max(v, -v), slope)
			if even[a] != want || odd[a] != want*(v>>31|1) {
				t.Fatalf("%v: %d has the weights %d and %d, want %d", level, v, even[a], odd[a], want)
			}
		}
	})
}

func TestAddRowsCarriesIntoNoOtherLane(t *testing.T) {
	rng := rand.New(rand.NewPCG(13, 14))
	cpu.Each(func(level cpu.Level) {
		for count := range 200 {
			masks := randomLanes[int16](rng, 200, math.MaxInt16)
			if count%2 == 0 {
				masks = slices.Repeat([]int16{-1}, 200)
			}
			var rows []Row
			for _, weight := range randomLanes[int16](rng, count%13, math.MaxInt16) {
				rows = append(rows, Row{Start: rng.Int32N(200 - 2*RowLanes + 1), Weight: weight >> (count % 3)})
			}

			got := randomLanes[int16](rng, 2*RowLanes, math.MaxInt16)
			want := slices.Clone(got)
			AddRows(got, masks, rows)
			addRowsNaive(want, masks, rows)
			if !slices.Equal(got, want) {
				t.Fatalf("%v: the sums of %v differ", level, rows)
			}
		}
	})
}

func TestScansSeeEveryLane(t *testing.T) {
	cpu.Each(func(level cpu.Level) {
		for place := range 2 * RowLanes {
			for _, low := range []int16{0, 1 << 14, math.MaxInt16 - 1} {
				data := slices.Repeat([]int16{math.MaxInt16}, 2*RowLanes)
				data[place] = low
				if got := Least(data); got != low {
					t.Errorf("%v: least %d, want the %d at %d", level, got, low, place)
				}

				data[place] = ^low
				got := []uint32{5, 5}
				want := []uint32{0, 0}
				NonNegative(got, data)
				nonNegativeNaive(want, data)
				if !slices.Equal(got, want) {
					t.Errorf("%v: the marks are %x with %d at %d", level, got, ^low, place)
				}
			}
		}
	})
}

func BenchmarkLoops(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	w := randomLanes[int32](rng, 1<<14, 200)
	even := slices.Clone(w)
	odd := slices.Clone(w)
	masks := randomLanes[int16](rng, 1000, 1)
	sum := make([]int16, 5*RowLanes)
	zeros := slices.Clone(sum)
	marks := make([]uint32, 5)
	rows := make([]Row, 20)
	for i := range rows {
		rows[i] = Row{Start: rng.Int32N(800), Weight: 3}
	}

	for name, loop := range map[string]func(){
		"Peak":         func() { Peak(w) },
		"AddCharacter": func() { AddCharacter(odd, 12345, 2) },
		"Weigh":        func() { Weigh(even, odd, w, 200, 600) },
		"AddRows":      func() { AddRows(sum, masks, rows) },
		"Least":        func() { Least(zeros) },
		"NonNegative":  func() { NonNegative(marks, sum) },
	} {
		cpu.Each(func(level cpu.Level) {
			b.Run(fmt.Sprint(name, "/", level), func(b *testing.B) {
				for b.Loop() {
					loop()
				}
			})
		})
	}
}

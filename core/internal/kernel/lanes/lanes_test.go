package lanes

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/internal/kernel/cpu"
)

func TestSpectrumLoopsMatchTheirTwins(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	cpu.Each(func(level cpu.Level) {
		for n := 2; n <= 12; n++ {
			w := make([]int32, 1<<n)
			for i := range w {
				w[i] = rng.Int32N(2001) - 1000
			}

			want := slices.Clone(w)
			x := rng.Uint32N(1 << n)
			AddCharacter(w, x, -2)
			addCharacterNaive(want, x, -2)
			if !slices.Equal(w, want) {
				t.Errorf("%v, n = %d: AddCharacter differs", level, n)
			}

			peak := max(slices.Max(w), -slices.Min(w))
			if got := Peak(w); got != peak {
				t.Errorf("%v, n = %d: peak %d, want %d", level, n, got, peak)
			}

			slope := 2 + rng.Int32N(4<<n)
			checkWeigh(t, level, w, peak, slope)
		}
	})
}

// checkWeigh compares Weigh with Weight, and Weight with the exponential that it stands for.
func checkWeigh(t *testing.T, level cpu.Level, w []int32, peak, slope int32) {
	t.Helper()
	even := make([]int32, len(w))
	odd := make([]int32, len(w))
	Weigh(even, odd, w, peak, slope)

	for a, v := range w {
		below := peak - max(v, -v)
		want := Weight(below, slope)
		sign := v>>31 | 1
		if even[a] != want || odd[a] != sign*want {
			t.Fatalf("%v, length %d: weights %d and %d at %d, want %d", level, len(w), even[a], odd[a], a, want)
		}

		exact := 32768 * math.Exp2(-float64(below*slope)/Octave)
		if math.Abs(float64(want)-exact) > 1+0.004*exact {
			t.Fatalf("Weight(%d, %d) = %d, which is not near %v", below, slope, want, exact)
		}
	}
}

func TestAddRowsMatchesItsTwin(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	masks := make([]int16, 500)
	for i := range masks {
		masks[i] = -int16(rng.IntN(2))
	}
	cpu.Each(func(level cpu.Level) {
		var rows []Row
		for range 20 {
			got := slices.Repeat([]int16{7}, RowLanes*(1+rng.IntN(5)))
			want := slices.Clone(got)
			AddRows(got, masks, rows)
			addRowsNaive(want, masks, rows)
			if !slices.Equal(got, want) {
				t.Errorf("%v: sums of %d rows differ", level, len(rows))
			}
			rows = append(rows, Row{Start: rng.Int32N(300), Weight: int16(rng.IntN(200))})
		}
	})
}

func TestScansMatchTheirTwins(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	cpu.Each(func(level cpu.Level) {
		for runs := 1; runs < 20; runs++ {
			data := make([]int16, runs*RowLanes)
			for i := range data {
				data[i] = int16(rng.IntN(1 << 15))
			}
			if got, want := Least(data), slices.Min(data); got != want {
				t.Errorf("%v: least %d, want %d", level, got, want)
			}

			// The values now lie at, just round and far below zero.
			for i := range data {
				data[i] = data[i]%3 - 1 + data[i]%2*-300
			}
			got := make([]uint32, runs)
			want := make([]uint32, runs)
			NonNegative(got, data)
			nonNegativeNaive(want, data)
			if !slices.Equal(got, want) {
				t.Errorf("%v: the marks differ", level)
			}
			if marked := want[0]>>1&1 == 1; marked != (data[1] >= 0) {
				t.Errorf("the plain form's mark of %d is %t", data[1], marked)
			}
		}
	})
}

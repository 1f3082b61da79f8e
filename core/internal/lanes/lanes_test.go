package lanes

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/internal/cpu"
)

func TestSpectrumLoopsMatchTheirTwins(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	cpu.Each(func(level cpu.Level) {
		for n := 2; n <= 12; n++ {
			w := make([]int32, 1<<n)
			for i := range w {
				w[i] = rng.Int32N(2001) - 1000
			}
			want, x := slices.Clone(w), rng.Uint32N(1<<n)
			AddCharacter(w, x, -2)
			if addCharacterGo(want, x, -2); !slices.Equal(w, want) {
				t.Errorf("%v, n = %d: AddCharacter differs", level, n)
			}
			if got, want := Peak(w), max(slices.Max(w), -slices.Min(w)); got != want {
				t.Errorf("%v, n = %d: peak %d, want %d", level, n, got, want)
			}
			even, odd, slope := make([]int32, len(w)), make([]int32, len(w)), 2+rng.Int32N(4<<n)
			Weigh(even, odd, w, Peak(w), slope)
			for a, v := range w {
				below := Peak(w) - max(v, -v)
				exact := 32768 * math.Exp2(-float64(below*slope)/Octave)
				if want := Weight(below, slope); even[a] != want || odd[a] != want*(v>>31|1) || math.Abs(float64(want)-exact) > 1+0.004*exact {
					t.Fatalf("%v, n = %d: weights %d and %d at %d, want %d, near %v", level, n, even[a], odd[a], a, want, exact)
				}
			}
		}
	})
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
			if addRowsGo(want, masks, rows); !slices.Equal(got, want) {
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
			for i := range data {
				data[i] = data[i]%3 - 1 + data[i]%2*-300
			}
			got, want := make([]uint32, runs), make([]uint32, runs)
			NonNegative(got, data)
			if nonNegativeGo(want, data); !slices.Equal(got, want) || (data[1] >= 0) != (want[0]&2 != 0) {
				t.Errorf("%v: the marks differ", level)
			}
		}
	})
}

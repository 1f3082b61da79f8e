package lanes

import (
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/internal/kernel/cpu"
)

func TestSquaredExcessMatchesItsTwin(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	random := func(length int) []int16 {
		values := make([]int16, length)
		for i := range values {
			values[i] = int16(rng.IntN(2001) - 1000)
		}
		return values
	}

	cpu.Each(func(level cpu.Level) {
		for range 50 {
			count := 1 + rng.IntN(9)
			data := random(RowLanes * (1 + rng.IntN(5)))
			rows := random(count * len(data))
			limit := int16(rng.IntN(1500))
			// This is as far as half of a coefficient goes at n = 15.
			data[rng.IntN(len(data))] = -1 << 14

			got := make([]int32, count)
			want := make([]int32, count)
			SquaredExcess(got, rows, data, limit)
			squaredExcessGo(want, rows, data, limit)
			if !slices.Equal(got, want) {
				t.Fatalf("%v, %d rows of %d: got %v, want %v", level, count, len(data), got, want)
			}
		}
	})
}

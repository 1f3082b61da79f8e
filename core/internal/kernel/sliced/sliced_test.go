package sliced

import (
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/internal/kernel/cpu"
	"polarsearch/core/internal/kernel/share"
)

func randomWords(rng *rand.Rand, count int) []uint64 {
	words := make([]uint64, count)
	for i := range words {
		words[i] = rng.Uint64()
	}
	return words
}

func TestAddTakesEveryLength(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	cpu.Each(func(level cpu.Level) {
		for length := range 40 {
			src := randomWords(rng, length)
			got := randomWords(rng, length+3)
			want := slices.Clone(got)
			for i, x := range src {
				want[i] ^= x
			}

			Add(got, src)
			if !slices.Equal(got, want) {
				t.Fatalf("%v: wrong sum of %d words", level, length)
			}
		}
	})
}

func TestTransposeMovesEveryBit(t *testing.T) {
	before := Tile(randomWords(rand.New(rand.NewPCG(2, 2)), TileSize))
	cpu.Each(func(level cpu.Level) {
		after := before
		after.Transpose()
		for word := range TileSize {
			for bit := range Lanes {
				source := tileWidth*bit + word%tileWidth
				if after[word]>>bit&1 != before[source]>>(word/tileWidth)&1 {
					t.Fatalf("%v: bit %d of word %d is wrong", level, bit, word)
				}
			}
		}
	})
}

func naiveMobius(table []uint64) {
	for bit := 1; bit < len(table); bit *= 2 {
		for x := range table {
			if x&bit != 0 {
				table[x] ^= table[x^bit]
			}
		}
	}
}

func members(set []uint64) (points []int) {
	for x := range 64 * len(set) {
		if set[x/64]>>(x%64)&1 == 1 {
			points = append(points, x)
		}
	}
	return points
}

// naiveSandwich takes one value for each input point.
func naiveSandwich(inputs, kept, outputs, values []uint64) (results []uint64) {
	table := make([]uint64, 64*len(kept))
	for i, x := range members(inputs) {
		table[x] = values[i]
	}
	naiveMobius(table)

	masked := make([]uint64, len(table))
	for _, x := range members(kept) {
		masked[x] = table[x]
	}
	naiveMobius(masked)

	for _, x := range members(outputs) {
		results = append(results, masked[x])
	}
	return results
}

func TestSandwichMatchesTheNaiveOne(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for n := 6; n <= 18; n++ {
		inputs := randomWords(rng, 1<<n/64)
		kept := randomWords(rng, 1<<n/64)
		outputs := randomWords(rng, 1<<n/64)
		// From two leaves on, this leaves some without outputs.
		clear(outputs[:len(outputs)/2])

		values := randomWords(rng, len(members(inputs)))
		var sources []int32
		atPoints := values
		if n%2 == 1 {
			atPoints = nil
			for range values {
				source := rng.IntN(len(values))
				sources = append(sources, int32(source))
				atPoints = append(atPoints, values[source])
			}
		}
		want := naiveSandwich(inputs, kept, outputs, atPoints)

		// One Sandwich serves all calls, so each meets what the last left in the table.
		s := NewSandwich(n, inputs, kept, outputs, sources)
		cpu.Each(func(level cpu.Level) {
			got := make([]uint64, len(want))
			s.Apply(got, values, &share.Crew{Workers: 1 + n%3})
			if !slices.Equal(got, want) {
				t.Errorf("%v: wrong outputs at n = %d", level, n)
			}
		})
	}
}

package fold

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/internal/algebra/linear"
	"polarsearch/core/internal/kernel/cpu"
)

// A coefficient is a value of a transform, with the number of powers that keep its frequency.
type coefficient struct {
	value   int32
	keepers uint8
}

// plainCoefficients counts the frequencies that have each coefficient.
func plainCoefficients(s action, table []int32) map[coefficient]int {
	plainTransform(table)
	powers := linear.Of(s.n, s.apply).Transposed().Powers()

	counts := map[coefficient]int{}
	for a, value := range table {
		c := coefficient{value: value}
		for _, power := range powers {
			if power.Apply(uint32(a)) == uint32(a) {
				c.keepers++
			}
		}
		counts[c]++
	}
	return counts
}

// randomTable returns one that the symmetry keeps.
func (s action) randomTable(rng *rand.Rand) []int32 {
	table := make([]int32, 1<<s.n)
	for x := range uint32(len(table)) {
		value := rng.Int32N(1000)
		for _, image := range s.orbit(x) {
			table[image] = value
		}
	}
	return table
}

func TestFoldedTablesMatchTheWhole(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for _, s := range []action{onBothHalves(5, 5), onBothHalves(6, 6), frobenius(12, 12), frobenius(14, 7)} {
		plan := NewPlan(linear.Of(s.n, s.apply))
		table := s.randomTable(rng)
		want := plainCoefficients(s, slices.Clone(table))

		cpu.Each(func(level cpu.Level) {
			inputs := make([]int32, plan.InputCells())
			for x, value := range table {
				inputs[plan.Cell(uint32(x))] = value
			}
			kinds := plan.Frequencies()
			frequencies := make([]int32, len(kinds))
			plan.Forward(frequencies, inputs)

			got := map[coefficient]int{}
			for i, kind := range kinds {
				if kind.Share == 0 {
					// The way back must not rest on a cell that stands for nothing.
					frequencies[i] = rng.Int32()
					continue
				}
				got[coefficient{value: frequencies[i], keepers: kind.Keepers}] += int(kind.Share)
			}
			if !maps.Equal(got, want) {
				t.Errorf("%v, n = %d, order %d: the coefficients differ", level, s.n, plan.order)
			}

			plan.Backward(inputs, frequencies)
			for x, value := range table {
				if back := inputs[plan.Cell(uint32(x))]; back != value<<s.n {
					t.Fatalf("%v, n = %d: input %d comes back as %d, want %d", level, s.n, x, back, value<<s.n)
				}
			}
		})
	}
}

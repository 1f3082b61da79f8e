package polar

import (
	"maps"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/internal/algebra/cyclic"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func setOf(points []int) (set uint64) {
	for _, z := range points {
		set |= 1 << z
	}
	return set
}

func TestEnumerationVisitsEachClassOnce(t *testing.T) {
	// These count the bracelets with q/2 + 1 of q + 1 beads.
	bracelets := map[int]int{2: 2, 3: 10, 4: 750}

	for m := 2; m <= 4; m++ {
		for _, generator := range cyclic.Classes(m) {
			f := must(NewFrame(m, generator, 0))
			size := 1<<m + 1
			want := map[uint64]int{}
			for set := range uint64(1) << size {
				if bits.OnesCount64(set) == size/2+1 && leastOfClass(set, size) {
					want[set] = f.Func([][]int{pointsOf(set)}).Nonlinearity()
				}
			}

			got := map[uint64]int{}
			for e := new(Enumeration); !e.Done; {
				if err := e.Check(m); err != nil {
					t.Fatal(err)
				}
				e.Run(m, generator, 7, 0, func(points [][]int, nonlinearity int) int {
					got[setOf(points[0])] += nonlinearity
					return 0
				})
			}

			if !maps.Equal(got, want) || len(want) != bracelets[m] {
				t.Errorf("m = %d, generator %d: %d classes, want %d", m, generator, len(got), len(want))
			}
		}
	}
}

func TestEnumerationReachesRandomClassesAtFive(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	f := must(NewFrame(5, 1, 0))
	var wanted []uint64
	for len(wanted) < 2000 {
		set := setOf(f.Random(rng)[0])
		if leastOfClass(set, 33) {
			wanted = append(wanted, set)
		}
	}
	slices.Sort(wanted)
	wanted = slices.Compact(wanted)
	for set := uint64(1<<17 - 1); set != 0 && len(wanted) > 0; set = nextNecklace(set, 33) {
		if set == wanted[0] {
			wanted = wanted[1:]
		}
	}
	if len(wanted) > 0 {
		t.Errorf("%#x was skipped", wanted[0])
	}
}

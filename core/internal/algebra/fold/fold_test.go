package fold

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/algebra/linear"
	"polarsearch/core/internal/kernel/cpu"
	"polarsearch/core/internal/kernel/lanes"
)

type action struct {
	n     int
	apply func(x uint32) uint32
}

func frobenius(n, order int) action {
	return action{n: n, apply: linear.Frobenius(n, order).Apply}
}

// onBothHalves is the symmetry of a spread.
func onBothHalves(m, order int) action {
	half := frobenius(m, order).apply
	return action{n: 2 * m, apply: func(x uint32) uint32 { return half(x>>m)<<m | half(x%(1<<m)) }}
}

func (s action) orbit(x uint32) []uint32 {
	orbit := []uint32{x}
	for next := s.apply(x); next != x; next = s.apply(next) {
		orbit = append(orbit, next)
	}
	return orbit
}

// flipOrbit flips one in a function, and returns it with its effect on the spectrum.
func (s action) flipOrbit(f *boolfn.Func, rng *rand.Rand) (orbit []uint32, effect int32) {
	orbit = s.orbit(rng.Uint32N(1 << s.n))
	effect = int32(4*f.At(orbit[0]) - 2)
	for _, x := range orbit {
		f.Flip(x)
	}
	return orbit, effect
}

func (s action) randomFunc(rng *rand.Rand) *boolfn.Func {
	f := boolfn.New(s.n)
	for range 1 << (s.n - 3) {
		s.flipOrbit(f, rng)
	}
	return f
}

// plainTransform wraps around where a sum passes 32 bits.
func plainTransform(data []int32) {
	for bit := 1; bit < len(data); bit *= 2 {
		for i := range data {
			if i&bit == 0 {
				data[i], data[i|bit] = data[i]+data[i|bit], data[i]-data[i|bit]
			}
		}
	}
}

// plainTransforms is the twin of Spectrum.Transforms and of Spectrum.TotalWeight.
func plainTransforms(spectrum []int32, slope int32) (even, odd []int32, total int64) {
	even = make([]int32, len(spectrum))
	odd = make([]int32, len(spectrum))
	lanes.Weigh(even, odd, spectrum, lanes.Peak(spectrum), slope)
	for _, weight := range even {
		total += int64(weight)
	}
	plainTransform(even)
	plainTransform(odd)
	return even, odd, total
}

func plainSubsets(orbit []uint32, even, odd []int32) []int64 {
	bySize := make([]int64, len(orbit)+1)
	for subset := uint32(1); subset < 1<<len(orbit); subset++ {
		size := bits.OnesCount32(subset)
		bySize[size] += int64([][]int32{even, odd}[size%2][linear.Map(orbit).Apply(subset)])
	}
	return bySize
}

func TestAFoldedSpectrumMatchesTheWhole(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, s := range []action{
		onBothHalves(5, 5), onBothHalves(6, 3), onBothHalves(7, 7), onBothHalves(8, 2), onBothHalves(9, 9),
		frobenius(12, 4), frobenius(12, 12), frobenius(14, 7), frobenius(15, 15), frobenius(17, 17),
	} {
		plan := NewPlan(linear.Of(s.n, s.apply))
		if plan == nil {
			t.Fatalf("n = %d has no plan", s.n)
		}
		f := s.randomFunc(rng)

		cpu.Each(func(level cpu.Level) {
			folded := plan.NewSpectrum(f)
			for range 3 {
				folded.Add(s.flipOrbit(f, rng))
			}
			if fault := compare(s, folded, f.Walsh(), rng); fault != "" {
				t.Errorf("%v, n = %d, order %d: they differ in %s", level, s.n, plan.order, fault)
			}
		})
	}
}

// compare returns what a folded spectrum first differs in from the whole one.
func compare(s action, folded *Spectrum, whole []int32, rng *rand.Rand) (fault string) {
	// At this slope the sums of the largest tables pass 32 bits.
	const slope = 2
	wantEven, wantOdd, total := plainTransforms(whole, slope)
	peak := lanes.Peak(whole)
	if folded.Peak() != peak || folded.HasZero() != slices.Contains(whole, 0) {
		return "the spectrum"
	}
	if folded.TotalWeight(peak, slope) != total {
		return "the total weight"
	}

	folded.Transforms(folded.Peak(), slope, false)
	for _, x := range []uint32{0, 1, rng.Uint32N(1 << s.n), rng.Uint32N(1 << s.n)} {
		orbit := s.orbit(x)
		bySize := make([]int64, len(orbit)+1)
		folded.SumSubsets(bySize, x)
		if !slices.Equal(bySize, plainSubsets(orbit, wantEven, wantOdd)) {
			return "the sums over subsets"
		}
	}

	even, odd, sum := folded.Transforms(folded.Peak(), slope, true)
	if sum != total {
		return "the total weight that comes with the transforms"
	}
	for x := range uint32(len(whole)) {
		if cell := folded.Cell(x); even[cell] != wantEven[x] || odd[cell] != wantOdd[x] {
			return "the transforms"
		}
	}
	return ""
}

func TestASymmetryWithNoGoodSplitHasNoPlan(t *testing.T) {
	// The identity has nothing to fold, and at n = 6 a strip is too wide. Squaring splits
	// 13 variables only into 1 and 12, and 16 variables not at all.
	for _, s := range []action{frobenius(12, 1), onBothHalves(3, 3), frobenius(13, 13), frobenius(16, 16)} {
		if NewPlan(linear.Of(s.n, s.apply)) != nil {
			t.Errorf("n = %d has a plan", s.n)
		}
	}
}

func TestASweepFindsThePointsWithinItsLimit(t *testing.T) {
	s := onBothHalves(7, 7)
	plan := NewPlan(linear.Of(s.n, s.apply))
	var inputs []uint32
	for x := range uint32(1 << s.n) {
		if orbit := s.orbit(x); len(orbit) == 7 && slices.Min(orbit) == x && x%3 != 0 {
			inputs = append(inputs, orbit...)
		}
	}
	points := plan.NewPoints(inputs, 7)

	rng := rand.New(rand.NewPCG(2, 1))
	values := []int32{math.MinInt32, math.MinInt32 + 1, -1, 0, 1, math.MaxInt32 - 1, math.MaxInt32}
	table := make([]int32, plan.inputs.cells())
	for i := range table {
		table[i] = values[rng.IntN(len(values))]
	}

	limits := []int64{math.MinInt32 - 1, math.MaxInt32 + 1}
	for _, value := range values {
		limits = append(limits, int64(value))
	}
	cpu.Each(func(level cpu.Level) {
		for _, limit := range limits {
			for _, sign := range []int64{1, -1} {
				var got, want []int
				for point := range points.Sweep(table, sign, &limit) {
					got = append(got, point)
				}
				for point, cell := range points.Cells {
					if sign*int64(table[cell]) <= limit {
						want = append(want, point)
					}
				}
				slices.Sort(got)
				if !slices.Equal(got, want) {
					t.Errorf("%v, sign %d, limit %d: got %d points, want %d", level, sign, limit, len(got), len(want))
				}
			}
		}
	})
}

func TestAStripOfAnyLengthIsTransformedColumnByColumn(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 1))
	for rows := 2; rows <= 1<<13; rows *= 2 {
		strip := make([]int32, rows*width)
		want := make([]int32, len(strip))
		column := make([]int32, rows)
		for i := range width {
			for row := range column {
				column[row] = int32(rng.Uint32())
				strip[row*width+i] = column[row]
			}
			plainTransform(column)
			for row, value := range column {
				want[row*width+i] = value
			}
		}

		cpu.Each(func(level cpu.Level) {
			got := make([]int32, len(strip))
			transformStrip(got, strip)
			if !slices.Equal(got, want) {
				t.Errorf("%v: a strip of %d rows differs", level, rows)
			}
		})
	}
}

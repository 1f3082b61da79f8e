// Command count does small fixed workloads at each instruction level, between two marks.
// tools/neon/count.sh runs it under qemu, and counts the instructions between the marks.
package main

import (
	"context"
	"fmt"
	"log"
	"math/bits"
	"math/rand/v2"
	"runtime"
	"runtime/debug"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/algebra/fold"
	"polarsearch/core/internal/algebra/linear"
	"polarsearch/core/internal/kernel/cpu"
	"polarsearch/core/internal/kernel/gf2"
	"polarsearch/core/internal/kernel/lanes"
	"polarsearch/core/internal/kernel/share"
	"polarsearch/core/internal/kernel/sliced"
	"polarsearch/core/internal/kernel/wht"
)

// The script reads the first thread alone, so main must stay on it.
func init() { runtime.LockOSThread() }

// The script finds these two in qemu's log by their names.

//go:noinline
func begin() {}

//go:noinline
func end() {}

func main() {
	debug.SetGCPercent(-1)
	rng := rand.New(rand.NewPCG(1, 1))
	spectra(rng)
	folded()
	swaps(rng)
	solvers(rng)
}

// measure prints a line for the work, and does it at each level.
func measure(name string, work func()) {
	fmt.Println(name)
	cpu.Each(func(cpu.Level) {
		// The first call fills the pools of buffers.
		work()
		begin()
		work()
		end()
	})
}

func randomWords(rng *rand.Rand, count int) []uint64 {
	words := make([]uint64, count)
	for i := range words {
		words[i] = rng.Uint64()
	}
	return words
}

func spectra(rng *rand.Rand) {
	const n = 14
	table := randomWords(rng, 1<<n/64)
	w := make([]int32, 1<<n)
	even := make([]int32, 1<<n)
	odd := make([]int32, 1<<n)

	measure("the peak of a packed table, n = 14", func() { wht.Peak(table, n) })
	measure("the spectrum of a packed table, n = 14", func() { wht.Spectrum(w, table) })
	measure("a transform in 32 bits, n = 14", func() { wht.Transform(even) })

	peak := lanes.Peak(w)
	measure("the peak of a spectrum, n = 14", func() { lanes.Peak(w) })
	measure("the weights of a spectrum, n = 14", func() { lanes.Weigh(even, odd, w, peak, lanes.Octave/8) })
	measure("a spectrum after one flip, n = 14", func() { lanes.AddCharacter(w, 12345, 2) })
}

func folded() {
	// The symmetry rotates both halves of an input, and so keeps their dot product.
	const m = 7
	const lowHalf = 1<<m - 1
	rotate := func(x uint32) uint32 { return (x<<1 | x>>(m-1)) & lowHalf }
	plan := fold.NewPlan(linear.Of(m, rotate).Beside(linear.Of(m, rotate)))

	f := boolfn.New(2 * m)
	for x := range uint32(1 << (2 * m)) {
		if bits.OnesCount32(x>>m&x)%2 == 1 {
			f.Flip(x)
		}
	}
	spectrum := plan.NewSpectrum(f)
	measure("both transforms of the weights, with a symmetry of order 7, n = 14", func() {
		spectrum.Transforms(spectrum.Peak(), lanes.Octave/8, true)
	})
}

func swaps(rng *rand.Rand) {
	const length = 5 * lanes.RowLanes
	masks := make([]int16, 2*length)
	for i := range masks {
		masks[i] = -int16(rng.IntN(2))
	}
	rows := make([]lanes.Row, 32)
	for i := range rows {
		rows[i] = lanes.Row{Start: rng.Int32N(length), Weight: int16(rng.IntN(100))}
	}
	prices := make([]int16, length)
	marks := make([]uint32, length/lanes.RowLanes)

	measure("160 prices from 32 rows", func() { lanes.AddRows(prices, masks, rows) })
	measure("the least of 160 prices", func() { lanes.Least(prices) })
	measure("the signs of 160 prices", func() { lanes.NonNegative(marks, prices) })
}

func solvers(rng *rand.Rand) {
	coefficients := make([]gf2.Row, 2*gf2.Side)
	for u := range coefficients {
		coefficients[u] = gf2.Row(randomWords(rng, gf2.Side/64))
	}
	measure("eliminating 512 dense equations in 1024 unknowns", func() {
		system := &oneBatch{coefficients: coefficients}
		if _, err := gf2.Solve(context.Background(), system, gf2.Options{Workers: 1}); err != nil {
			log.Fatal(err)
		}
	})

	const n = 14
	points := randomWords(rng, 1<<n/64)
	sandwich := sliced.NewSandwich(n, points, points, points, nil)
	inputs := make([]uint64, 1<<n)
	outputs := make([]uint64, 1<<n)
	alone := &share.Crew{Workers: 1}
	measure("two Möbius transforms of 64 vectors, n = 14", func() { sandwich.Apply(outputs, inputs, alone) })
	measure("transposing 64 vectors of 512 bits", new(sliced.Tile).Transpose)
}

// oneBatch is a gf2.System whose coefficients are given, a row for each unknown.
type oneBatch struct {
	coefficients []gf2.Row
	taken        bool
}

func (s *oneBatch) Unknowns() int { return len(s.coefficients) }

func (s *oneBatch) Next(int) (reach int, ok bool) {
	ok = !s.taken
	s.taken = true
	return s.Unknowns(), ok
}

func (s *oneBatch) Fill(first, reach int, row func(int) *gf2.Row) {
	for u := first; u < reach; u++ {
		*row(u) = s.coefficients[u]
	}
}

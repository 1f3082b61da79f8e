package wht

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"polarsearch/core/internal/kernel/cpu"
)

// atEachSize times a call on a random table and a spectrum's memory, at each level.
func atEachSize(b *testing.B, call func(w []int32, table []uint64, n int)) {
	for _, n := range []int{8, 14, 16, 20} {
		table := randomTable(rand.New(rand.NewPCG(1, 1)), n)
		w := make([]int32, 1<<n)
		cpu.Each(func(level cpu.Level) {
			b.Run(fmt.Sprintf("n=%d/%v", n, level), func(b *testing.B) {
				for b.Loop() {
					call(w, table, n)
				}
			})
		})
	}
}

func BenchmarkPeak(b *testing.B) {
	atEachSize(b, func(_ []int32, table []uint64, n int) { Peak(table, n) })
}

func BenchmarkSpectrum(b *testing.B) {
	atEachSize(b, func(w []int32, table []uint64, _ int) { Spectrum(w, table) })
}

func BenchmarkTransform(b *testing.B) {
	atEachSize(b, func(w []int32, _ []uint64, _ int) { Transform(w) })
}

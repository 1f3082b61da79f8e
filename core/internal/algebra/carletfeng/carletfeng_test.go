package carletfeng

import (
	"math"
	"testing"

	"polarsearch/core/internal/algebra/cyclic"
)

func TestRankingMatchesTheTransform(t *testing.T) {
	for _, n := range []int{10, 12} {
		s := newSequence(n)
		for _, d := range cyclic.ClassesUpToSign(n) {
			if got, want := s.peak(d, math.MaxInt), 1<<n-2*Func(n, d).Nonlinearity(); got != want {
				t.Fatalf("n = %d, d = %d: peak %d, want %d", n, d, got, want)
			}
		}
	}
}

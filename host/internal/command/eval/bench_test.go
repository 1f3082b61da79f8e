package eval

import (
	"io"
	"math/rand/v2"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
)

func randomFunction(rng *rand.Rand, n int) *boolfn.Func {
	f := boolfn.New(n)
	for x := range uint32(1) << n {
		if rng.IntN(2) == 1 {
			f.Flip(x)
		}
	}
	return f
}

// BenchmarkSmallFunctions gives the cost of one function of many, with its JSON, on one core.
func BenchmarkSmallFunctions(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 1))
	functions := make([]*boolfn.Func, 1000)
	for i := range functions {
		functions[i] = randomFunction(rng, 8)
	}

	request := Request{Criteria: []string{Nonlinearity, Degree, AI}}
	jobs := func(yield func(Job) bool) {
		for i := range b.N {
			read := func() (Input, error) { return Input{Function: functions[i%len(functions)]}, nil }
			if !yield(Job{Read: read, Request: request}) {
				return
			}
		}
	}
	batch := Batch{
		Options: immunity.Options{Workers: 1, MaxMemory: 1 << 30},
		Deliver: func(r *Result) error { return r.WriteLine(io.Discard) },
	}

	b.ResetTimer()
	if err := batch.Run(b.Context(), jobs); err != nil {
		b.Fatal(err)
	}
}

// Package carletfeng builds Carlet and Feng's functions, and ranks the primitive elements that give them.
package carletfeng

import (
	"cmp"
	"context"
	"math"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/field"
	"polarsearch/core/internal/algebra/cyclic"
)

// Func returns the function with support {0, 1, γ, …, γ^(2^(n−1)−2)}, where γ = α^generator.
func Func(n, generator int) *boolfn.Func {
	k := field.New(n)
	f := boolfn.New(n)
	f.Flip(0)
	for _, x := range k.Powers(1, k.Exp(generator), 1<<(n-1)-1) {
		f.Flip(x)
	}
	return f
}

// A Ranked generator has the Peak, max|W|, of the function that is 1 on half of its cycle.
type Ranked struct{ Generator, Peak int }

// ByPeak puts the lower peak first, and in a tie the lower generator.
func ByPeak(a, b Ranked) int { return cmp.Or(a.Peak-b.Peak, a.Generator-b.Generator) }

// DefaultSample is how many primitive elements a ranking tries. It is all of them up to n = 20,
// and keeps the work about the same from there on.
func DefaultSample(n int) int { return 1 << (34 - n) }

// Rank returns the best keep of an even sample of the classes of primitive elements, and whether
// it tried every class. Both keep and sample must be positive. It reports its share done to progress.
func Rank(ctx context.Context, n, keep, sample int, progress func(done float64)) (best []Ranked, all bool, err error) {
	// The cycle of −d is that of d backwards, so it has the same peak.
	classes := cyclic.ClassesUpToSign(n)
	sample = min(sample, len(classes))

	s := newSequence(n)
	for i := range sample {
		if err := ctx.Err(); err != nil {
			return nil, false, err
		}
		progress(float64(i) / float64(sample))

		toBeat := math.MaxInt
		if len(best) == keep {
			toBeat = best[keep-1].Peak
		}
		generator := classes[i*len(classes)/sample]
		r := Ranked{Generator: generator, Peak: s.peak(generator, toBeat)}
		if r.Peak >= toBeat {
			continue
		}

		place, _ := slices.BinarySearchFunc(best, r, ByPeak)
		best = slices.Insert(best, place, r)
		best = best[:min(len(best), keep)]
	}
	return best, sample == len(classes), nil
}

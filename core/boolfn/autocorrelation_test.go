package boolfn_test

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/boolfn"
)

// plainAutocorrelation sums by the definition.
func plainAutocorrelation(f *boolfn.Func) boolfn.Autocorrelation {
	inputs := uint32(1) << f.N()
	values := make(boolfn.Autocorrelation, inputs)
	for a := range inputs {
		for x := range inputs {
			values[a] += int64(1 - 2*(f.At(x)^f.At(x^a)))
		}
	}
	return values
}

// plainPropagation tries each k in turn.
func plainPropagation(values boolfn.Autocorrelation, n int) int {
	for k := 1; k <= n; k++ {
		for a, delta := range values {
			if bits.OnesCount(uint(a)) == k && delta != 0 {
				return k - 1
			}
		}
	}
	return n
}

// plainStructures lists all a with a constant derivative, in rising order.
func plainStructures(f *boolfn.Func) (all []uint32) {
	inputs := uint32(1) << f.N()
	for a := range inputs {
		constant := true
		for x := range inputs {
			constant = constant && f.At(x)^f.At(x^a) == f.At(0)^f.At(a)
		}
		if constant {
			all = append(all, a)
		}
	}
	return all
}

// spanOf lists all sums of the vectors in rising order, each as often as it arises.
func spanOf(vectors []uint32) []uint32 {
	span := []uint32{0}
	for _, v := range vectors {
		for _, sum := range slices.Clone(span) {
			span = append(span, sum^v)
		}
	}
	slices.Sort(span)
	return span
}

// withDegreeUpTo returns a random function. A low degree makes linear structures and propagation likely.
func withDegreeUpTo(rng *rand.Rand, n, degree int) *boolfn.Func {
	anf := boolfn.New(n)
	for u := range uint32(1) << n {
		if bits.OnesCount32(u) <= degree && rng.IntN(2) == 1 {
			anf.Flip(u)
		}
	}
	return anf.ANF()
}

func TestAutocorrelationAndItsCriteriaFollowTheDefinitions(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 1))
	propagations := map[int]bool{}
	dimensions := map[int]bool{}
	for range 400 {
		n := 1 + rng.IntN(8)
		f := withDegreeUpTo(rng, n, 1+rng.IntN(3))

		want := plainAutocorrelation(f)
		got := f.Walsh().Autocorrelation()
		if !slices.Equal(got, want) {
			t.Fatalf("%s: the autocorrelation is %v, not %v", f.Hex(), got, want)
		}
		if k := got.Propagation(); k != plainPropagation(want, n) {
			t.Errorf("%s: propagation %d is wrong", f.Hex(), k)
		}

		basis := got.LinearStructures()
		if !slices.Equal(spanOf(basis), plainStructures(f)) {
			t.Errorf("%s: %v is no basis of the linear structures", f.Hex(), basis)
		}
		for i, v := range basis {
			highest := uint32(1) << (bits.Len32(v) - 1)
			if slices.ContainsFunc(basis[i+1:], func(w uint32) bool { return w&highest != 0 }) {
				t.Errorf("%s: %v is not reduced", f.Hex(), basis)
			}
		}

		propagations[got.Propagation()] = true
		dimensions[len(basis)] = true
	}
	if len(propagations) < 6 || len(dimensions) < 6 {
		t.Errorf("the cases are too alike: %v, %v", propagations, dimensions)
	}
}

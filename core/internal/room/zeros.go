package room

import (
	"math/bits"
	"slices"

	"polarsearch/core/boolfn"
)

// An affine change of the spectrum's argument can take any n + 1 points that lie in no affine hyperplane to 0 and
// the unit vectors. If W is 0 at those points, the function becomes 1-resilient. The change adds a linear function and
// changes the variables, so it keeps all that adding a linear function keeps.

// RebaseKey is the key by which a family lets a config ask for frames that are ResilientLast.
const RebaseKey = "rebase"

// CanBeMadeResilient reports whether the zeros of a spectrum lie in no affine hyperplane.
func CanBeMadeResilient(w boolfn.Spectrum) bool { return spanningZeros(w) != nil }

// spanningZeros returns n + 1 zeros of a spectrum that lie in no affine hyperplane, or nil if there are none.
// It takes each that adds to the span, from the greatest down. Stored members depend on that choice.
func spanningZeros(w boolfn.Spectrum) []uint32 {
	n := bits.TrailingZeros(uint(len(w)))

	// The basis spans the differences from the first zero. None of its vectors has the top bit of an earlier one.
	var zeros, basis []uint32
	for a, value := range slices.Backward(w) {
		if value != 0 {
			continue
		}
		if zeros == nil {
			zeros = []uint32{uint32(a)}
			continue
		}

		rest := uint32(a) ^ zeros[0]
		for _, vector := range basis {
			rest = min(rest, rest^vector)
		}
		if rest == 0 {
			continue
		}
		basis = append(basis, rest)
		zeros = append(zeros, uint32(a))
		if len(basis) == n {
			return zeros
		}
	}
	return nil
}

// moveZeros returns the function whose W at 0 and at the unit vectors is that of f at the given n + 1 points.
// With z for the points, that is h(y) = f(x) + z₀·x, where bit i of y is (zᵢ₊₁ + z₀)·x. It changes f.
func moveZeros(f *boolfn.Func, zeros []uint32) *boolfn.Func {
	addLinear(f, zeros[0])

	moved := boolfn.New(f.N())
	for x := range f.Support() {
		var y uint32
		for i, zero := range zeros[1:] {
			y |= uint32(bits.OnesCount32((zero^zeros[0])&x)%2) << i
		}
		moved.Flip(y)
	}
	return moved
}

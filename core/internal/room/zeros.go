package room

import (
	"math/bits"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/affine"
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
	return affine.Spanning(n, slices.Backward(w), 0)
}

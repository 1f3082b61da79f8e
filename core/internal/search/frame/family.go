// Package frame says what a frame is, and what a family of frames must give.
//
// Each family lives in a package of its own under families, and fills in one [Family]. Package family
// lists them, and is their public face. Throughout, n is the number of variables. Where it is even, n = 2m and q = 2^m.
package frame

import (
	"context"

	"polarsearch/core/internal/search/setting"
)

// The ranges of m and of n.
const (
	MinM = 2
	MaxM = 12
	MinN = 2 * MinM
	MaxN = 2 * MaxM
)

// A Family is all that the rest of the program knows of a search space.
// Its functions are called only with an n that is in range, and that the family has.
type Family struct {
	Name string
	// EvenOnly is set if the family has no functions of an odd number of variables.
	EvenOnly bool
	// Keys lists what a config may set in its [family] table.
	Keys func(n int) []setting.Key
	// FrameKeys lists any further keys that the name of a frame may have.
	FrameKeys []setting.Key
	// Frames names the frames that a config's settings allow, the most promising first. It may stop
	// once it is past MaxFrames. If it is slow, it heeds ctx and reports its share done.
	Frames func(ctx context.Context, s Space, progress func(done float64)) ([]Spec, error)
	// NewFrame builds one frame. Specs come from files too, so it must check every setting.
	// Stored results name their frame, so what a Spec stands for can never change.
	NewFrame func(Spec) (*Frame, error)
	// Words describes a frame in a few words, for a summary.
	Words func(Spec) string

	// Traits says what a frame is like, without building it. MayOffer has every trait that some frame has.
	Traits   func(Spec) Traits
	MayOffer Traits
	// Remedy says what a user can change when a search with these settings has found nothing.
	Remedy func(Space) string

	// Resilient is set if a search of the family can be steered to 1-resilient members.
	Resilient bool

	// The rest is nil where the family does not have it.

	// Doubt says why a search with these settings is likely to find nothing. It returns "" if there is no known reason.
	Doubt func(Space) string
	// Ceiling bounds the nonlinearity of the members of a valid frame.
	Ceiling func(Spec) int
	// Classes names one frame of each class of equivalent frames, and ClassOf returns the
	// one of those that a frame is equivalent to. A search of them all misses nothing.
	Classes func(n int) []Spec
	ClassOf func(Spec) Spec
}

// Has reports whether the family has functions of n variables, for an n that is in range.
func (f *Family) Has(n int) bool { return n%2 == 0 || !f.EvenOnly }

// Build returns the frame that a Spec names, with its traits.
func (f *Family) Build(s Spec) (*Frame, error) {
	built, err := f.NewFrame(s)
	if err != nil {
		return nil, err
	}
	built.Traits = f.Traits(s)
	return built, nil
}

// CheckM returns a *setting.Error unless m is in range.
func CheckM(m int) error { return setting.CheckRange("m", m, MinM, MaxM) }

// CheckN returns a *setting.Error unless n is in range.
func CheckN(n int) error { return setting.CheckRange("n", n, MinN, MaxN) }

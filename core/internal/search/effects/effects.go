// Package effects follows the spectrum of a function while single points are flipped, and prices every such flip.
//
// Call two arguments of W alike if the base, and the flip of each point, give both the same value. If the points are
// the orbits of a linear group, there are about as many classes of like arguments as there are points. So one small
// table holds what each flip does to each class, and a pass over it prices all flips exactly, whatever n is.
// Where that table would be too large, one transform prices them to the first order.
package effects

import (
	"math"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/search/frame"
)

// A Problem is a base, the disjoint sets of inputs that may be flipped, and how the cost counts.
//
// The cost is Σ max(|W|/2 − ⌊threshold/2⌋, 0)² over the classes, each times its weight. The threshold
// of a pinned argument is 0, and its weight may be higher.
type Problem struct {
	Base   *boolfn.Func
	Points [][]uint32
	Pinned []uint32
	// BySize gives the largest class the weight FullWeight, and the others less in step with their sizes.
	// That makes the cost a sum over all arguments. Without it each class has the weight 1.
	BySize bool
}

// FullWeight is large enough for the share of a small class not to be rounded away.
const FullWeight = 16

// MaxPrice is the price of each flip whose cost does not fit below it.
const MaxPrice = math.MaxInt32 - 1

// A Walk follows W while points are flipped and flipped back.
type Walk interface {
	// Flip flips a point, or flips it back.
	Flip(point int)
	// Prices returns for each point the cost after its flip. They are valid until the next call.
	Prices(threshold int) []int32
	// Nonlinearity returns that of the current function.
	Nonlinearity() int
	// HasZero reports whether W is 0 anywhere, and IsZeroAt whether it is at the i-th pinned argument.
	HasZero() bool
	IsZeroAt(i int) bool
	// Effort is about the number of nanoseconds that Prices takes, as a machine of 2025 goes.
	Effort() int64
}

// A Start makes walks that begin at the base. Goroutines may share it.
type Start interface{ NewWalk() Walk }

// New works out all that the walks of a problem share.
func New(p Problem) Start {
	classes, fit := likeArguments(p, maxEntries/len(p.Points))
	if !fit {
		return firstOrder(p)
	}
	return newTable(p, classes)
}

// The start of a frame is kept under one of two types, as it depends on whether the search is for resiliency.
type (
	balancedStart  struct{ Start }
	resilientStart struct{ Start }
)

// Of returns the start of a frame that has points. It numbers them group after group.
func Of(f *frame.Frame, resilient bool) Start {
	build := func() Start {
		return New(Problem{
			Base:   f.Layout().Base,
			Points: slices.Collect(f.AllPoints),
			Pinned: f.Pinned(resilient),
			BySize: f.Traits.Has(frame.Described),
		})
	}
	if resilient {
		return frame.Derive(f.Layout(), func() resilientStart { return resilientStart{build()} })
	}
	return frame.Derive(f.Layout(), func() balancedStart { return balancedStart{build()} })
}

// limitOf returns the |W|/2 at which the cost begins.
func limitOf(threshold, n int) int32 { return int32(min(max(threshold, 0), 1<<n) / 2) }

func squaredExcess(half, limit int32) int64 {
	excess := int64(max(max(half, -half)-limit, 0))
	return excess * excess
}

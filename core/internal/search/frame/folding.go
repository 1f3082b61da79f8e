package frame

import "polarsearch/core/internal/algebra/fold"

// A Folding lets an engine keep one coefficient for each class of a frame's symmetry.
type Folding struct {
	Plan *fold.Plan
	// Groups has the points of each.
	Groups []*fold.Points
}

// HasSmallSymmetry reports whether the frame has a symmetry that keeps its base, and whose orbits are short cycles.
func (f *Frame) HasSmallSymmetry() bool { return !f.Symmetry.IsTrivial() && !f.Traits.Has(LargeOrbits) }

// Folding returns nil if the frame has no symmetry that pays. It is built on the first call.
func (f *Frame) Folding() *Folding {
	if !f.HasSmallSymmetry() {
		return nil
	}
	return Derive(f.Layout(), f.newFolding)
}

func (f *Frame) newFolding() *Folding {
	plan := fold.NewPlan(f.Symmetry.Generators()[0])
	if plan == nil {
		return nil
	}

	folding := &Folding{Plan: plan}
	for g, group := range f.Groups {
		folding.Groups = append(folding.Groups, plan.NewPoints(f.Layout().Inputs[g], group.Orbit))
	}
	return folding
}

package room

import "polarsearch/core/internal/fold"

// A Folding lets an evaluator keep one coefficient for each orbit of a frame's symmetry.
type Folding struct {
	Plan *fold.Plan
	// Groups has the points of each.
	Groups []*fold.Points
}

// Folding returns nil if the frame has no symmetry that pays. It is built on the first call.
func (f *Frame) Folding() *Folding {
	if f.Symmetry == nil {
		return nil
	}
	layout := f.Layout()
	layout.foldOnce.Do(func() { layout.folding = f.newFolding() })
	return layout.folding
}

func (f *Frame) newFolding() *Folding {
	layout := f.Layout()
	plan := fold.NewPlan(layout.Base.N(), f.Symmetry)
	if plan == nil {
		return nil
	}

	folding := &Folding{Plan: plan}
	for g, group := range f.Groups {
		folding.Groups = append(folding.Groups, plan.NewPoints(layout.Inputs[g], group.Orbit))
	}
	return folding
}

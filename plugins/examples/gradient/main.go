// Command gradient is a strategy that does its own mathematics, on a frame's geometry and one transform.
//
// Flipping an input x moves each W(a) by ±2, with the sign of (−1)^(a·x). So the transform of some
// weights on the largest coefficients says, for all inputs at once, how much a flip would help.
package main

import (
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
	"polarsearch/plugins/sdk"
)

var strategy = sdk.Strategy[struct{}, struct{}]{
	Name:    "gradient",
	Version: "1",
	Summary: "swaps the points whose flips do most against the largest coefficients",
	Needs:   family.NearBase | family.Unsteered,
	Plan:    func(t *sdk.Task, _ struct{}) (int64, error) { return min(t.Steps(500), 2000), nil },
	Round:   round,
}

func main() { sdk.Serve(strategy) }

// A walk is one member, and the function that its points give.
type walk struct {
	frame  *family.Frame
	points family.Choice
	f      *boolfn.Func
	// classes lists the a that share one W(a), since the frame's symmetry keeps f.
	classes [][]uint32
}

// round starts afresh in a random frame, so a walker needs no state.
func round(r *sdk.Round, _ struct{}, _ *struct{}) error {
	index := r.DrawFrame(func() int { return r.Rand.IntN(r.Frames()) })
	w := newWalk(r, r.Frame(index))
	for r.Step() {
		w.step(r)
		r.OfferMember(family.Candidate{Frame: index, Points: w.points}, w.f.Nonlinearity())
	}
	return nil
}

func newWalk(r *sdk.Round, frame *family.Frame) *walk {
	w := &walk{frame: frame, points: frame.StartFor(r.Rand, r.Require), f: frame.Base()}
	for group, points := range w.points {
		for _, point := range points {
			w.flip(group, point)
		}
	}
	for class := range frame.Symmetry().Classes() {
		w.classes = append(w.classes, slices.Clone(class))
	}
	return w
}

func (w *walk) flip(group, point int) {
	for _, x := range w.frame.Inputs(group, point) {
		w.f.Flip(x)
	}
}

// step flips back a random point, and flips the most helpful of its group instead.
// It takes the swap back if the new member fails the frame's cheap tests.
func (w *walk) step(r *sdk.Round) {
	group := r.Rand.IntN(len(w.points))
	points := w.points[group]
	place := r.Rand.IntN(len(points))
	out := points[place]

	w.flip(group, out)
	points[place] = w.mostHelpful(group, out)
	if !w.frame.Admits(w.points, r.Require) {
		points[place] = out
	}
	w.flip(group, points[place])
}

// mostHelpful returns the free point of a group that does most against the peak, or else the one given.
func (w *walk) mostHelpful(group, best int) int {
	pulls := w.pulls()

	var most int32
	for point := range w.frame.Groups()[group].Size {
		// The symmetry gives all inputs of a point the same pull. Where f is 1, a flip has the opposite effect.
		x := w.frame.Inputs(group, point)[0]
		help := pulls[x] * int32(1-2*w.f.At(x))
		if help > most && !slices.Contains(w.points[group], point) {
			best = point
			most = help
		}
	}
	return best
}

// pulls returns for each input how much a flip from 0 to 1 there lowers the largest |W(a)|.
func (w *walk) pulls() []int32 {
	// The weights are small enough for their transform to fit 32 bits at any n.
	const heaviest = 64

	spectrum := w.f.Walsh()
	peak, _ := spectrum.Peak()
	weights := make([]int32, len(spectrum))
	for _, class := range w.classes {
		// A weight halves with each step of 4 below the peak, and has the sign of its coefficient.
		value := spectrum[class[0]]
		steps := (int32(peak) - max(value, -value)) / 4
		weight := int32(heaviest) >> steps
		if value < 0 {
			weight = -weight
		}
		for _, a := range class {
			weights[a] = weight
		}
	}

	boolfn.Transform(weights)
	return weights
}

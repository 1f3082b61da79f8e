// Package position holds where a walk stands: which points of a frame are flipped, and the spectrum that they give.
// That is the spectrum before the frame's last step.
package position

import (
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/kernel/lanes"
	"polarsearch/core/internal/kernel/wht"
	"polarsearch/core/internal/search/frame"
)

// A Position is a frame with some points flipped.
//
// Marking a point is quick, and updating the spectrum is dear. So they are two calls, and a walk
// that may yet take a move back puts off the second.
type Position struct {
	Frame    *frame.Frame
	Groups   []Group
	Spectrum Spectrum
	// Changes counts those of the spectrum, so that what was computed from it can tell that it is stale.
	Changes uint64
}

// A Spectrum follows that of a function while inputs are flipped. It is a *Whole, or a *fold.Spectrum.
type Spectrum interface {
	// Add adds effect·(−1)^(a·x) to each W(a), for each of the inputs x.
	Add(inputs []uint32, effect int32)
	// Peak returns max|W|.
	Peak() int32
	HasZero() bool
}

// New returns the position of a member, whose spectrum is given.
func New(f *frame.Frame, points [][]int, spectrum Spectrum) *Position {
	p := &Position{Frame: f, Spectrum: spectrum}
	for index, flipped := range points {
		p.Groups = append(p.Groups, newGroup(f, index, flipped))
	}
	return p
}

// Enter adds the flip of a point to the spectrum.
func (p *Position) Enter(g *Group, point int) { p.add(g, point, 1) }

// Leave takes the flip of a point out of the spectrum.
func (p *Position) Leave(g *Group, point int) { p.add(g, point, -1) }

func (p *Position) add(g *Group, point int, direction int32) {
	p.Changes++
	if g.Effect != 0 {
		p.Spectrum.Add(g.InputsOf(point), direction*g.Effect)
		return
	}

	var byValue [2][]uint32
	base := p.Frame.Layout().Base
	for _, x := range g.InputsOf(point) {
		byValue[base.At(x)] = append(byValue[base.At(x)], x)
	}
	p.Spectrum.Add(byValue[0], -2*direction)
	p.Spectrum.Add(byValue[1], 2*direction)
}

// Points returns the flipped points of each group, in rising order.
func (p *Position) Points() [][]int {
	points := make([][]int, len(p.Groups))
	for i := range p.Groups {
		points[i] = p.Groups[i].Sorted()
	}
	return points
}

// A Whole is a Spectrum that keeps every coefficient.
type Whole struct {
	// Values must be changed only by Add.
	Values boolfn.Spectrum
	// peak is zero until it is needed.
	peak int32
	// changes is scratch space.
	changes []int32
}

// manyInputs is the number from which one transform is quicker than a pass for each.
const manyInputs = 32

// Add implements Spectrum.
func (w *Whole) Add(inputs []uint32, effect int32) {
	w.peak = 0
	if len(inputs) < manyInputs {
		for _, x := range inputs {
			lanes.AddCharacter(w.Values, x, effect)
		}
		return
	}

	if w.changes == nil {
		w.changes = make([]int32, len(w.Values))
	}
	clear(w.changes)
	for _, x := range inputs {
		w.changes[x] = effect
	}
	wht.Transform(w.changes)
	for a, change := range w.changes {
		w.Values[a] += change
	}
}

// Peak implements Spectrum.
func (w *Whole) Peak() int32 {
	if w.peak == 0 {
		w.peak = lanes.Peak(w.Values)
	}
	return w.peak
}

// HasZero implements Spectrum.
func (w *Whole) HasZero() bool { return slices.Contains(w.Values, 0) }

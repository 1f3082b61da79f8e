package bent

import (
	"context"
	"slices"
	"sync"

	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/guard"
	"polarsearch/core/internal/search/setting"
)

const (
	// maxObstructedM is the largest m at which Frame.Admits tests a member against the obstructions.
	// An evaluator does so only up to maxGuardedM.
	maxObstructedM = 10
	// maxGuardedM is the largest m at which following the rank costs less than the move that it tests.
	// Past it the changed inputs are so many that a search does not drift to sets that lack rank.
	maxGuardedM = 9
)

func newFrame(s frame.Spec) (*frame.Frame, error) {
	b, err := newBase(s)
	if err != nil {
		return nil, err
	}

	obstructions := sync.OnceValue(func() *guard.Space {
		// Only a cancelled context or a limit on memory can make this fail, and there is neither.
		space, _ := b.obstructions(context.Background(), func(float64) {})
		return space
	})
	return b.frame(s, obstructions)
}

// frame returns the frame that s names on this base.
func (b *base) frame(s frame.Spec, obstructions func() *guard.Space) (*frame.Frame, error) {
	t := s.Int("t")
	if t > b.largestT() || t != b.leastT(t) {
		const cause = "%d cannot balance the function; use %d plus a multiple of %d, up to %d"
		return nil, setting.Errorf("t", cause, t, b.q/2, b.stepOfT(), b.largestT())
	}
	if err := setting.CheckRange("lines", s.Int("lines"), 0, b.q-1); err != nil {
		return nil, err
	}
	if err := setting.CheckRange(rebaseKey, s.Int(rebaseKey), 0, 1); err != nil {
		return nil, err
	}

	parts, err := b.parts(s)
	if err != nil {
		return nil, err
	}
	layout := &frame.Layout{Base: b.f, Inputs: b.inputs(parts)}

	f := &frame.Frame{
		Layout:   func() *frame.Layout { return layout },
		Symmetry: b.spread.Symmetry(),
		Last:     lastStep(s.Map),
		Canvas:   b.canvas,
	}
	for i, p := range parts {
		size := len(layout.Inputs[i]) / p.orbit
		if size < p.flips {
			const cause = "%d leaves too few orbits of size %d to change; use another half, t or symmetry"
			return nil, setting.Errorf("half", cause, s.Int("half"), p.orbit)
		}
		f.Groups = append(f.Groups, frame.Group{Size: size, Flips: p.flips, Orbit: p.orbit})
	}

	// The requirement in require/faa.go takes these up.
	if b.m <= maxObstructedM {
		f.Obstructions = obstructions
		f.Guarded = b.m <= maxGuardedM
	}
	return f, nil
}

// canvas gives each line of the spread a row, so that changes which gather on a few lines show as such.
func (b *base) canvas() frame.Canvas {
	inputs := make([]uint32, 0, b.q*b.q)
	for _, side := range b.sides {
		for _, line := range slices.Concat(side...) {
			inputs = append(inputs, b.spread.Points(line)...)
		}
	}
	// The input 0 is on every line, so it gets a row of its own.
	inputs = append(inputs, 0)

	return frame.Canvas{
		Inputs:  inputs,
		Columns: b.q - 1,
		Caption: "Each row is a line of the spread, and the top one holds only 0. " +
			"Changes are counted from the bent function, which is 1 on the upper lines.",
		Across: "point of the line",
		Up:     "line",
	}
}

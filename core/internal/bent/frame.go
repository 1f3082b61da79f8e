package bent

import (
	"context"
	"sync"

	"polarsearch/core/internal/guard"
	"polarsearch/core/internal/room"
)

const (
	// maxObstructedM is the largest m at which Frame.Admits tests a member against the obstructions.
	// An evaluator does so only up to maxGuardedM.
	maxObstructedM = 10
	// maxGuardedM is the largest m at which following the rank costs less than the move that it tests.
	// Past it the changed inputs are so many that a search does not drift to sets that lack rank.
	maxGuardedM = 9
)

func newFrame(s room.Spec) (*room.Frame, error) {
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
func (b *base) frame(s room.Spec, obstructions func() *guard.Space) (*room.Frame, error) {
	t := s.Numbers["t"]
	if t > b.largestT() || t != b.leastT(t) {
		const cause = "%d cannot balance the function; use %d plus a multiple of %d, up to %d"
		return nil, room.Errorf("t", cause, t, b.q/2, b.stepOfT(), b.largestT())
	}
	if err := room.CheckRange("lines", s.Numbers["lines"], 0, b.q-1); err != nil {
		return nil, err
	}

	parts, err := b.parts(s)
	if err != nil {
		return nil, err
	}
	layout := &room.Layout{Base: b.f, Inputs: b.inputs(parts)}

	f := &room.Frame{Layout: func() *room.Layout { return layout }}
	for i, p := range parts {
		size := len(layout.Inputs[i]) / p.orbit
		if size < p.flips {
			const cause = "%d leaves too few orbits of size %d to change; use another half, t or symmetry"
			return nil, room.Errorf("half", cause, s.Numbers["half"], p.orbit)
		}
		f.Groups = append(f.Groups, room.Group{Size: size, Flips: p.flips, Orbit: p.orbit})
	}

	// The requirement in require/faa.go takes these up.
	if b.m <= maxObstructedM {
		f.Obstructions = obstructions
		f.Guarded = b.m <= maxGuardedM
	}
	return f, nil
}

package custom

import (
	"sync"

	"polarsearch/core/internal/search/frame"
)

func newFrame(s frame.Spec) (*frame.Frame, error) {
	b, err := newBase(s)
	if err != nil {
		return nil, err
	}

	if s.Int("symmetry") != 0 {
		o, err := newOrbits(b, s.Int("symmetry"))
		if err != nil {
			return nil, err
		}
		return o.frame(s.Int("t"), s.Int("set"))
	}
	if s.Int("set") != 0 {
		return nil, errSetWithoutSymmetry
	}
	return b.frame(s.Int("t"))
}

// frame returns the frame with t changes. Its first group is the free inputs at which the base is 0, and
// its second those at which it is 1, each in rising order. A group without a change is left out.
func (b *base) frame(t int) (*frame.Frame, error) {
	if err := b.checkT(t); err != nil {
		return nil, err
	}

	f := &frame.Frame{Base: &b.Base}
	sides := []frame.Group{
		{Size: b.zeros, Flips: b.toSet(t), Orbit: 1},
		{Size: b.ones, Flips: b.toClear(t), Orbit: 1},
	}
	var values []int
	for value, group := range sides {
		if group.Flips > 0 {
			f.Groups = append(f.Groups, group)
			values = append(values, value)
		}
	}

	f.Layout = sync.OnceValue(func() *frame.Layout {
		layout := &frame.Layout{Base: b.f}
		for _, value := range values {
			layout.Inputs = append(layout.Inputs, b.freeInputs(value))
		}
		return layout
	})
	return f, nil
}

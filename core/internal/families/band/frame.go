package band

import (
	"sync"

	"polarsearch/core/boolfn"
	"polarsearch/core/field"
	"polarsearch/core/immunity"
	"polarsearch/core/internal/algebra/cyclic"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/setting"
)

// newFrame returns a frame of one group: all the free points, in the order of the
// cycle. The base is 0 on them, so the first of them give the half-cycle function.
func newFrame(s frame.Spec) (*frame.Frame, error) {
	generator := s.Int("generator")
	gap := s.Int("gap")
	f0 := s.Int("f0")

	c, err := newCycle(s.N, s.Word("subgroup"), f0)
	if err != nil {
		return nil, err
	}
	if err := cyclic.CheckGenerator(generator, c.cosets); err != nil {
		return nil, setting.Blame("generator", err)
	}
	least, most := c.gaps()
	if err := setting.CheckRange("gap", gap, least, most); err != nil {
		return nil, err
	}

	b := c.band(gap)
	group := b.group()

	// The generator is α^exponent, since β is α to the order of U.
	exponent := generator * c.order

	f := &frame.Frame{
		Groups:    []frame.Group{group},
		Layout:    sync.OnceValue(func() *frame.Layout { return b.layout(s.N, exponent, f0, group.Size) }),
		Steepness: frame.UsualSteepness(s.N) * 2,
	}
	if s.N%2 == 0 {
		f.Certificate = &immunity.Certificate{Subgroup: c.order, Generator: cyclic.Mod(exponent, c.cosets)}
	}

	// The half-cycle function is far better than a random member.
	f.GoodStart = f.First
	f.Canvas = func() frame.Canvas { return canvas(f) }
	return f, nil
}

// group counts the free points, and those of them at which the half-cycle function is 1.
func (b band) group() frame.Group {
	group := frame.Group{Orbit: 1}
	for coset := range b.cosets {
		from, to := b.free(coset)
		onesLeft := b.ones - coset*b.order
		group.Size += to - from
		group.Flips += max(min(to, onesLeft)-from, 0)
	}
	return group
}

func (b band) layout(n, exponent, f0, freePoints int) *frame.Layout {
	k := field.New(n)
	subgroup := make([]uint32, b.order)
	for i, z := range k.Powers(1, k.Exp(b.cosets), b.order) {
		subgroup[i] = z
	}

	base := boolfn.New(n)
	if f0 == 1 {
		base.Flip(0)
	}

	free := make([]uint32, 0, freePoints)
	for coset, y := range k.Powers(1, k.Exp(exponent), b.cosets) {
		from, to := b.free(coset)
		for i, z := range subgroup {
			if from <= i && i < to {
				free = append(free, k.Mul(y, z))
			} else if coset*b.order+i < b.ones {
				base.Flip(k.Mul(y, z))
			}
		}
	}
	return &frame.Layout{Base: base, Inputs: [][]uint32{free}}
}

// canvas shows the free points alone. The base is 0 on all of them, so it would tell nothing to count changes from it.
func canvas(f *frame.Frame) frame.Canvas {
	const caption = "Each cell is a free point p, in the order of the cycle. " +
		"Changes are counted from the half-cycle function."

	c := frame.Wrapped(f.Layout().Inputs[0], "p", caption)
	c.From = f.First()
	return c
}

package flats

import (
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
)

// A point is an input x with one more bit. It is even, 2x, if to change x moves W(0) away from the side
// of the base's peak. It is odd, 2x + 1, if that moves W(0) towards it.
//
// So the base gives each input one point. The sum of two points is their XOR, which may or may not be the base's.
// A piece does what the package promises just when all its points are the base's.
type point uint32

func (p point) input() uint32 { return uint32(p >> 1) }
func (p point) isOdd() bool   { return p&1 == 1 }

// A board is a frame's base, with its linear part, as the pieces see it.
type board struct {
	of   *family.Frame
	base *boolfn.Func
	// free is 1 at the inputs that may change, and changes is how many of them a member flips.
	free    *boolfn.Func
	changes int
	// peak is the base's max|W|, and side is +1 or −1, the sign that W has there.
	peak, side int
}

func newBoard(f *family.Frame) *board {
	b := &board{of: f, base: f.Base(), side: 1}
	b.free = boolfn.New(b.base.N())
	for group, counts := range f.Groups() {
		b.changes += counts.Flips
		for point := range counts.Size {
			b.free.Flip(f.Inputs(group, point)[0])
		}
	}

	spectrum := b.base.Walsh()
	b.peak, _ = spectrum.Peak()
	if int(slices.Max(spectrum)) < b.peak {
		b.side = -1
	}
	return b
}

// inputs returns their number, 2^n.
func (b *board) inputs() uint32 { return 1 << b.base.N() }

// pointAt returns the base's point of an input.
func (b *board) pointAt(x uint32) point {
	odd := b.base.At(x)
	if b.side < 0 {
		odd ^= 1
	}
	return point(x<<1) | point(odd)
}

// lead returns by how many the even points must outnumber the odd ones among the changes that balance the base.
func (b *board) lead() int { return b.side * (int(b.inputs())/2 - b.base.Weight()) }

// spectrumWith returns that of the base with some points changed.
func (b *board) spectrumWith(changed []point) boolfn.Spectrum {
	f := b.base.Clone()
	for _, p := range changed {
		f.Flip(p.input())
	}
	return f.Walsh()
}

// choice returns the member that changes the given points, which must be free.
func (b *board) choice(changed []point) family.Choice {
	c := make(family.Choice, len(b.of.Groups()))
	for _, p := range changed {
		group, number, _ := b.of.PointOf(p.input())
		c[group] = append(c[group], number)
	}
	return c
}

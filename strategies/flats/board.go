package flats

import (
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
)

// A lift is an input x with one more bit. It is not a point of the frame, which is only a number in a group.
// It is even, 2x, if to change x moves W(0) away from the side
// of the base's peak. It is odd, 2x + 1, if that moves W(0) towards it.
//
// So the base gives each input one lift. The sum of two lifts is their XOR, which may or may not be the base's.
// A piece does what the package promises just when all its lifts are the base's.
type lift uint32

func (p lift) input() uint32 { return uint32(p >> 1) }
func (p lift) isOdd() bool   { return p&1 == 1 }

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

// liftOf returns the base's lift of an input.
func (b *board) liftOf(x uint32) lift {
	odd := b.base.At(x)
	if b.side < 0 {
		odd ^= 1
	}
	return lift(x<<1) | lift(odd)
}

// lead returns by how many the even lifts must outnumber the odd ones among the changes that balance the base.
func (b *board) lead() int { return b.side * (int(b.inputs())/2 - b.base.Weight()) }

// spectrumWith returns that of the base with some lifts changed.
func (b *board) spectrumWith(changed []lift) boolfn.Spectrum {
	f := b.base.Clone()
	for _, p := range changed {
		f.Flip(p.input())
	}
	return f.Walsh()
}

// choice returns the member that changes the given lifts, which must be free.
func (b *board) choice(changed []lift) family.Choice {
	c := make(family.Choice, len(b.of.Groups()))
	for _, p := range changed {
		group, number, _ := b.of.PointOf(p.input())
		c[group] = append(c[group], number)
	}
	return c
}

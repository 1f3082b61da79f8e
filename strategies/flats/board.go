package flats

import (
	"math/bits"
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
	base *boolfn.Func
	// free is 1 at the inputs that may change.
	free *boolfn.Func
	// peak is the base's max|W|, and side is +1 or −1, the sign that W has there.
	peak, side int
}

func newBoard(f *family.Frame) *board {
	spec := f.Spec()
	b := &board{
		base: f.Tables().Get(spec.Base).Clone(),
		free: f.Tables().Get(spec.Free),
		side: 1,
	}
	if b.free == nil {
		b.free = boolfn.New(b.base.N()).Complement()
	}
	for x := range b.inputs() {
		if bits.OnesCount32(x&uint32(spec.Linear))%2 == 1 {
			b.base.Flip(x)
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

// choice returns the member that changes the given points, in the numbering of the custom family.
func (b *board) choice(changed []point) family.Choice {
	var byValue [2][]int
	for _, p := range changed {
		value := b.base.At(p.input())
		byValue[value] = append(byValue[value], b.placeInGroup(p.input()))
	}

	// A frame leaves out a group that has no change.
	return slices.DeleteFunc(byValue[:], func(group []int) bool { return group == nil })
}

// placeInGroup counts the free inputs below x at which the base has the same value as at x.
func (b *board) placeInGroup(x uint32) int {
	var place int
	value := b.base.At(x)
	free := b.free.Words()
	for i, word := range b.base.Words()[:x/64+1] {
		if value == 0 {
			word = ^word
		}
		if uint32(i) == x/64 {
			word &= 1<<(x%64) - 1
		}
		place += bits.OnesCount64(word & free[i])
	}
	return place
}

// Package steer leads a walk to 1-resilient members, which it would never meet by chance.
//
// Call W/2 at the unit vector of xᵢ the offset of that variable. A member is resilient if all n offsets
// are 0. A flip moves each of them by 1, so a swap moves by 2 those in which its two inputs differ, and no
// swap leads from one resilient member to another. A search must therefore pass through members that are
// only near resiliency. Three things keep it there, and turn that into finds:
//
//   - Prices include a penalty on the offsets, which [cost.Steered] adds.
//   - A leash refuses a move that takes the offsets far from 0, for a strategy that ignores prices.
//   - [Steering.Land] finds the one swap that makes a near member resilient.
package steer

import (
	"math/bits"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/search/position"
)

// A Steering follows the offsets of one position.
type Steering struct {
	at       *position.Position
	spectrum *position.Whole
	base     *boolfn.Func
	offsets  []int32
	// pull is the rank of a penalty of penaltyScale. Measure sets it.
	pull int64

	// lowBits and highBits are the tables that PrepareFlips makes.
	lowBits, highBits []int64
}

// penaltyScale is the penalty that weighs as much as a typical rank, so an offset of 2 weighs half of that.
// Searches did about as well with anything from half this scale to twice it.
const penaltyScale = 8

// New starts at a position, whose spectrum must be the given one.
func New(at *position.Position, spectrum *position.Whole) *Steering {
	base := at.Frame.Layout().Base
	n := base.N()
	s := &Steering{
		at:       at,
		spectrum: spectrum,
		base:     base,
		offsets:  make([]int32, n),
		lowBits:  make([]int64, 1<<(n/2)),
		highBits: make([]int64, 1<<(n-n/2)),
	}
	for i := range s.offsets {
		s.offsets[i] = spectrum.Values[1<<i] / 2
	}
	return s
}

// character returns (−1)^xᵢ.
func character(x uint32, i int) int32 { return 1 - 2*int32(x>>i&1) }

// signAt returns the sign of the effect of changing the base at x.
func (s *Steering) signAt(x uint32) int32 { return int32(2*s.base.At(x) - 1) }

// The next four methods make the leash a require.Follower. It is slack up to a distance of n,
// which is about as far as a random swap goes from a resilient member.

func (s *Steering) Add(inputs []uint32)    { s.shift(inputs, 1) }
func (s *Steering) Remove(inputs []uint32) { s.shift(inputs, -1) }
func (s *Steering) Shortfall() int         { return max(s.Distance()-len(s.offsets), 0) }

func (s *Steering) ShortfallWith(inputs []uint32) int {
	s.Add(inputs)
	shortfall := s.Shortfall()
	s.Remove(inputs)
	return shortfall
}

func (s *Steering) shift(inputs []uint32, direction int32) {
	for _, x := range inputs {
		sign := direction * s.signAt(x)
		for i := range s.offsets {
			s.offsets[i] += sign * character(x, i)
		}
	}
}

// Distance returns the sum of the offsets' magnitudes. It is 0 just when the member is resilient.
func (s *Steering) Distance() int {
	sum := 0
	for _, offset := range s.offsets {
		sum += int(max(offset, -offset))
	}
	return sum
}

// penalty is the square of a small offset, and past the knee it goes on in a straight line. A square
// throughout would drive a distant start to the few inputs that mend all offsets at once.
func penalty(offset int32) int64 {
	const knee = 2
	size := max(offset, -offset)
	inner := min(size, knee)
	return int64(inner * (2*size - inner))
}

// Measure sets the pull from the mean size of the ranks, as a sample of the odd transform shows it.
// So the penalty weighs the same against the cost in every frame, and at every steepness.
func (s *Steering) Measure(odd []int32) {
	const (
		samples = 128
		// An odd stride with well-mixed bits keeps the sample off any small subspace.
		stride = 0x9e3779b1
	)
	var sum int64
	var x uint32
	for range samples {
		x += stride
		rank := int64(odd[x&uint32(len(odd)-1)])
		sum += max(rank, -rank)
	}
	s.pull = max(sum/samples, penaltyScale)
}

// rank returns a rise of the penalty in the units in which flips are ranked.
func (s *Steering) rank(rise int64) int64 { return rise * s.pull / penaltyScale }

// RankOfSwap returns, as a rank, what the penalty gains if out is flipped back and in is flipped, with effects of the given sign.
func (s *Steering) RankOfSwap(out, in uint32, sign int32) int64 {
	var rise int64
	for differing := out ^ in; differing != 0; differing &= differing - 1 {
		i := bits.TrailingZeros32(differing)
		rise += penalty(s.offsets[i]+2*sign*character(in, i)) - penalty(s.offsets[i])
	}
	return s.rank(rise)
}

// PrepareFlips prepares RankOfFlip for flips whose effects have the given sign. The rise is
// a sum of one term for each bit of the input, so two small tables give it for all inputs.
func (s *Steering) PrepareFlips(sign int32) {
	half := len(s.offsets) / 2
	fillRises(s.lowBits, s.offsets[:half], sign)
	fillRises(s.highBits, s.offsets[half:], sign)
}

// fillRises sets table[x] to the rise of the penalty on some offsets, for a flip with the bits x in their variables.
func fillRises(table []int64, offsets []int32, sign int32) {
	table[0] = 0
	for i, offset := range offsets {
		ifZero := penalty(offset+sign) - penalty(offset)
		ifOne := penalty(offset-sign) - penalty(offset)
		for x := range 1 << i {
			table[x|1<<i] = table[x] + ifOne
			table[x] += ifZero
		}
	}
}

// RankOfFlip returns, as a rank, what the penalty gains by a flip of x, after PrepareFlips.
func (s *Steering) RankOfFlip(x uint32) int64 {
	half := len(s.offsets) / 2
	return s.rank(s.lowBits[x&(1<<half-1)] + s.highBits[x>>half])
}

package polar

import (
	"fmt"
	"math"
	"math/bits"
)

// MaxEnumerableM is the largest m at which a frame can be enumerated.
const MaxEnumerableM = 5

// An Enumeration is the working part of family.Enumeration. It holds each Λ' as a bitset,
// and goes through those in rising order.
type Enumeration struct {
	// Next is the next set to try. Zero stands for the first.
	Next uint64
	Done bool
}

// Check returns an error if an enumeration at m can never be at this place.
func (e *Enumeration) Check(m int) error {
	if e.Next == 0 || e.Done {
		return nil
	}

	q := 1 << m
	isLambda := bits.OnesCount64(e.Next) == lambdaSize(q) && bits.Len64(e.Next) <= q+1
	if !isLambda || e.Next&1 == 0 {
		return fmt.Errorf("an enumeration at m = %d is never at the set %#x; begin with a zero Enumeration", m, e.Next)
	}
	return nil
}

// Run tries up to steps sets, and returns how many it tried. It calls found for one
// member of each class with a nonlinearity above floor, and found returns the new floor.
func (e *Enumeration) Run(m, generator int, steps int64, floor int, found func([][]int, int) int) int64 {
	q := 1 << m
	coefficients := coefficientsOf(m, generator)
	highest := ceiling(m, generator)
	if e.Next == 0 {
		e.Next = 1<<lambdaSize(q) - 1
	}

	var tried int64
	for ; tried < steps && !e.Done; tried++ {
		set := e.Next
		halfPeak, beatsFloor := halfPeakBelow(coefficients, set, q*q/2-floor)
		if beatsFloor && leastOfClass(set, q+1) {
			floor = found([][]int{pointsOf(set)}, q*q/2-halfPeak)
		}

		e.Next = nextNecklace(set, q+1)
		e.Done = e.Next == 0 || floor >= highest
	}
	return tried
}

func enumerate(m, generator, floor int, found func([][]int, int) int) {
	new(Enumeration).Run(m, generator, math.MaxInt64, floor, found)
}

func pointsOf(set uint64) []int {
	var points []int
	for ; set != 0; set &= set - 1 {
		points = append(points, bits.TrailingZeros64(set))
	}
	return points
}

// A coefficient is −W/2 as a function of Λ': offset + 2·|Λ' ∩ plus|.
type coefficient struct {
	plus   uint64
	offset int
}

func coefficientsOf(m, generator int) []coefficient {
	q := 1 << m

	var all []coefficient
	for r, offset := range rowOffsets(m, generator) {
		masks := rowMasks(m, r, 1)
		for k := range q + 1 {
			c := coefficient{offset: offset - lambdaSize(q)}
			for z := range q + 1 {
				c.plus |= uint64(masks[k+z]&1) << z
			}
			all = append(all, c)
		}
	}
	return all
}

// halfPeakBelow returns max|W|/2 if it is below limit. A coefficient that fails moves
// halfway to the front, as it is likely to fail the next set too.
func halfPeakBelow(coefficients []coefficient, set uint64, limit int) (halfPeak int, ok bool) {
	for i, c := range coefficients {
		value := c.offset + 2*bits.OnesCount64(set&c.plus)
		halfPeak = max(halfPeak, value, -value)
		if halfPeak >= limit {
			coefficients[i], coefficients[i/2] = coefficients[i/2], c
			return 0, false
		}
	}
	return halfPeak, true
}

// leastOfClass reports whether no rotation or reflection of a set of size bits is smaller.
func leastOfClass(set uint64, size int) bool {
	reflected := bits.Reverse64(set) >> (64 - size)
	for _, image := range []uint64{set, reflected} {
		for range size {
			image = image>>1 | (image&1)<<(size-1)
			if image < set {
				return false
			}
		}
	}
	return true
}

// nextNecklace returns the next larger set of as many points that could be the
// least of its rotations, or zero. Such a set is odd, and its leading zeros are
// its longest run of zeros.
func nextNecklace(set uint64, size int) uint64 {
	for {
		set = nextOfSameWeight(set>>1)<<1 | 1
		leadingZeros := size - bits.Len64(set)
		if leadingZeros <= 0 {
			return 0
		}

		// What stays in longRuns is the lowest bits of the runs of zeros that are longer than the leading one.
		longRuns := ^set & (1<<bits.Len64(set) - 1)
		for range leadingZeros {
			longRuns &= longRuns >> 1
		}
		if longRuns == 0 {
			return set
		}

		// Every set that shares the bits from the highest long run on fails too. So go to the
		// last of them, in which the points below that run, but for bit 0, are packed against it.
		at := bits.Len64(longRuns) - 1
		movable := bits.OnesCount64(set&(1<<at-1)) - 1
		packed := (uint64(1)<<movable - 1) << (at - movable)
		set = set>>at<<at | packed | 1
	}
}

// nextOfSameWeight is Gosper's step to the next larger number with as many bits set.
func nextOfSameWeight(x uint64) uint64 {
	lowestBit := x & -x
	carried := x + lowestBit
	leftBehind := (x ^ carried) >> 2 >> bits.TrailingZeros64(x)
	return carried | leftBehind
}

package family

import (
	"errors"
	"math/bits"
)

// MaxEnumerableM is the largest m at which a polar frame can be enumerated.
// At m = 6 it has more than 10^16 classes.
const MaxEnumerableM = 5

// An Enumeration walks through the members of a polar frame, up to the symmetries
// that keep every criterion: rotating Λ' by ξ, and inverting it.
type Enumeration struct {
	// Next is the bitset of the next Λ' to try. Zero stands for the first.
	Next uint64 `json:"next"`
	// Done is set when none is left.
	Done bool `json:"done"`
}

// A coefficient is −W/2 as a function of Λ': offset + 2·|Λ' ∩ plus|.
type coefficient struct {
	plus   uint64
	offset int
}

// Run tries up to steps sets, and returns how many it tried. It calls found for one
// member of each class with a nonlinearity above floor; found returns the new floor.
func (e *Enumeration) Run(f *Frame, steps int64, floor int, found func(c Choice, nonlinearity int) int) (int64, error) {
	if f.spec.Family != Polar || f.spec.M > MaxEnumerableM {
		return 0, errors.New("only the polar family up to m = 5 can be enumerated")
	}
	q, coefficients := 1<<f.spec.M, coefficientsOf(f.spec)
	ceiling, _ := f.Ceiling()
	if e.Next == 0 {
		e.Next = 1<<(q/2+1) - 1
	}
	var tried int64
	for ; tried < steps && !e.Done; tried++ {
		set := e.Next
		if peak, ok := peakBelow(coefficients, set, q*q/2-floor); ok && leastOfClass(set, q+1) {
			floor = found(Choice{UnpackPoints(littleEndian(set))}, q*q/2-peak)
		}
		e.Next = nextNecklace(set, q+1)
		e.Done = e.Next == 0 || floor >= ceiling
	}
	return tried, nil
}

func littleEndian(set uint64) (data []byte) {
	for ; set != 0; set >>= 8 {
		data = append(data, byte(set))
	}
	return data
}

func coefficientsOf(s Spec) (all []coefficient) {
	q := 1 << s.M
	for r, offset := range rowOffsets(s.M, s.Generator) {
		masks := rowMasks(s.M, r, 1)
		for k := range q + 1 {
			c := coefficient{offset: offset - (q/2 + 1)}
			for z := range q + 1 {
				c.plus |= uint64(masks[k+z]&1) << z
			}
			all = append(all, c)
		}
	}
	return all
}

// peakBelow returns max|W|/2 if it is below limit. A coefficient that fails moves
// to the front, as it is likely to fail the next set too.
func peakBelow(coefficients []coefficient, set uint64, limit int) (peak int, ok bool) {
	for i, c := range coefficients {
		v := c.offset + 2*bits.OnesCount64(set&c.plus)
		if peak = max(peak, v, -v); peak >= limit {
			coefficients[i], coefficients[i/2] = coefficients[i/2], c
			return 0, false
		}
	}
	return peak, true
}

// leastOfClass reports whether no rotation or reflection of a set of size bits is smaller.
func leastOfClass(set uint64, size int) bool {
	for _, x := range []uint64{set, bits.Reverse64(set) >> (64 - size)} {
		for range size {
			if x = x>>1 | x&1<<(size-1); x < set {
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
		// Gosper's step, on the bits above the lowest.
		x := set >> 1
		carried := x + x&-x
		set = (carried|(x^carried)>>2>>bits.TrailingZeros64(x))<<1 | 1
		leading := size - bits.Len64(set)
		if leading <= 0 {
			return 0
		}
		runs := ^set & (1<<bits.Len64(set) - 1)
		for range leading {
			runs &= runs >> 1
		}
		if runs == 0 {
			return set
		}
		// Skip every set that shares the bits from the highest long run on.
		at := bits.Len64(runs) - 1
		below := bits.OnesCount64(set&(1<<at-1)) - 1
		set = set>>at<<at | (1<<below-1)<<(at-below) | 1
	}
}

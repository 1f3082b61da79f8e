package family

import (
	"math/bits"
	"slices"
)

// Landing looks for a 1-resilient member that is one swap away, and that has the other requirements which
// the evaluator follows. It returns one of the highest nonlinearity, among those that wanted accepts.
// The evaluator stays where it is.
//
// A search for resiliency is seldom at an admissible member, and often beside one. The SDK's Offer calls
// Landing, so a strategy need not. ok is always false unless resiliency is required.
func (e *Evaluator) Landing(wanted func(nonlinearity int) bool) (c Choice, nonlinearity int, ok bool) {
	if e.steering == nil || e.missing > 0 {
		return nil, 0, false
	}
	wrong, negative, isNear := e.steering.wrongOffsets()
	if !isNear {
		return nil, 0, false
	}

	// Each coefficient is a multiple of 4 now. The swap moves it by at most 4, and in a resilient member it is a
	// multiple of 8. So a peak that is a multiple of 8 stays. Any other falls by 4 if the swap lowers all the
	// coefficients that reach it, and otherwise rises by 4.
	now := e.Nonlinearity()
	peakMoves := e.currentPeak()%8 != 0
	if !peakMoves {
		return e.land(wrong, negative, now, false, wanted)
	}
	if c, nonlinearity, ok = e.land(wrong, negative, now+2, true, wanted); ok {
		return c, nonlinearity, true
	}
	return e.land(wrong, negative, now-2, false, wanted)
}

// wrongOffsets returns the variables whose offsets are not 0, and those whose offsets are negative.
// isNear is set if there are some, and one swap could mend them all.
func (s *steering) wrongOffsets() (wrong, negative uint32, isNear bool) {
	for i, offset := range s.offsets {
		switch offset {
		case 0:
		case 2:
			wrong |= 1 << i
		case -2:
			wrong |= 1 << i
			negative |= 1 << i
		default:
			return 0, 0, false
		}
	}
	return wrong, negative, wrong != 0
}

// land returns the member after the first swap that mends the offsets, and that lowers the peak if it must.
func (e *Evaluator) land(
	wrong, negative uint32, nonlinearity int, mustLower bool, wanted func(int) bool,
) (Choice, int, bool) {
	if !wanted(nonlinearity) {
		return nil, 0, false
	}

	var peaks []uint32
	for _, m := range e.mendingSwaps(wrong, negative) {
		if mustLower && peaks == nil {
			peaks = e.peaks()
		}
		if !e.lowersAll(m, peaks) || !e.passesAfter(m) {
			continue
		}

		c := e.Choice()
		points := c[m.Group]
		points[slices.Index(points, m.Out)] = m.In
		slices.Sort(points)
		return c, nonlinearity, true
	}
	return nil, 0, false
}

// mendingSwaps returns the swaps that make all offsets 0. The input that leaves must be one that
// has pushed each wrong offset the wrong way, and the one that enters differs from it in just those bits.
func (e *Evaluator) mendingSwaps(wrong, negative uint32) []Move {
	var swaps []Move
	for group := range e.groups {
		g := &e.groups[group]
		if g.orbit > 1 {
			continue
		}
		leavingBits := negative
		if g.effect < 0 {
			leavingBits = wrong &^ negative
		}

		for _, out := range g.order[:g.flipped] {
			x := g.inputs[out]
			if x&wrong != leavingBits {
				continue
			}
			in := e.pointOf(x ^ wrong)
			if g.isFree(in) && g.inputs[in] == x^wrong {
				swaps = append(swaps, Move{Group: group, Out: int(out), In: in})
			}
		}
	}
	return swaps
}

// pointOf returns the place of an input in its group's list. It returns 0 for an input of no group.
func (e *Evaluator) pointOf(x uint32) int {
	s := e.steering
	if s.pointOf == nil {
		s.pointOf = make([]int32, len(e.spectrum))
		for _, g := range e.groups {
			for place, input := range g.inputs {
				s.pointOf[input] = int32(place)
			}
		}
	}
	return int(s.pointOf[x])
}

// peaks returns the a at which |W(a)| is largest.
func (e *Evaluator) peaks() []uint32 {
	peak := e.currentPeak()

	var peaks []uint32
	for a, w := range e.spectrum {
		if w == peak || w == -peak {
			peaks = append(peaks, uint32(a))
		}
	}
	return peaks
}

// lowersAll reports whether a swap that mends the offsets lowers |W(a)| at each of the peaks. It moves
// every one of them, so both its flips have the same effect there, and a look at one is enough.
func (e *Evaluator) lowersAll(m Move, peaks []uint32) bool {
	g := e.group(m.Group)
	for _, a := range peaks {
		effect := g.effect
		if bits.OnesCount32(a&g.inputs[m.In])%2 == 1 {
			effect = -effect
		}
		if (effect > 0) == (e.spectrum[a] > 0) {
			return false
		}
	}
	return true
}

// passesAfter reports whether the member after a move would pass all the cheap tests.
func (e *Evaluator) passesAfter(m Move) bool {
	g := e.group(m.Group)
	for _, test := range e.tests {
		test.Remove(g.inputsOf(m.Out))
		shortfall := test.ShortfallWith(g.inputsOf(m.In))
		test.Add(g.inputsOf(m.Out))
		if shortfall > 0 {
			return false
		}
	}
	return true
}

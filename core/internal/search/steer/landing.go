package steer

import (
	"math/bits"
	"slices"

	"polarsearch/core/internal/search/position"
)

// A Test reports whether the member after a swap passes the cheap tests.
type Test func(g *position.Group, out, in int) bool

// Land returns a 1-resilient member that is one swap from the position, which must be a member itself.
// It is one of the highest nonlinearity among those that are wanted and pass. The position stays as it is.
func (s *Steering) Land(wanted func(nonlinearity int) bool, passes Test) (points [][]int, nonlinearity int, ok bool) {
	wrong, negative, isNear := s.wrongOffsets()
	if !isNear {
		return nil, 0, false
	}
	l := landing{Steering: s, wanted: wanted, passes: passes, wrong: wrong, negative: negative}

	// Each coefficient is a multiple of 4 now. The swap moves it by at most 4, and in a resilient member it is a
	// multiple of 8. So a peak that is a multiple of 8 stays. Any other falls by 4 if the swap lowers all the
	// coefficients that reach it, and otherwise rises by 4.
	peak := int(s.spectrum.Peak())
	now := (len(s.spectrum.Values) - peak) / 2
	if peakStays := peak%8 == 0; peakStays {
		return l.land(now, false)
	}
	if points, nonlinearity, ok = l.land(now+2, true); ok {
		return points, nonlinearity, true
	}
	return l.land(now-2, false)
}

// wrongOffsets returns the variables whose offsets are not 0, and those whose offsets are negative.
// isNear is set if there are some, and one swap could mend them all.
func (s *Steering) wrongOffsets() (wrong, negative uint32, isNear bool) {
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

// A landing is the search for a swap that mends the offsets.
type landing struct {
	*Steering
	wanted          func(nonlinearity int) bool
	passes          Test
	wrong, negative uint32
}

// A swap flips back the point out of a group, and flips the point in instead.
type swap struct {
	group   *position.Group
	out, in int
}

// land returns the member after the first swap that mends the offsets, and that lowers the peak if it must.
func (l landing) land(nonlinearity int, mustLower bool) ([][]int, int, bool) {
	if !l.wanted(nonlinearity) {
		return nil, 0, false
	}

	var peaks []uint32
	for _, m := range l.mendingSwaps() {
		if mustLower && peaks == nil {
			peaks = l.peaks()
		}
		if !l.lowersAll(m, peaks) || !l.passes(m.group, m.out, m.in) {
			continue
		}

		member := l.at.Points()
		points := member[m.group.Index]
		points[slices.Index(points, m.out)] = m.in
		slices.Sort(points)
		return member, nonlinearity, true
	}
	return nil, 0, false
}

// mendingSwaps returns the swaps that make all offsets 0. The input that leaves must be one that
// has pushed each wrong offset the wrong way, and the one that enters differs from it in just those bits.
func (l landing) mendingSwaps() []swap {
	var swaps []swap
	for index := range l.at.Groups {
		g := &l.at.Groups[index]
		if g.Orbit > 1 {
			continue
		}
		leavingBits := l.negative
		if g.Effect < 0 {
			leavingBits = l.wrong &^ l.negative
		}

		for _, out := range g.Flipped() {
			x := g.Inputs[out]
			if x&l.wrong != leavingBits {
				continue
			}
			group, in, ok := l.at.Frame.PointOf(x ^ l.wrong)
			if ok && group == index && g.IsFree(in) {
				swaps = append(swaps, swap{group: g, out: int(out), in: in})
			}
		}
	}
	return swaps
}

// peaks returns the a at which |W(a)| is largest.
func (l landing) peaks() []uint32 {
	peak := l.spectrum.Peak()

	var peaks []uint32
	for a, w := range l.spectrum.Values {
		if w == peak || w == -peak {
			peaks = append(peaks, uint32(a))
		}
	}
	return peaks
}

// lowersAll reports whether a swap that mends the offsets lowers |W(a)| at each of the peaks. It moves
// every one of them, so both its flips have the same effect there, and a look at one is enough.
func (l landing) lowersAll(m swap, peaks []uint32) bool {
	for _, a := range peaks {
		effect := m.group.Effect
		if bits.OnesCount32(a&m.group.Inputs[m.in])%2 == 1 {
			effect = -effect
		}
		if (effect > 0) == (l.spectrum.Values[a] > 0) {
			return false
		}
	}
	return true
}

package family

import (
	"math/bits"
	"math/rand/v2"
	"slices"
)

// maxGuardM is the largest m at which a guard costs less than the move that it tests.
// Past it the changed inputs are so many that a search does not drift to dependent sets.
const maxGuardM = 9

// A guard follows the rank of the threats on the changed inputs as they come and go.
//
// It keeps a basis of the threats in two parts. Each function of the first is 1 at one
// changed input, its pivot, and 0 at the other pivots. Those of the second, the
// kernel, vanish on all the changed inputs. An input that is no pivot is spare.
type guard struct {
	frame   *Frame
	threats *threats
	basis   [][]uint64 // each function as a sum of the threats' own; those with pivots first
	pivots  []uint32
	spare   []spareInput
	values  []uint64
}

type spareInput struct {
	x      uint32
	values []uint64
}

// newGuard returns nil for a frame that has no use for one.
func newGuard(f *Frame, c Choice) *guard {
	if f.threats == nil || f.spec.M > maxGuardM {
		return nil
	}
	g := &guard{frame: f, threats: f.threats()}
	words := (g.threats.dimension + 63) / 64
	g.values = make([]uint64, words)
	storage := make([]uint64, words*g.threats.dimension)
	for i := range g.threats.dimension {
		g.basis = append(g.basis, storage[i*words:][:words])
		g.basis[i][i/64] = 1 << (i % 64)
	}
	for group, points := range c {
		for _, p := range points {
			g.add(group, p)
		}
	}
	return g
}

func (g *guard) deficiency() int { return len(g.basis) - len(g.pivots) }

func dot(a, b []uint64) uint64 {
	var sum uint64
	for i, x := range a {
		sum ^= x & b[i]
	}
	return uint64(bits.OnesCount64(sum) & 1)
}

// pivot makes x a pivot, if some function of the kernel is 1 there.
func (g *guard) pivot(x uint32, values []uint64) bool {
	rank := len(g.pivots)
	i := slices.IndexFunc(g.basis[rank:], func(h []uint64) bool { return dot(h, values) == 1 })
	if i < 0 {
		return false
	}
	g.basis[rank], g.basis[rank+i] = g.basis[rank+i], g.basis[rank]
	for j, h := range g.basis {
		if j != rank && dot(h, values) == 1 {
			for k, word := range g.basis[rank] {
				h[k] ^= word
			}
		}
	}
	g.pivots = append(g.pivots, x)
	return true
}

func (g *guard) add(group, point int) {
	for _, x := range g.frame.inputs(group, point) {
		if g.threats.values(g.values, x); !g.pivot(x, g.values) {
			g.spare = append(g.spare, spareInput{x, slices.Clone(g.values)})
		}
	}
}

func (g *guard) remove(group, point int) {
	inputs := g.frame.inputs(group, point)
	for _, x := range inputs {
		if i, last := slices.Index(g.pivots, x), len(g.pivots)-1; i >= 0 {
			g.basis[i], g.basis[last] = g.basis[last], g.basis[i]
			g.pivots[i], g.pivots = g.pivots[last], g.pivots[:last]
		}
	}
	g.spare = slices.DeleteFunc(g.spare, func(s spareInput) bool { return slices.Contains(inputs, s.x) || g.pivot(s.x, s.values) })
}

// deficiencyWith returns what the deficiency would be if a point were added.
func (g *guard) deficiencyWith(group, point int) int {
	kernel := g.basis[len(g.pivots):]
	if len(kernel) == 0 {
		return 0
	}
	// A point has at most 12 inputs, so the values of one function on it fit a word.
	rows := make([]uint64, len(kernel))
	for j, x := range g.frame.inputs(group, point) {
		g.threats.values(g.values, x)
		for i, h := range kernel {
			rows[i] |= dot(h, g.values) << j
		}
	}
	var leading [MaxM + 1]uint64
	left := len(kernel)
	for _, row := range rows {
		for row != 0 && leading[bits.Len64(row)] != 0 {
			row ^= leading[bits.Len64(row)]
		}
		if row != 0 {
			leading[bits.Len64(row)], left = row, left-1
		}
	}
	return left
}

// repair swaps random points of c, which the guard follows, until they are independent or it gives up.
func (g *guard) repair(c Choice, rng *rand.Rand) {
	const tries = 400
	for try := 0; try < tries && g.deficiency() > 0; try++ {
		group := rng.IntN(len(c))
		out, in := &c[group][rng.IntN(len(c[group]))], rng.IntN(g.frame.groups[group].Size)
		before := g.deficiency()
		if g.remove(group, *out); !slices.Contains(c[group], in) && g.deficiencyWith(group, in) <= before {
			*out = in
		}
		g.add(group, *out)
	}
}

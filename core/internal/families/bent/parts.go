package bent

import (
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/algebra/spread"
	"polarsearch/core/internal/kernel/cube"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/setting"
)

// A part is a group in the making. Its points are orbits of inputs under the symmetry.
// An orbit is full if it has as many inputs as the symmetry's order, and else it is short.
type part struct {
	// side is the base's value on the part.
	side int
	// orbit is the number of inputs in each of its points.
	orbit int
	flips int
	// lines confines the part. If it is nil, the part has all such orbits that no other part has.
	lines spread.Orbit
}

// parts shares out the t changes: first those that set an input, then those that clear one,
// and last the short orbits.
func (b *base) parts(s frame.Spec) ([]part, error) {
	t := s.Int("t")
	toSet := (t + b.q/2) / 2
	toClear := (t - b.q/2) / 2

	short := b.shortParts(toSet)
	for _, p := range short {
		toSet -= p.orbit * p.flips
	}

	var parts []part
	for side, changes := range []int{toSet, toClear} {
		// The lines are shared between the sides, and the side that is set gets an odd one.
		lines := (s.Int("lines") + 1 - side) / 2
		full, ok := b.fullParts(side, changes, lines)
		if !ok {
			const cause = "half %d has no %d lines on one side that the symmetry keeps; use another number"
			return nil, setting.Errorf("lines", cause, s.Int("half"), lines)
		}
		parts = append(parts, full...)
	}
	parts = append(parts, short...)

	return slices.DeleteFunc(parts, func(p part) bool { return p.flips == 0 }), nil
}

// shortParts returns the short orbits to set, longest first. They make up what full
// orbits leave of the number to set.
func (b *base) shortParts(toSet int) []part {
	flipsBySize := make([]int, b.symmetry)
	left := toSet % b.symmetry
	for size := b.symmetry / 2; size >= 1; size-- {
		exists := b.symmetry%size == 0
		// The last one or two inputs are always fixed points.
		wanted := left > 2 || size == 1
		if exists && wanted {
			flipsBySize[size] = left / size
			left %= size
		}
	}

	// An even symmetry trades one full orbit for two of half the size, without which few sets have full rank.
	if b.symmetry%2 == 0 && toSet >= b.symmetry {
		flipsBySize[b.symmetry/2] += 2
	}

	var parts []part
	for size, flips := range slices.Backward(flipsBySize) {
		if flips > 0 {
			parts = append(parts, part{side: 0, orbit: size, flips: flips})
		}
	}
	return parts
}

// fullParts shares out one side's changes in full orbits. Each of the given number of lines takes as many
// as can be independent on it, and the rest lie anywhere else. It fails if the side has no such lines.
func (b *base) fullParts(side, changes, lines int) (parts []part, ok bool) {
	longestFirst := slices.Clone(b.sides[side])
	slices.SortStableFunc(longestFirst, func(x, y spread.Orbit) int { return len(y) - len(x) })
	chosen, _, ok := spread.Take(longestFirst, lines)
	if !ok {
		return nil, false
	}

	// On one line an obstruction is a function of m variables and of degree about m/2 − 1. Its
	// monomials, less the constant, bound how many changes there can add to the rank.
	independent := cube.BallSize(b.m, (b.m-2)/2) - 1
	evenShare := changes / max(lines, 1)
	flipsPerLine := min(independent, evenShare) / b.symmetry

	left := changes / b.symmetry
	for _, orbit := range chosen {
		flips := flipsPerLine * len(orbit)
		parts = append(parts, part{side: side, orbit: b.symmetry, flips: flips, lines: orbit})
		left -= flips
	}
	return append(parts, part{side: side, orbit: b.symmetry, flips: left}), true
}

// inputs lists the orbits of each part, in the order of their least inputs.
func (b *base) inputs(parts []part) [][]uint32 {
	owners := b.newOwners(parts)
	inputs := make([][]uint32, len(parts))

	for orbit := range b.spread.Symmetry().Orbits() {
		x := orbit[0]
		owner := owners.elsewhere[b.f.At(x)][len(orbit)]
		if len(orbit) == b.symmetry && owners.confined.At(x) == 1 {
			owner = owners.onLine[x]
		}
		if owner != noPart {
			inputs[owner] = append(inputs[owner], orbit...)
		}
	}
	return inputs
}

const noPart = -1

// owners says which part an orbit belongs to.
type owners struct {
	// onLine gives the part of each input on the lines of a part. confined is 1 at
	// those inputs, which is far quicker to ask than the map.
	onLine   map[uint32]int
	confined *boolfn.Func
	// elsewhere gives the part of any other orbit, by its side and its size.
	elsewhere [2][]int
}

func (b *base) newOwners(parts []part) *owners {
	o := &owners{onLine: map[uint32]int{}, confined: boolfn.New(2 * b.m)}
	for side := range o.elsewhere {
		o.elsewhere[side] = slices.Repeat([]int{noPart}, b.symmetry+1)
	}

	for i, p := range parts {
		if p.lines == nil {
			o.elsewhere[p.side][p.orbit] = i
		}
		for _, line := range p.lines {
			for _, x := range b.spread.Points(line) {
				o.confined.Flip(x)
				o.onLine[x] = i
			}
		}
	}
	return o
}

package family

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/cube"
)

// A bentBase is a partial-spread bent function: 1 on half the lines of a spread, less 0.
type bentBase struct {
	*spread
	symmetry int
	sides    [2][][]uint32 // the orbits of lines on which it is 0, and 1
	f        *boolfn.Func
}

func newBentBase(s Spec) (b *bentBase, err error) {
	b = &bentBase{symmetry: cmp.Or(s.Symmetry, 1), f: boolfn.New(2 * s.M)}
	if b.spread, err = newSpread(s.Spread, s.M, b.symmetry); err != nil {
		return nil, err
	}
	if b.sides, err = b.halve(s.Half); err != nil {
		return nil, err
	}
	for _, line := range slices.Concat(b.sides[1]...) {
		for _, x := range b.points(line)[1:] {
			b.f.Flip(x)
		}
	}
	return b, nil
}

// leastT returns the least valid t from the given one on. A balanced member sets q/2 more
// inputs than it clears, and it clears whole orbits.
func (b *bentBase) leastT(from int) int {
	step := 2 * b.symmetry
	return b.q/2 + (max(from-b.q/2, 0)+step-1)/step*step
}

// A part is a group in the making: orbits of one size, on one side.
type part struct {
	side, size, flips int
	lines             []uint32 // or nil for all the orbits that no other part has
}

// shortParts returns the short orbits to set. They make up what full orbits leave of q/2.
// An even symmetry also takes two of half the size, without which few sets are independent.
func (b *bentBase) shortParts(set int) (parts []part) {
	flips, left := make([]int, b.symmetry), set%b.symmetry
	for size := b.symmetry / 2; size >= 1; size-- {
		if b.symmetry%size == 0 && (left > 2 || size == 1) {
			flips[size], left = left/size, left%size
		}
	}
	if b.symmetry%2 == 0 && set >= b.symmetry {
		flips[b.symmetry/2] += 2
	}
	for size, count := range slices.Backward(flips) {
		if count > 0 {
			parts = append(parts, part{size: size, flips: count})
		}
	}
	return parts
}

// parts shares out the t changes. With lines, each chosen line takes as many as
// can be independent on it, and the rest lie anywhere else.
func (b *bentBase) parts(s Spec) ([]part, error) {
	counts := [2]int{(s.T + b.q/2) / 2, (s.T - b.q/2) / 2}
	short := b.shortParts(counts[0])
	for _, p := range short {
		counts[0] -= p.size * p.flips
	}
	var parts []part
	for side, count := range counts {
		lines, orbits := (s.Lines+1-side)/2, slices.Clone(b.sides[side])
		slices.SortStableFunc(orbits, func(x, y []uint32) int { return len(y) - len(x) })
		chosen, _, ok := takeLines(orbits, lines)
		if !ok {
			return nil, &SpecError{"lines", fmt.Sprintf("half %d has no %d lines on one side that the symmetry keeps; use another number", s.Half, lines)}
		}
		each, left := min(cube.BallSize(b.m, (b.m-2)/2)-1, count/max(lines, 1))/b.symmetry, count/b.symmetry
		for _, orbit := range chosen {
			parts, left = append(parts, part{side, b.symmetry, each * len(orbit), orbit}), left-each*len(orbit)
		}
		parts = append(parts, part{side: side, size: b.symmetry, flips: left})
	}
	return slices.DeleteFunc(append(parts, short...), func(p part) bool { return p.flips == 0 }), nil
}

// inputs lists the orbits of each part, by their least inputs.
func (b *bentBase) inputs(parts []part) [][]uint32 {
	inputs, onLine := make([][]uint32, len(parts)), map[uint32]int{}
	var elsewhere [2][MaxM + 1]int // parts count from 1 here
	taken := boolfn.New(2 * b.m)
	for i, p := range parts {
		if p.lines == nil {
			elsewhere[p.side][p.size] = i + 1
		}
		for _, line := range p.lines {
			for _, x := range b.points(line)[1:] {
				taken.Flip(x)
				onLine[x] = i + 1
			}
		}
	}
	var orbit []uint32
	for x := range uint32(b.q * b.q) {
		orbit = append(orbit[:0], x)
		y := b.mapPoint(x)
		for ; y > x; y = b.mapPoint(y) {
			orbit = append(orbit, y)
		}
		if y < x {
			continue
		}
		i := elsewhere[b.f.At(x)][len(orbit)]
		if len(orbit) == b.symmetry && taken.At(x) == 1 {
			i = onLine[x]
		}
		if i > 0 {
			inputs[i-1] = append(inputs[i-1], orbit...)
		}
	}
	return inputs
}

// maxThreatM is the largest m at which a member's points are tested for independence.
const maxThreatM = 10

// newBent returns a frame whose members differ from a bent function at t inputs.
func newBent(s Spec) (*Frame, error) {
	b, err := newBentBase(s)
	if err != nil {
		return nil, err
	}
	if most := b.q * b.q / 2; s.T > most || s.T != b.leastT(s.T) {
		return nil, &SpecError{"t", fmt.Sprintf("%d cannot balance the function; use %d plus a multiple of %d, up to %d", s.T, b.q/2, 2*b.symmetry, most)}
	}
	if s.Lines < 0 || s.Lines >= b.q {
		return nil, outOfRange("lines", s.Lines, 0, b.q-1)
	}
	parts, err := b.parts(s)
	if err != nil {
		return nil, err
	}
	l := &layout{base: b.f, inputs: b.inputs(parts)}
	f := &Frame{spec: s, steepness: usualSteepness[s.M], layout: func() *layout { return l }}
	for i, p := range parts {
		if f.groups = append(f.groups, Group{len(l.inputs[i]) / p.size, p.flips, p.size}); f.groups[i].Size < p.flips {
			return nil, &SpecError{"half", fmt.Sprintf("%d leaves too few orbits of size %d to change; use another half, t or symmetry", s.Half, p.size)}
		}
	}
	if s.M <= maxThreatM {
		f.threats = sync.OnceValue(func() *threats {
			t, _ := findThreats(context.Background(), b.f) // only a context or a limit can make it fail
			return t
		})
	}
	return f, nil
}

// usualHalves is how many halves a Space takes by default, by m.
var usualHalves = [MaxM + 1]int{2: 4, 16, 32, 32, 32, 32, 8, 4, 2, 1, 1}

// bentFrames goes through the halves in turn. Unless they are listed, it passes over those
// that give no frame, or none in which the points can be independent.
func (s Space) bentFrames(ctx context.Context, progress func(float64)) (specs []Spec, err error) {
	keep := min(cmp.Or(s.Keep, usualHalves[s.M]), MaxFrames+1)
	halves := s.Half.List
	if halves == nil {
		halves = spaced(1, 20*keep, 20*keep)
	}
	kept := 0
	wanted := min(keep, len(halves))
	if s.Half.List != nil {
		wanted = len(halves)
	}
	for _, half := range halves {
		if s.Half.List == nil && kept == keep || len(specs) > MaxFrames {
			break
		}
		var frames []Spec
		frames, err = s.framesOfHalf(ctx, half)
		if bad, _ := errors.AsType[*SpecError](err); err != nil && (s.Half.List != nil || bad == nil || bad.Key != "half" && bad.Key != "lines") {
			return nil, err
		}
		specs, kept = append(specs, frames...), kept+min(len(frames), 1)
		progress(float64(kept) / float64(wanted))
	}
	if specs == nil {
		return nil, err
	}
	return specs, nil
}

func (s Space) framesOfHalf(ctx context.Context, half int) (specs []Spec, err error) {
	spec := Spec{Family: Bent, M: s.M, Spread: cmp.Or(s.Spread, usualSpread(s.M)), Half: half, Lines: s.Lines}
	if s.Symmetry > 1 {
		spec.Symmetry = s.Symmetry
	}
	b, err := newBentBase(spec)
	if err != nil {
		return nil, err
	}
	values := s.T.List
	if values == nil {
		t, err := findThreats(ctx, b.f)
		if err != nil {
			return nil, err
		}
		least, step := b.leastT(t.dimension), 2*b.symmetry
		values = s.T.or([]int{least}, []int{least, least + step, least + 2*step})
		values = slices.DeleteFunc(values, func(t int) bool { return t > max(least, b.q*b.q/2) })
	}
	for _, spec.T = range values {
		f, err := newBent(spec)
		if err != nil {
			return nil, err
		}
		if s.Half.List == nil && s.T.List == nil && f.spec.M <= maxGuardM && !f.independent(f.Start(rand.New(rand.NewPCG(1, 1)))) {
			continue
		}
		specs = append(specs, spec)
	}
	if specs == nil {
		err = &SpecError{"half", "none was found in which the changed points can be independent; give a larger t, or fewer lines"}
	}
	return specs, cmp.Or(err, ctx.Err())
}

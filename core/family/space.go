package family

import (
	"cmp"
	"context"
	"fmt"
	"slices"
)

// MaxFrames is the most frames that a Space gives.
const MaxFrames = 1024

// Values are the settings that a Space allows for one parameter of a frame.
// The zero Values stand for the parameter's default.
type Values struct {
	List []int
	// Free allows every setting that can make a difference.
	Free bool
}

// or returns the listed values, or else all if they are free, or else the usual ones.
func (v Values) or(usual, all []int) []int {
	switch {
	case v.List != nil:
		return v.List
	case v.Free:
		return all
	}
	return usual
}

// A Space is a family, with the settings that its frames may take. Zero fields
// stand for the defaults, which docs/configuration.md lists.
type Space struct {
	Family string
	M      int

	Generator, Shift, Gap, F0, Half, T Values

	Subgroup, Spread string
	Symmetry, Lines  int
	// Keep is how many generators of band, or halves of bent, to take when they are free.
	Keep int
	// Sample is how many primitive elements band ranks.
	Sample int
}

// Frames lists the frames of the space, the most promising first. The error of a
// bad setting is a *SpecError.
func (s Space) Frames(ctx context.Context) ([]Spec, error) {
	list, err := s.List(ctx, nil)
	if err != nil {
		return nil, err
	}
	return list.Specs(), nil
}

// List returns the same frames as Frames, in a list that is prepared. That can take minutes,
// so progress, unless it is nil, is called often with the share done.
func (s Space) List(ctx context.Context, progress func(done float64)) (*List, error) {
	if progress == nil {
		progress = func(float64) {}
	}
	// Most of the work is in choosing the frames, and the rest in building each.
	const choosing = 0.75
	chosen := func(done float64) { progress(choosing * done) }
	if s.M < MinM || s.M > MaxM {
		return nil, outOfRange("m", s.M, MinM, MaxM)
	}
	if err := s.check(); err != nil {
		return nil, err
	}
	specs, err := []Spec{{Family: s.Family, M: s.M}}, error(nil)
	switch s.Family {
	case Polar:
		specs = s.polarFrames(specs)
	case Band:
		specs, err = s.bandFrames(ctx, specs, chosen)
	case Bent:
		specs, err = s.bentFrames(ctx, chosen)
	}
	if err != nil {
		return nil, err
	}
	if len(specs) > MaxFrames {
		return nil, &SpecError{"name", fmt.Sprintf("these settings give over %d frames, which is the limit; list fewer values", MaxFrames)}
	}
	list := NewList(specs)
	if err := list.Prepare(ctx, func(done float64) { progress(choosing + (1-choosing)*done) }); err != nil {
		return nil, err
	}
	return list, nil
}

// check refuses the settings that would leave a family no frame.
func (s Space) check() error {
	lists := map[string]Values{"generator": s.Generator, "shift": s.Shift, "gap": s.Gap, "f0": s.F0, "half": s.Half, "t": s.T}
	for _, key := range []string{"generator", "shift", "gap", "f0", "half", "t"} {
		if list := lists[key].List; list != nil && len(list) == 0 {
			return &SpecError{key, "the list is empty; list a value, or leave it nil for the default"}
		}
	}
	if s.Keep < 0 {
		return outOfRange("keep", s.Keep, 1, MaxFrames)
	}
	if s.Sample < 0 {
		return outOfRange("sample", s.Sample, 1, 1<<24)
	}
	return nil
}

// vary returns each spec with each of the values set, but stops once past MaxFrames.
func vary(specs []Spec, values []int, set func(*Spec, int)) (varied []Spec) {
	for _, spec := range specs {
		for _, v := range values {
			if set(&spec, v); len(varied) <= MaxFrames {
				varied = append(varied, spec)
			}
		}
	}
	return varied
}

// spaced returns at most count integers, evenly spaced from least to most.
func spaced(least, most, count int) []int {
	values := make([]int, min(most-least+1, max(count, 1)))
	for i := range values {
		values[i] = least + i*(most-least+1)/len(values)
	}
	return values
}

// PolarGenerators returns one d from each class of the generators β^d of GF(q)*.
// The frames of d and 2d are equivalent.
func PolarGenerators(m int) []int { return classes(m, false) }

func (s Space) polarFrames(specs []Spec) []Spec {
	all := PolarGenerators(s.M)
	specs = vary(specs, s.Generator.or(all, all), func(f *Spec, d int) { f.Generator = d })
	shifts := spaced(0, 1<<s.M-2, MaxFrames/len(specs))
	return vary(specs, s.Shift.or([]int{0}, shifts), func(f *Spec, shift int) { f.Shift = shift })
}

func (s Space) bandFrames(ctx context.Context, specs []Spec, progress func(float64)) ([]Spec, error) {
	const usualKeep = 4
	specs[0].Subgroup = cmp.Or(s.Subgroup, SubgroupTrivial)
	c, err := newCycle(s.M, specs[0].Subgroup, 0)
	if err != nil {
		return nil, err
	}
	generators := slices.Clone(s.Generator.List)
	if generators == nil {
		keep := cmp.Or(s.Keep, usualKeep)
		var best []ranked
		if c.h > 1 {
			best = rankOnU(s.M)
		} else if best, _, err = rankPrimitive(ctx, 2*s.M, keep, cmp.Or(s.Sample, defaultSample(2*s.M)), progress); err != nil {
			return nil, err
		}
		for _, r := range best[:min(keep, len(best))] {
			generators = append(generators, r.generator)
		}
	}
	specs = vary(specs, generators, func(f *Spec, d int) { f.Generator = d })
	specs = vary(specs, s.F0.or([]int{1}, []int{1, 0}), func(f *Spec, f0 int) { f.F0 = f0 })
	least, most := c.gaps()
	gaps := s.Gap.or([]int{(least + most) / 2}, spaced(least, most, min(16, MaxFrames/len(specs))))
	return vary(specs, gaps, func(f *Spec, gap int) { f.Gap = gap }), nil
}

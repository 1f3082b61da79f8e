package improve

import (
	"context"
	"maps"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
	"polarsearch/core/immunity"
	"polarsearch/host/internal/run/config"
)

// A good function plus a linear one has the same nonlinearity, but is mostly not good. This file finds the way back.
//
// Adding a·x keeps the degree, and the obstructions to FAA at each e but the last. It decides balance and resiliency,
// which the spectrum shows, and the annihilators, which also settle the last e. So only the immunity must be tried.

// mostSlowTries bounds the a that are tried at the sizes where a rank is slow. At odd n about
// 29% of them pass, and at even n nearly all, so the chance that so many fail by accident is 2 in 100,000.
const mostSlowTries = 32

// chooseLinear returns the frames of a linear part that makes the function good, and notes that there is one.
// Failing that it returns the given frames, which are those of the space.
func (p *Plan) chooseLinear(
	ctx context.Context, space family.Space, frames *family.List, o immunity.Options,
) (*family.List, error) {
	mayBe, err := p.mayBeGood(ctx, frames, o)
	if err != nil || !mayBe {
		return frames, err
	}

	candidates := balancing(p.Func, p.Require.Resiliency() > 0)
	tried := candidates
	if p.Func.N() > config.FullCheckN {
		tried = candidates[:min(len(candidates), mostSlowTries)]
	}

	for i, a := range tried {
		o.Progress("trying linear functions", float64(i)/float64(len(tried)))
		p.isGood, err = hasOptimalImmunity(ctx, frames, a, o)
		if err != nil {
			return nil, err
		}
		if p.isGood {
			space.Linear = family.Values{List: []int{a}}
			space.Known = frames.Tables()
			return listFrames(ctx, space, o)
		}
	}
	p.untried = len(candidates) - len(tried)
	return frames, nil
}

// breakSymmetry returns the frames of another linear part, if the annihilators of the given ones are many and that has far fewer.
//
// The linear functions nearest to balance often keep a symmetry of the function, under which it has hundreds of annihilators.
// One whose coefficient is shared by many others does not keep it, and then a few changes for balance take their place.
func (p *Plan) breakSymmetry(
	ctx context.Context, space family.Space, frames *family.List, o immunity.Options,
) (*family.List, error) {
	first := fewestChanges(frames.Specs())
	leastT, err := frames.LeastT(ctx, first, p.Require, o)
	if err != nil {
		return nil, err
	}
	obstructions, err := frames.Obstructions(ctx, first, p.Require, o)
	if err != nil {
		return nil, err
	}

	// No linear part lessens the other obstructions.
	lasting := slices.DeleteFunc(obstructions, func(space family.Obstruction) bool { return space.Annihilates != "" })
	a, toBalance, ok := commonCoefficient(p.Func)
	mayHalve := 2*max(toBalance, largestDimension(lasting), p.Func.N()) < leastT
	if !ok || !mayHalve || p.Require.Resiliency() > 0 {
		return frames, nil
	}

	space.Linear = family.Values{List: []int{a}}
	space.Known = frames.Tables()
	other, err := listFrames(ctx, space, o)
	if err != nil {
		return nil, err
	}
	otherT, err := other.LeastT(ctx, 0, p.Require, o)
	if otherT < leastT {
		return other, err
	}
	return frames, err
}

// commonCoefficient returns the greatest a with the least |W(a)| that at least 2n have, and the changes that balance f + a·x.
func commonCoefficient(f *boolfn.Func) (a, changes int, ok bool) {
	counts := map[int]int{}
	last := map[int]int{}
	for a, w := range f.Walsh() {
		magnitude := int(max(w, -w))
		counts[magnitude]++
		last[magnitude] = a
	}

	for _, magnitude := range slices.Sorted(maps.Keys(counts)) {
		if counts[magnitude] >= 2*f.N() {
			return last[magnitude], magnitude / 2, true
		}
	}
	return 0, 0, false
}

// mayBeGood reports whether the function has all that no linear part changes.
func (p *Plan) mayBeGood(ctx context.Context, frames *family.List, o immunity.Options) (bool, error) {
	if *p.Report.Degree != p.highestDegree() {
		return false, nil
	}
	obstructions, err := frames.Obstructions(ctx, 0, p.Require, o)
	stays := func(space family.Obstruction) bool { return space.Annihilates == "" }
	return !slices.ContainsFunc(obstructions, stays), err
}

// balancing lists the a for which f + a·x is balanced, and 1-resilient if that is asked for, from the least.
func balancing(f *boolfn.Func, resilient bool) []int {
	spectrum := f.Walsh()
	hasZerosBeside := func(a int) bool {
		for i := range f.N() {
			if spectrum[a^1<<i] != 0 {
				return false
			}
		}
		return true
	}

	var found []int
	for a, w := range spectrum {
		if w == 0 && (!resilient || hasZerosBeside(a)) {
			found = append(found, a)
		}
	}
	return found
}

// hasOptimalImmunity reports whether the base of the frames has it, once a·x is added. That must balance it.
func hasOptimalImmunity(ctx context.Context, frames *family.List, a int, o immunity.Options) (bool, error) {
	spec := frames.Specs()[0]
	spec.Linear = a
	spec.T = 0
	unchanged := frames.Tables().NewList([]family.Spec{spec})

	// The annihilators of the frames' own linear parts are known already, and the search needs those of the one that passes.
	o.Progress = nil
	annihilators, err := unchanged.Obstructions(ctx, 0, family.Requirements{OAI: true}, o)
	return len(annihilators) == 0, err
}

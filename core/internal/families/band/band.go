// Package band is the family that fixes only what the coset certificate needs.
//
// A generator orders the cosets of a subgroup of GF(2^n)* in a cycle. One run of cosets in the
// support and one outside it prove optimal algebraic immunity, and every other point is free.
//
// At odd n those two runs fill the cycle, and leave only Carlet and Feng's function. So there the runs
// are those of an immunity that is one lower, and a frame has no certificate.
package band

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"polarsearch/core/internal/algebra/carletfeng"
	"polarsearch/core/internal/algebra/cyclic"
	"polarsearch/core/internal/families/polar"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/setting"
)

// Name is the family's name.
const Name = "band"

// The subgroups' names.
const (
	SubgroupU       = "U"
	SubgroupTrivial = "trivial"
)

const (
	usualKeep = 4
	// freeGaps is the most gaps that "free" takes.
	freeGaps = 16
)

// Family is the family's entry in the list.
var Family = frame.Family{
	Name:      Name,
	Keys:      keys,
	Frames:    frames,
	NewFrame:  newFrame,
	Words:     words,
	Remedy:    remedy,
	Resilient: true,
	Traits:    func(frame.Spec) frame.Traits { return frame.SingleInputs },
	MayOffer:  frame.SingleInputs,
}

func remedy(s frame.Space) string {
	if s.Word("subgroup") == SubgroupU {
		return "leave out subgroup, since the trivial one frees far more inputs, or use the family invariant with descent"
	}
	return "use a family that frees more inputs, such as invariant with descent"
}

func keys(int) []setting.Key {
	return []setting.Key{
		{
			Name: "subgroup", Kind: setting.Word,
			Words: []string{SubgroupTrivial, SubgroupU}, DefaultWord: SubgroupTrivial,
			Help: "the subgroup whose cosets make the cycle; by default the trivial one",
		},
		{
			Name: "generator", Kind: setting.Integers,
			Help: "the d for which α^d, or on U β^d, orders the cosets; by default free",
		},
		{
			Name: "gap", Kind: setting.Integers,
			Help: "the cosets from the run of ones to the run of zeros; by default the middle one",
		},
		{
			Name: "f0", Kind: setting.Integers,
			Help: "f(0); by default 1",
		},
		{
			Name: "keep", Kind: setting.Integer, Least: 1, Most: frame.FewFrames, IdleWith: "generator",
			Help: "how many of the best generators to take when they are free; by default 4",
		},
		{
			Name: "sample", Kind: setting.Integer, Least: 1, Most: 1 << 24, IdleWith: "generator",
			Help: "how many classes of primitive elements to rank; by default all, up to n = 20",
		},
	}
}

func words(s frame.Spec) string {
	return fmt.Sprintf("subgroup %s, generator %d", s.Word("subgroup"), s.Int("generator"))
}

func frames(ctx context.Context, s frame.Space, progress func(done float64)) ([]frame.Spec, error) {
	subgroup := cmp.Or(s.Word("subgroup"), SubgroupTrivial)
	c, err := newCycle(s.N, subgroup, 0)
	if err != nil {
		return nil, err
	}

	generators := s.Values("generator").List
	if generators == nil {
		generators, err = bestGenerators(ctx, s, subgroup, progress)
		if err != nil {
			return nil, err
		}
	}

	specs := []frame.Spec{{N: s.N, Map: setting.Map{"subgroup": subgroup}}}
	specs = frame.Vary(specs, "generator", generators)
	specs = frame.Vary(specs, "f0", s.Values("f0").Or([]int{1}, []int{1, 0}))

	least, most := c.gaps()
	middle := []int{(least + most) / 2}
	asManyAsFit := frame.Spaced(least, most, min(freeGaps, frame.FewFrames/len(specs)))
	return frame.Vary(specs, "gap", s.Values("gap").Or(middle, asManyAsFit)), nil
}

// bestGenerators returns those whose half-cycle functions have the lowest peaks, since searches start there.
func bestGenerators(ctx context.Context, s frame.Space, subgroup string, progress func(float64)) ([]int, error) {
	keep := cmp.Or(s.Int("keep"), usualKeep)
	if subgroup == SubgroupU {
		ranking := rankOnU(s.M())
		return generatorsOf(ranking[:min(keep, len(ranking))]), nil
	}

	sample := cmp.Or(s.Int("sample"), carletfeng.DefaultSample(s.N))
	best, _, err := carletfeng.Rank(ctx, s.N, keep, sample, progress)
	if err != nil {
		return nil, err
	}
	return generatorsOf(best), nil
}

// rankOnU ranks the generators of GF(q)*. On U the half-cycle function is a member of
// polar, read backwards, so the largest sum of a row of its spectrum stands for its peak.
func rankOnU(m int) []carletfeng.Ranked {
	// The cycle of −d is that of d backwards, so it has the same peak.
	var ranking []carletfeng.Ranked
	for _, d := range cyclic.ClassesUpToSign(m) {
		ranking = append(ranking, carletfeng.Ranked{Generator: d, Peak: polar.LargestRowSum(m, d)})
	}
	slices.SortFunc(ranking, carletfeng.ByPeak)
	return ranking
}

func generatorsOf(ranking []carletfeng.Ranked) []int {
	generators := make([]int, len(ranking))
	for i, r := range ranking {
		generators[i] = r.Generator
	}
	return generators
}

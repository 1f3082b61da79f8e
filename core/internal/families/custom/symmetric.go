package custom

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/guard"
	"polarsearch/core/internal/search/setting"
)

// symmetricFrames names the frames of a space with a symmetry: for each t, one for each number of inputs to set.
func symmetricFrames(
	ctx context.Context, s frame.Space, common frame.Spec, b *base, progress func(done float64),
) ([]frame.Spec, error) {
	linear := s.Values("linear")
	if linear.Free || slices.ContainsFunc(linear.List, func(a int) bool { return a != 0 }) {
		return nil, errLinearWithSymmetry
	}
	o, err := newOrbits(b, s.Int("symmetry"))
	if err != nil {
		return nil, err
	}
	common = common.With("symmetry", o.order)

	// What is wrong with any base is said before the obstructions are worked out, which can take minutes.
	listed := s.Values("t").List
	if listed == nil && s.Values("set").List != nil {
		return nil, setting.Errorf("set", "it counts a part of the t changes, so give t too, or leave it out")
	}
	var lists [][]frame.Spec
	for _, t := range listed {
		specs, err := o.framesOfT(common, t, s.Values("set"))
		if err != nil {
			return nil, err
		}
		lists = append(lists, specs)
	}

	least, err := o.survey(ctx, s, progress)
	if err != nil {
		return nil, err
	}
	if listed == nil {
		return o.usualFrames(ctx, s, common, least)
	}
	if t := slices.Min(listed); t < least.t {
		return nil, least.refuse(t)
	}
	return inTurns(lists), nil
}

// survey is that of the base, for members whose linear part is not known yet.
func (o *orbits) survey(ctx context.Context, s frame.Space, progress func(done float64)) (need, error) {
	s.Kinds = balanceLast.Keeps(s.Kinds)
	spaces, err := o.obstructions(ctx, s, progress)
	if err != nil {
		return need{}, err
	}
	if err := o.checkReach(ctx, s.Kinds, spaces); err != nil {
		return need{}, err
	}
	progress(1)

	t, neediest := balanceLast.LeastChanges(o.f, s.Kinds, spaces)
	if neediest < 0 {
		return need{t: t, reason: "the base is that far from balance with any linear function"}, nil
	}
	return need{t: t, reason: "the base has " + describe(s.Kinds[neediest], spaces[neediest].Dimension())}, nil
}

// framesOfT names the frames of one t.
func (o *orbits) framesOfT(common frame.Spec, t int, given setting.Values) ([]frame.Spec, error) {
	if err := o.checkT(t); err != nil {
		return nil, err
	}
	sets := given.Or(o.usualSets(t), o.evenSets(t))
	if sets == nil {
		const cause = "no whole orbits make up %d changes; where the base is 0 it has %s, and where it is 1, %s"
		return nil, setting.Errorf("t", cause, t, o.stockWords(0), o.stockWords(1))
	}

	specs := frame.Vary([]frame.Spec{common.With("t", t)}, "set", sets)
	for i := range specs {
		f, err := o.frame(t, specs[i].Int("set"))
		if err != nil {
			return nil, err
		}
		specs[i].Groups = f.Groups
	}
	return specs, nil
}

// usualFrames chooses t. From each mark on it takes the first that is not taken yet, and that has frames
// whose changes can have full rank. Whether they can depends on their short orbits, so it must be tried.
func (o *orbits) usualFrames(ctx context.Context, s frame.Space, common frame.Spec, least need) ([]frame.Spec, error) {
	var lists [][]frame.Spec
	t := 0
	for _, mark := range o.marksOfT(least.t, s) {
		t = max(t, mark)

		// Two more full orbits bring the same remainders round again, with the same parity.
		end := t + 2*o.order
		var specs []frame.Spec
		for len(specs) == 0 && t < end {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			// An error says only that this t has no frames.
			specs, _ = o.framesOfT(common, t, s.Values("set"))
			specs = slices.DeleteFunc(specs, func(spec frame.Spec) bool { return !o.reachesFullRank(spec, s.Kinds) })
			t++
		}
		if len(specs) > 0 {
			lists = append(lists, specs)
		}
	}

	if lists == nil {
		const cause = "it must be %d or more, as %s, and none was found with which whole orbits can do; " +
			"give a larger t, free more inputs, or use a smaller symmetry"
		return nil, setting.Errorf("t", cause, least.t, least.reason)
	}
	return inTurns(everyOtherFirst(lists)), nil
}

// reachesFullRank tries one start. Its seed is fixed, since the frames must depend on the config alone.
func (o *orbits) reachesFullRank(spec frame.Spec, kinds []guard.Kind) bool {
	f, err := o.frame(spec.Int("t"), spec.Int("set"))
	if err != nil {
		return false
	}

	spaces := f.Spaces(kinds)
	start := f.Independent(rand.New(rand.NewPCG(1, 1)), spaces)
	return guard.NewSet(spaces, f.Changed(start)).Shortfall() == 0
}

// evenSets returns the numbers of inputs that t changes can set, of those that divide the changes about evenly.
// Such frames have the most members. Those with the fewest inputs in short orbits come first,
// and of them the most even.
func (o *orbits) evenSets(t int) []int {
	// One side may have too few free inputs for half of the changes.
	middle := min(max(t/2, t-o.ones), o.zeros)

	var sets []int
	short := map[int]int{}
	for set := max(middle-o.order, 0); set <= min(middle+o.order, t); set++ {
		if sides, ok := o.shares(t, set); ok {
			sets = append(sets, set)
			short[set] = t - o.order*(sides[0][o.order]+sides[1][o.order])
		}
	}

	unevenness := func(set int) int { return max(set-middle, middle-set) }
	slices.SortStableFunc(sets, func(a, b int) int {
		return cmp.Or(short[a]-short[b], unevenness(a)-unevenness(b))
	})
	return sets
}

// usualSets returns the first few of evenSets, and the number that balances the base if whole orbits allow it.
// That one gives every member a zero, which a base with no small coefficient has no other way to get.
func (o *orbits) usualSets(t int) []int {
	const few = 2
	sets := o.evenSets(t)
	sets = sets[:min(len(sets), few)]

	balancing := o.toSet(t)
	if _, ok := o.shares(t, balancing); ok && !slices.Contains(sets, balancing) {
		sets = append(sets, balancing)
	}
	return sets
}

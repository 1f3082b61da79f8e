package custom

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/setting"
)

// frames names one frame for each linear function and each t. The frames of the
// linear functions take turns, so that the first few frames differ in both.
func frames(ctx context.Context, s frame.Space, progress func(done float64)) ([]frame.Spec, error) {
	if order := s.Int("symmetry"); s.Resilient && order > 1 {
		return nil, frame.CannotSteer(order)
	}

	common := frame.Spec{N: s.N, Map: s.Only("base", "free"), Tables: s.Tables}
	plain, err := newBase(common)
	if err != nil {
		return nil, err
	}

	if s.Int("symmetry") > 1 {
		return symmetricFrames(ctx, s, common, plain, progress)
	}
	if set := s.Values("set"); set.Free || set.List != nil {
		return nil, errSetWithoutSymmetry
	}

	linears := s.Values("linear").Or([]int{0}, nil)
	ourChoice := linears == nil
	if ourChoice {
		linears = nearestToBalance(plain, s.Resilient)
	}
	linears = linears[:min(len(linears), frame.MaxFrames+1)]

	var lists [][]frame.Spec
	var firstFault error
	for i, a := range linears {
		share := func(done float64) { progress((float64(i) + done) / float64(len(linears))) }
		specs, err := framesOfLinear(ctx, s, common.With("linear", a), share)
		if ourChoice && anotherLinearMayDo(err) {
			firstFault = cmp.Or(firstFault, err)
			continue
		}
		if err != nil {
			return nil, err
		}
		lists = append(lists, specs)
	}

	if lists == nil {
		return nil, firstFault
	}

	specs := inTurns(lists)
	if specs[0].Int("t") == 0 {
		return nil, setting.Errorf("t", "0 changes nothing, and leaves nothing to search; list a larger value too")
	}
	return specs, nil
}

func anotherLinearMayDo(err error) bool {
	bad, ok := errors.AsType[*setting.Error](err)
	return ok && (bad.Key == "t" || bad.Key == "free")
}

// inTurns merges lists of frames. It takes one frame from each list in turn, and each time from one
// place further on. The frames with t = 0 have nothing to search, and go last.
func inTurns(lists [][]frame.Spec) []frame.Spec {
	longest := 0
	for _, list := range lists {
		longest = max(longest, len(list))
	}

	var specs, unchanged []frame.Spec
	for shift := range len(lists) {
		for place := range longest {
			list := lists[(place+shift)%len(lists)]
			switch {
			case place >= len(list):
			case list[place].Int("t") == 0:
				unchanged = append(unchanged, list[place])
			default:
				specs = append(specs, list[place])
			}
		}
	}
	return append(specs, unchanged...)
}

// nearestToBalance returns a few a for which |W(a)| is least, and of equals the smallest. For resiliency
// the coefficients beside a count too, since adding a·x moves them to the unit vectors.
func nearestToBalance(b *base, resilient bool) []int {
	// Each has annihilators of its own to work out, which takes long at large n.
	count := 4
	if b.f.N() > 16 {
		count = 1
	}

	spectrum := b.f.Walsh()
	square := func(a int) int64 { return int64(spectrum[a]) * int64(spectrum[a]) }
	distance := func(a int) int64 {
		sum := square(a)
		if resilient {
			for i := range b.f.N() {
				sum += square(a ^ 1<<i)
			}
		}
		return sum
	}

	var nearest []int
	for a := range spectrum {
		place := len(nearest)
		for place > 0 && distance(a) < distance(nearest[place-1]) {
			place--
		}
		if place < count {
			nearest = slices.Insert(nearest, place, a)
			nearest = nearest[:min(len(nearest), count)]
		}
	}
	return nearest
}

// framesOfLinear returns the frames of one linear function, one for each t.
func framesOfLinear(ctx context.Context, s frame.Space, common frame.Spec, progress func(float64)) ([]frame.Spec, error) {
	b, err := newBase(common)
	if err != nil {
		return nil, err
	}

	// What is wrong with any base is said before the obstructions are worked out, which can take minutes.
	listed := s.Values("t").List
	for _, t := range append([]int{b.balancingT(0)}, listed...) {
		if err := b.checkT(t); err != nil {
			return nil, err
		}
	}

	need, err := b.survey(ctx, s, progress)
	if err != nil {
		return nil, err
	}
	values := listed
	if values == nil {
		values = b.valuesOfT(need.t, s)
	}

	var specs []frame.Spec
	for _, t := range values {
		if t < need.t {
			return nil, need.refuse(t)
		}
		f, err := b.frame(t)
		if err != nil {
			return nil, err
		}

		spec := common.With("t", t)
		spec.Groups = f.Groups
		specs = append(specs, spec)
	}
	return specs, nil
}

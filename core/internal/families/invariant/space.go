package invariant

import (
	"cmp"
	"context"
	"slices"

	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/setting"
)

// Groups that a config leaves free are taken if they have about as many orbits as have searched best.
// With fewer there is seldom a good member, and with more the search does not reach the best.
const (
	fewOrbits  = 32
	manyOrbits = 256
)

func frames(ctx context.Context, s frame.Space, _ func(done float64)) ([]frame.Spec, error) {
	if s.Structure("group") != nil {
		return framesOfGiven(s)
	}

	groups, err := allowedGroups(s)
	if err != nil {
		return nil, err
	}
	groups, err = ofUsualSize(ctx, s, groups)
	if err != nil {
		return nil, err
	}
	if wantsExact(s) {
		return exactOfEach(s, groups)
	}
	if err := checkStray(s, wastesZero(s, groups)); err != nil {
		return nil, err
	}

	var specs []frame.Spec
	for _, g := range groups {
		specs = append(specs, frame.Vary([]frame.Spec{g.spec()}, "stray", strays(s, g.fixesOnlyZero()))...)
	}
	return specs, nil
}

// exactOfEach names the exact frames of some groups. It passes over those that have none, unless that is all.
func exactOfEach(s frame.Space, groups []group) ([]frame.Spec, error) {
	var specs []frame.Spec
	var firstFault error
	for _, g := range groups {
		exact, err := exactFrames(s, g.spec(), g.fixesOnlyZero())
		if err == nil {
			_, err = newFrame(exact[0])
		}
		if err != nil {
			firstFault = cmp.Or(firstFault, err)
			continue
		}
		specs = append(specs, exact...)
	}

	if specs == nil {
		return nil, firstFault
	}
	return specs, nil
}

// ofUsualSize returns the groups that have about as many orbits as have searched best.
// It returns them all if the config lists both orders.
func ofUsualSize(ctx context.Context, s frame.Space, groups []group) ([]group, error) {
	if s.Values("multiplier").List != nil && s.Values("frobenius").List != nil {
		return groups, nil
	}

	least := min(fewOrbits, 1<<s.N/8)
	var usual []group
	for _, g := range groups {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if count := g.countOrbits(manyOrbits); least <= count && count <= manyOrbits {
			usual = append(usual, g)
		}
	}

	const advice = "give both multiplier and frobenius to take one anyway"
	if usual == nil {
		return nil, setting.Errorf("multiplier", "none of these groups has %d to %d orbits; %s", least, manyOrbits, advice)
	}
	if key, g, found := wasted(s, groups, usual); found {
		const cause = "%d gives no group of %d to %d orbits; leave it out, or %s"
		return nil, setting.Errorf(key, cause, g.spec().Int(key), least, manyOrbits, advice)
	}
	return usual, nil
}

// groupKeys are those that name a group.
var groupKeys = []string{"field", "multiplier", "frobenius"}

// wasted looks for a value that the config lists, and that none of the kept groups has.
// It returns the value's key, and the first of all the groups that has it.
func wasted(s frame.Space, all, kept []group) (key string, g group, found bool) {
	type keyed struct {
		key   string
		value int
	}
	isKept := map[keyed]bool{}
	for _, g := range kept {
		for _, key := range groupKeys {
			isKept[keyed{key: key, value: g.spec().Int(key)}] = true
		}
	}

	for _, g := range all {
		for _, key := range groupKeys {
			isListed := s.Values(key).List != nil
			if isListed && !isKept[keyed{key: key, value: g.spec().Int(key)}] {
				return key, g, true
			}
		}
	}
	return "", group{}, false
}

// wastesZero reports whether stray = 0 would leave a value that the config lists with no group that has degree n − 1.
func wastesZero(s frame.Space, groups []group) bool {
	able := slices.DeleteFunc(slices.Clone(groups), group.fixesOnlyZero)
	_, _, isWasted := wasted(s, groups, able)
	return isWasted || len(able) == 0
}

// checkStray refuses a listed value of stray with which the search cannot succeed.
// lacksDegree says that there is no degree n − 1 without one.
func checkStray(s frame.Space, lacksDegree bool) error {
	listed := s.Values("stray").List
	if s.Resilient && slices.Contains(listed, 1) {
		return setting.Errorf("stray", "a stray input keeps a member from being resilient; use 0, or leave it out")
	}
	if lacksDegree && s.TopDegree && slices.Contains(listed, 0) {
		const cause = "a group that fixes only 0 needs a stray input for degree n − 1; " +
			"leave stray out, or set require.degree = false"
		return setting.Errorf("stray", cause)
	}
	return nil
}

// strays returns the values of stray that a group is searched with.
func strays(s frame.Space, lacksDegree bool) []int {
	stray := s.Values("stray")
	switch {
	case s.Resilient:
		return stray.Or([]int{0}, []int{0})
	case !lacksDegree:
		return stray.Or([]int{0}, []int{0, 1})
	case !s.TopDegree:
		// In some groups the best balanced members have a stray input, and in others they have none.
		return stray.Or([]int{0, 1}, []int{0, 1})
	}

	values := slices.Clone(stray.Or([]int{1}, []int{1}))
	return slices.DeleteFunc(values, func(value int) bool { return value == 0 })
}

// allowedGroups returns the combinations of the settings that are groups. An order seldom suits
// two fields, so a listed value is refused only if it is part of no group.
func allowedGroups(s frame.Space) ([]group, error) {
	var tried []group
	for _, k := range distinct(s.Values("field").Or([]int{s.N, s.N - 1}, []int{s.N, s.N - 1, s.N - 2})) {
		if err := setting.CheckRange("field", k, leastField, s.N); err != nil {
			return nil, err
		}
		multipliers := divisors(1<<k - 1)
		orders := divisors(k)
		slices.Reverse(orders)

		for _, multiplier := range distinct(s.Values("multiplier").Or(multipliers, multipliers)) {
			for _, frobenius := range distinct(s.Values("frobenius").Or(orders, orders)) {
				tried = append(tried, group{n: s.N, field: k, multiplier: multiplier, frobenius: frobenius})
			}
			if len(tried) > maxTried {
				return nil, setting.Errorf("multiplier", "these settings give over %d groups; list fewer values", maxTried)
			}
		}
	}

	groups := slices.DeleteFunc(slices.Clone(tried), func(g group) bool { return g.check() != nil })
	if _, g, found := wasted(s, tried, groups); found {
		return nil, g.check()
	}
	return groups, nil
}

// maxTried bounds the combinations that are looked at, since a config's lists may be long.
const maxTried = 4 * frame.FewFrames

func divisors(number int) []int {
	var found []int
	for d := 1; d <= number; d++ {
		if divides(d, number) {
			found = append(found, d)
		}
	}
	return found
}

// distinct returns the values without their repeats, in their order.
func distinct(values []int) []int {
	seen := map[int]bool{}
	return slices.DeleteFunc(slices.Clone(values), func(value int) bool {
		isRepeat := seen[value]
		seen[value] = true
		return isRepeat
	})
}

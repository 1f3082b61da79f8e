package invariant

import (
	"context"
	"slices"

	"polarsearch/core/internal/room"
)

// Groups that a config leaves free are taken if they have about as many orbits as have searched best.
// With fewer there is seldom a good member, and with more the search does not reach the best.
const (
	fewOrbits  = 32
	manyOrbits = 256
)

func frames(ctx context.Context, s room.Space, _ func(done float64)) ([]room.Spec, error) {
	groups, err := allowedGroups(s)
	if err != nil {
		return nil, err
	}
	if s.Resilient && slices.Contains(s.Values["stray"].List, 1) {
		return nil, room.Errorf("stray", "a stray input keeps a member from being resilient; use 0, or leave it out")
	}

	isListed := s.Values["multiplier"].List != nil && s.Values["frobenius"].List != nil
	least := min(fewOrbits, 1<<s.N/8)

	var specs []room.Spec
	for _, g := range groups {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if count := len(g.orbits()); !isListed && (count < least || count > manyOrbits) {
			continue
		}

		numbers := map[string]int{"field": g.field, "multiplier": g.multiplier, "frobenius": g.frobenius}
		specs = append(specs, room.Vary([]room.Spec{{N: s.N, Numbers: numbers}}, "stray", strays(s, g))...)
	}

	if specs == nil {
		const cause = "none of these groups has %d to %d orbits; give both multiplier and frobenius to take one anyway"
		return nil, room.Errorf("multiplier", cause, least, manyOrbits)
	}
	return specs, nil
}

func strays(s room.Space, g group) []int {
	stray := s.Values["stray"]
	switch {
	case s.Resilient:
		return stray.Or([]int{0}, []int{0})
	case g.fixesOnlyZero():
		return stray.Or([]int{1}, []int{1, 0})
	}
	return stray.Or([]int{0}, []int{0, 1})
}

// allowedGroups returns the combinations of the settings that are groups. An order seldom suits
// two fields, so a listed value is refused only if it is part of no group.
func allowedGroups(s room.Space) ([]group, error) {
	if err := checkN(s.N); err != nil {
		return nil, err
	}

	var tried []group
	for _, k := range distinct(s.Values["field"].Or([]int{s.N, s.N - 1}, []int{s.N, s.N - 1, s.N - 2})) {
		if err := room.CheckRange("field", k, leastField, s.N); err != nil {
			return nil, err
		}
		multipliers := divisors(1<<k - 1)
		orders := divisors(k)
		slices.Reverse(orders)

		for _, multiplier := range distinct(s.Values["multiplier"].Or(multipliers, multipliers)) {
			for _, frobenius := range distinct(s.Values["frobenius"].Or(orders, orders)) {
				tried = append(tried, group{n: s.N, field: k, multiplier: multiplier, frobenius: frobenius})
			}
			if len(tried) > maxTried {
				return nil, room.Errorf("multiplier", "these settings give over %d groups; list fewer values", maxTried)
			}
		}
	}

	groups := slices.DeleteFunc(slices.Clone(tried), func(g group) bool { return g.check() != nil })
	for _, g := range tried {
		hasField := slices.ContainsFunc(groups, func(h group) bool { return h.field == g.field })
		hasMultiplier := slices.ContainsFunc(groups, func(h group) bool { return h.multiplier == g.multiplier })
		hasFrobenius := slices.ContainsFunc(groups, func(h group) bool { return h.frobenius == g.frobenius })

		isWasted := s.Values["field"].List != nil && !hasField ||
			s.Values["multiplier"].List != nil && !hasMultiplier ||
			s.Values["frobenius"].List != nil && !hasFrobenius
		if isWasted {
			return nil, g.check()
		}
	}
	return groups, nil
}

// maxTried bounds the combinations that are looked at, since a config's lists may be long.
const maxTried = 4 * room.MaxFrames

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

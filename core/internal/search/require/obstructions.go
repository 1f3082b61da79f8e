package require

import (
	"slices"

	"polarsearch/core/internal/search/guard"
)

// Kinds returns the kinds of obstruction that can make a function of n variables fail, the cheapest first.
func (l Levels) Kinds(n int) []guard.Kind {
	var kinds []guard.Kind
	for rule := range l.rules {
		if rule.Obstructions != nil {
			kinds = append(kinds, rule.Obstructions(n)...)
		}
	}

	kinds = guard.Widest(kinds)
	slices.SortStableFunc(kinds, func(a, b guard.Kind) int { return a.Degree - b.Degree })
	return kinds
}

// isUnobstructed reports whether the changed inputs have full rank on each space of the frame's base.
func (l Levels) isUnobstructed(m Member) bool {
	if m.Frame.Base == nil {
		return true
	}
	for _, space := range m.Frame.Spaces(l.Kinds(m.Frame.Base.Table.Func.N())) {
		if space.Shortfall(m.Changed) > 0 {
			return false
		}
	}
	return true
}

// followObstructions starts to follow those ranks. It returns nil if the frame has none to follow.
func (l Levels) followObstructions(m Member) Follower {
	if m.Frame.Base == nil {
		return nil
	}
	guards := guard.NewSet(m.Frame.Spaces(l.Kinds(m.Frame.Base.Table.Func.N())), m.Changed)
	if len(guards) == 0 {
		return nil
	}
	return guards
}

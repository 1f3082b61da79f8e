package frame

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"

	"polarsearch/core/immunity"
	"polarsearch/core/internal/search/guard"
)

// UsualMemory bounds the work on obstructions where the caller sets no limit.
const UsualMemory = 4 << 30

// Spaces returns the obstructions of some kinds of a frame that has a Base, widened by the witnesses that it knows.
//
// It works out those that no survey has. It leaves out any that do not fit in the usual
// memory, since its callers run cheap tests, which may always pass a member that fails.
func (f *Frame) Spaces(kinds []guard.Kind) []*guard.Space {
	options := immunity.Options{Workers: 1, MaxMemory: UsualMemory}

	var spaces []*guard.Space
	for _, kind := range f.Last.Keeps(kinds) {
		space, err := f.Base.Obstructions(context.Background(), kind, options)
		if err != nil {
			continue
		}
		if widen := f.widened[kind]; widen != nil {
			space = widen(space)
		}
		spaces = append(spaces, space)
	}
	return spaces
}

// IsObstructed reports whether some obstruction of the base is sure to survive in every member.
func (f *Frame) IsObstructed(kinds []guard.Kind) bool {
	if f.Base == nil {
		return false
	}
	mostChanges := 0
	for g, group := range f.Groups {
		if f.TakesAnyCount(g) {
			group.Flips = group.Size
		}
		mostChanges += group.Flips * group.Orbit
	}

	// In a random order the inputs reach full rank soon, and the solver stops there.
	free := slices.Concat(f.Layout().Inputs...)
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(free), func(i, j int) { free[i], free[j] = free[j], free[i] })

	return slices.ContainsFunc(f.Spaces(kinds), func(space *guard.Space) bool {
		return space.Dimension() > mostChanges || space.Dimension() > 0 && space.Shortfall(free) > 0
	})
}

// Knowing returns a copy of a frame that also guards against what some witnesses show.
func (f *Frame) Knowing(witnesses map[guard.Kind][]guard.Witness) *Frame {
	knowing := *f
	knowing.widened = map[guard.Kind]func(*guard.Space) *guard.Space{}
	for kind, ofKind := range witnesses {
		var once sync.Once
		var wider *guard.Space
		knowing.widened[kind] = func(own *guard.Space) *guard.Space {
			once.Do(func() { wider = own.With(ofKind) })
			return wider
		}
	}
	return &knowing
}

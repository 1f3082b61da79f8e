package frame

import (
	"context"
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

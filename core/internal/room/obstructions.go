package room

import (
	"context"
	"sync"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
	"polarsearch/core/internal/guard"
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
	for _, kind := range f.Foreseeable(kinds) {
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

// LeastChanges returns the fewest changes that balance a base, and are as many on each of its spaces as that
// has dimensions. It also returns the index of the space that needs the most, or −1 if balance does.
func LeastChanges(base *boolfn.Func, kinds []guard.Kind, spaces []*guard.Space) (t, neediest int) {
	// A member sets (t + deficit)/2 inputs, and clears (t − deficit)/2.
	deficit := 1<<(base.N()-1) - base.Weight()

	t = max(deficit, -deficit)
	neediest = -1
	for i, kind := range kinds {
		needed := spaces[i].Dimension()
		switch kind.Demand {
		case guard.Annihilates:
			needed = 2*needed - deficit
		case guard.AnnihilatesComplement:
			needed = 2*needed + deficit
		case guard.LowProduct:
			needed += (needed + deficit) & 1
		}

		if needed > t {
			t = needed
			neediest = i
		}
	}
	return t, neediest
}

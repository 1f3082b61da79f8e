package frame

import (
	"reflect"
	"slices"
	"sync"

	"polarsearch/core/boolfn"
)

// A Layout is a frame's geometry: its base, and the inputs of each point.
type Layout struct {
	Base *boolfn.Func
	// Inputs lists those of each group, point by point.
	Inputs [][]uint32
	// Starts is nil unless the frame is Irregular. It gives the place in Inputs at which each point begins, and then their end.
	Starts [][]int32

	// derived holds a func() T for each type T that Derive was asked for.
	derived sync.Map
}

// Points are those of one group, as its frame's Layout has them.
type Points struct {
	Inputs []uint32
	Orbit  int
	Starts []int32
}

// Points returns those of a group.
func (f *Frame) Points(group int) Points {
	l := f.Layout()
	p := Points{Inputs: l.Inputs[group], Orbit: f.Groups[group].Orbit}
	if l.Starts != nil {
		p.Starts = l.Starts[group]
	}
	return p
}

// Of returns the inputs of a point.
func (p Points) Of(point int) []uint32 {
	if p.Starts != nil {
		return p.Inputs[p.Starts[point]:p.Starts[point+1]]
	}
	return p.Inputs[point*p.Orbit:][:p.Orbit]
}

// at returns the point that has a place in Inputs.
func (p Points) at(place int) int {
	if p.Starts == nil {
		return place / p.Orbit
	}
	next, _ := slices.BinarySearch(p.Starts, int32(place)+1)
	return next - 1
}

// AllPoints yields the inputs of each point, group after group.
func (f *Frame) AllPoints(yield func(inputs []uint32) bool) {
	for g, group := range f.Groups {
		points := f.Points(g)
		for p := range group.Size {
			if !yield(points.Of(p)) {
				return
			}
		}
	}
}

// FreeInputs returns the function that is 1 at the inputs of the points. The caller must not change it.
func (l *Layout) FreeInputs() *boolfn.Func {
	return Derive(l, func() *boolfn.Func {
		free := boolfn.New(l.Base.N())
		for _, inputs := range l.Inputs {
			for _, x := range inputs {
				free.Flip(x)
			}
		}
		return free
	})
}

// Derive returns what build makes of a layout. It calls build only the first time that it is asked for that type.
// So an engine keeps its tables for as long as the frame lives, and the frame need not know of the engine.
func Derive[T any](l *Layout, build func() T) T {
	key := reflect.TypeFor[T]()
	once, isKnown := l.derived.Load(key)
	if !isKnown {
		once, _ = l.derived.LoadOrStore(key, sync.OnceValue(build))
	}
	return once.(func() T)()
}

type baseSum uint32

// BaseSum returns the XOR of the base's support.
func (l *Layout) BaseSum() uint32 {
	return uint32(Derive(l, func() (sum baseSum) {
		for x := range l.Base.Support() {
			sum ^= baseSum(x)
		}
		return sum
	}))
}

// places gives for each input its place in its group's list of inputs, and 0 for one of no group.
type places []int32

// PointOf returns the point that has an input. ok is false if the input is in none.
func (f *Frame) PointOf(x uint32) (group, point int, ok bool) {
	l := f.Layout()
	all := Derive(l, func() places {
		all := make(places, 1<<l.Base.N())
		for _, inputs := range l.Inputs {
			for place, input := range inputs {
				all[input] = int32(place)
			}
		}
		return all
	})
	if int64(x) >= int64(len(all)) {
		return 0, 0, false
	}

	place := int(all[x])
	for group, inputs := range l.Inputs {
		if place < len(inputs) && inputs[place] == x {
			return group, f.Points(group).at(place), true
		}
	}
	return 0, 0, false
}

package frame

import (
	"reflect"
	"sync"

	"polarsearch/core/boolfn"
)

// A Layout is a frame's geometry: its base, and the inputs of each point.
type Layout struct {
	Base *boolfn.Func
	// Inputs lists those of each group, point by point.
	Inputs [][]uint32

	// derived holds a func() T for each type T that Derive was asked for.
	derived sync.Map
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
			return group, place / f.Groups[group].Orbit, true
		}
	}
	return 0, 0, false
}

package family

import (
	"context"
	"errors"
	"math"
)

// Ceiling returns a bound on the nonlinearity of the members of all the frames.
// ok is false if their family has no such bound.
func (l *List) Ceiling() (nonlinearity int, ok bool) {
	l.ceilingOnce.Do(func() { l.ceiling = highestCeiling(l.specs) })
	return l.ceiling, l.ceiling > 0
}

func highestCeiling(specs []Spec) int {
	highest := 0
	for _, spec := range specs {
		// The family is asked first, because a frame can be dear to build.
		family, named, err := spec.resolve()
		if err != nil || family.Ceiling == nil {
			return 0
		}
		if _, err := family.NewFrame(named); err != nil {
			// A frame that is not valid has no members.
			continue
		}
		highest = max(highest, family.Ceiling(named))
	}
	return highest
}

// WholeFamily reports whether each frame of the family is known to be equivalent to one in the list.
// Then a ceiling or an enumeration of the list holds for the whole family at that m.
func (l *List) WholeFamily() bool {
	if len(l.specs) == 0 {
		return false
	}
	family, first, err := l.specs[0].resolve()
	if err != nil || family.Classes == nil {
		return false
	}

	listed := map[Spec]bool{}
	for _, spec := range l.specs {
		own, named, err := spec.resolve()
		if err == nil && own == family {
			listed[specOf(family, family.ClassOf(named))] = true
		}
	}

	for _, class := range family.Classes(first.N) {
		if !listed[specOf(family, class)] {
			return false
		}
	}
	return true
}

// ErrNotEnumerable is the error of Optimum for a family that it cannot go through at that m.
var ErrNotEnumerable = errors.New("this family cannot be enumerated")

// Optimum enumerates the named family at m, and returns the highest nonlinearity of a member that meets
// the requirements. It looks only above floor, and returns floor if there is no such member.
func Optimum(ctx context.Context, name string, m int, r Requirements, floor int) (int, error) {
	family, err := Space{Family: name, M: m}.family()
	if err != nil || family.Classes == nil {
		return 0, ErrNotEnumerable
	}

	for _, class := range family.Classes(2 * m) {
		frame, err := NewFrame(specOf(family, class))
		if err != nil {
			return 0, err
		}
		floor, err = frame.optimum(ctx, r, floor)
		if err != nil {
			return 0, err
		}
	}
	return floor, nil
}

func (f *Frame) optimum(ctx context.Context, r Requirements, floor int) (int, error) {
	if f.inner.Enumerate == nil {
		return 0, ErrNotEnumerable
	}
	if err := ctx.Err(); err != nil {
		return 0, err
	}

	var failure error
	f.inner.Enumerate(floor, func(points [][]int, nonlinearity int) int {
		met, err := f.Meets(ctx, points, r)
		if err != nil {
			// No member is above this floor, so it ends the enumeration.
			failure = err
			return math.MaxInt32
		}
		if met {
			floor = nonlinearity
		}
		return floor
	})
	return floor, failure
}

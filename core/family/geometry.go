package family

import (
	"fmt"
	"iter"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/algebra/symmetry"
)

// Base returns a copy of the function whose points a member flips. For custom that has its linear part.
//
// The base with a member's points flipped has the member's nonlinearity. It is the member itself,
// unless the frame adds a linear function or changes the variables last, as [Frame.Derivation] tells.
func (f *Frame) Base() *boolfn.Func { return f.inner.Layout().Base.Clone() }

// Inputs returns those that a point stands for.
// The caller must not change them. It panics if the frame has no such point.
func (f *Frame) Inputs(group, point int) []uint32 {
	hasPoint := 0 <= group && group < len(f.groups) && 0 <= point && point < f.groups[group].Size
	if !hasPoint {
		panic(fmt.Sprintf("family: the frame has no point %d in group %d", point, group))
	}
	return slices.Clip(f.inner.Inputs(group, point))
}

// PointOf returns the point that stands for an input. ok is false if no member of the frame flips that input.
func (f *Frame) PointOf(x uint32) (group, point int, ok bool) { return f.inner.PointOf(x) }

// A Symmetry is a group of linear maps of the inputs. It must come from [Frame.Symmetry].
type Symmetry struct{ group *symmetry.Group }

// Symmetry returns the group whose orbits the frame's points are. Without one, that has only the identity.
// It keeps the base too, unless a frame of invariant has a stray input.
func (f *Frame) Symmetry() Symmetry {
	if f.inner.Symmetry == nil {
		return Symmetry{group: symmetry.New(f.named.N)}
	}
	return Symmetry{group: f.inner.Symmetry}
}

// Generators returns maps that generate the group, each as the images of the unit vectors. The identity is left out.
func (s Symmetry) Generators() [][]uint32 {
	var generators [][]uint32
	for _, m := range s.group.Generators() {
		generators = append(generators, slices.Clone(m))
	}
	return generators
}

// Orbits yields those of all inputs. Each begins with its least input, and is valid until the next.
func (s Symmetry) Orbits() iter.Seq[[]uint32] { return s.group.Orbits() }

// Classes yields the sets of a on which W(a) is constant, for any function that the group keeps.
// Each begins with its least a, and is valid until the next.
func (s Symmetry) Classes() iter.Seq[[]uint32] { return s.group.Classes() }

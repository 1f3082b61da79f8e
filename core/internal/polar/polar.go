// Package polar is the paper's family.
//
// Every nonzero input is yz, for one y in GF(q)* = ⟨β⟩ and one z in U = ⟨ξ⟩. With γ = β^d and
// Γ = {γ, …, γ^(q/2−1)}, a member's support is γ^s·((Γ × U) ∪ Λ'), for any q/2 + 1 points Λ' of U.
// A frame is a generator d and a shift s. Point z of its one group is ξ^z, and the choice is Λ'.
package polar

import (
	"context"
	"fmt"
	"sync"

	"polarsearch/core/boolfn"
	"polarsearch/core/field"
	"polarsearch/core/immunity"
	"polarsearch/core/internal/cyclic"
	"polarsearch/core/internal/room"
)

// Name is the family's name.
const Name = "polar"

// Family is the family's entry in the list.
var Family = room.Family{
	Name:     Name,
	EvenOnly: true,
	Keys:     keys,
	Frames:   frames,
	NewFrame: newFrame,
	Words:    words,
	Remedy:   func(room.Space) string { return "leave generator free, or use a family that frees more inputs" },
	Ceiling:  func(s room.Spec) int { return ceiling(s.M(), s.Numbers["generator"]) },
	Classes:  classes,
	ClassOf:  classOf,
}

func keys(int) []room.Key {
	return []room.Key{
		{
			Name: "generator", Kind: room.Integers,
			Help: "the d of β^d; by default free, which takes one of each class",
		},
		{
			Name: "shift", Kind: room.Integers,
			Help: "the s of γ^s, which changes no criterion; by default 0",
		},
	}
}

func words(s room.Spec) string { return fmt.Sprintf("generator β^%d", s.Numbers["generator"]) }

func frames(_ context.Context, s room.Space, _ func(float64)) ([]room.Spec, error) {
	everyClass := cyclic.Classes(s.M())
	specs := room.Vary([]room.Spec{{N: s.N}}, "generator", s.Values["generator"].Or(everyClass, everyClass))

	asManyAsFit := room.Spaced(0, 1<<s.M()-2, room.MaxFrames/len(specs))
	return room.Vary(specs, "shift", s.Values["shift"].Or([]int{0}, asManyAsFit)), nil
}

// Doubling the generator and shifting are both linear changes of the variables, so they keep every criterion.

func classes(n int) []room.Spec {
	return room.Vary([]room.Spec{{N: n}}, "generator", cyclic.Classes(n/2))
}

func classOf(s room.Spec) room.Spec {
	return room.Spec{N: s.N}.With("generator", cyclic.ClassOf(s.Numbers["generator"], s.M()))
}

func newFrame(s room.Spec) (*room.Frame, error) {
	return NewFrame(s.M(), s.Numbers["generator"], s.Numbers["shift"])
}

// NewFrame returns the frame of a generator and a shift. m must be in range.
func NewFrame(m, generator, shift int) (*room.Frame, error) {
	q := 1 << m
	if err := cyclic.CheckGenerator(generator, q-1); err != nil {
		return nil, err
	}
	if err := room.CheckRange("shift", shift, 0, q-2); err != nil {
		return nil, err
	}

	f := &room.Frame{
		Groups:    []room.Group{{Size: q + 1, Flips: lambdaSize(q), Orbit: 1}},
		Layout:    sync.OnceValue(func() *room.Layout { return layout(m, generator, shift) }),
		Steepness: room.UsualSteepness(2*m) * 3 / 2,
		// Modulo U, β = α^(q+1) is α², so γ steps through the cosets as α^(2d) does.
		Certificate: &immunity.Certificate{Subgroup: q + 1, Generator: cyclic.Mod(2*generator, q-1)},
		Rows:        func(points [][]int) []room.Row { return rows(m, generator, points[0]) },
	}
	f.Canvas = func() room.Canvas { return canvas(f.Layout()) }
	if m <= MaxEnumerableM {
		f.Enumerate = func(floor int, found func([][]int, int) int) { enumerate(m, generator, floor, found) }
	}
	return f, nil
}

// lambdaSize returns |Λ'|, which makes the function balanced.
func lambdaSize(q int) int { return q/2 + 1 }

func layout(m, generator, shift int) *room.Layout {
	p := field.NewPolar(m)
	gamma := p.Pow(p.Beta, generator)
	first := p.Pow(gamma, shift)

	// The first coset of U holds Λ', and the next q/2 − 1 are Γ × U.
	var free []uint32
	for _, x := range p.Powers(first, p.Xi, p.Q+1) {
		free = append(free, x)
	}

	base := boolfn.New(2 * m)
	for _, y := range p.Powers(p.Mul(first, gamma), gamma, p.Q/2-1) {
		for _, x := range p.Powers(y, p.Xi, p.Q+1) {
			base.Flip(x)
		}
	}
	return &room.Layout{Base: base, Inputs: [][]uint32{free}}
}

// canvas shows U alone, since Γ × U is the same in every member.
func canvas(layout *room.Layout) room.Canvas {
	const caption = "Each cell is a point ξ^z of U, and those that are set are Λ'. The rest of the support is fixed."
	return room.Wrapped(layout.Inputs[0], "z", caption)
}

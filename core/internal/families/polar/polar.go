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
	"polarsearch/core/internal/algebra/cyclic"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/setting"
)

// Name is the family's name.
const Name = "polar"

// Family is the family's entry in the list.
var Family = frame.Family{
	Name:     Name,
	EvenOnly: true,
	Keys:     keys,
	Frames:   frames,
	NewFrame: newFrame,
	Words:    words,
	Remedy:   func(frame.Space) string { return "leave generator free, or use a family that frees more inputs" },
	Traits:   func(frame.Spec) frame.Traits { return frame.SingleInputs },
	MayOffer: frame.SingleInputs,
	Ceiling:  func(s frame.Spec) int { return ceiling(s.M(), s.Int("generator")) },
	Classes:  classes,
	ClassOf:  classOf,
}

func keys(int) []setting.Key {
	return []setting.Key{
		{
			Name: "generator", Kind: setting.Integers,
			Help: "the d of β^d; by default free, which takes one of each class",
		},
		{
			Name: "shift", Kind: setting.Integers,
			Help: "the s of γ^s, which changes no criterion; by default 0",
		},
	}
}

func words(s frame.Spec) string { return fmt.Sprintf("generator β^%d", s.Int("generator")) }

func frames(_ context.Context, s frame.Space, _ func(float64)) ([]frame.Spec, error) {
	everyClass := cyclic.Classes(s.M())
	specs := frame.Vary([]frame.Spec{{N: s.N}}, "generator", s.Values("generator").Or(everyClass, everyClass))

	asManyAsFit := frame.Spaced(0, 1<<s.M()-2, frame.FewFrames/len(specs))
	return frame.Vary(specs, "shift", s.Values("shift").Or([]int{0}, asManyAsFit)), nil
}

// Doubling the generator and shifting are both linear changes of the variables, so they keep every criterion.

func classes(n int) []frame.Spec {
	return frame.Vary([]frame.Spec{{N: n}}, "generator", cyclic.Classes(n/2))
}

func classOf(s frame.Spec) frame.Spec {
	return frame.Spec{N: s.N}.With("generator", cyclic.ClassOf(s.Int("generator"), s.M()))
}

func newFrame(s frame.Spec) (*frame.Frame, error) {
	return NewFrame(s.M(), s.Int("generator"), s.Int("shift"))
}

// NewFrame returns the frame of a generator and a shift. m must be in range.
func NewFrame(m, generator, shift int) (*frame.Frame, error) {
	q := 1 << m
	if err := cyclic.CheckGenerator(generator, q-1); err != nil {
		return nil, setting.Blame("generator", err)
	}
	if err := setting.CheckRange("shift", shift, 0, q-2); err != nil {
		return nil, err
	}

	f := &frame.Frame{
		Groups:    []frame.Group{{Size: q + 1, Flips: lambdaSize(q), Orbit: 1}},
		Layout:    sync.OnceValue(func() *frame.Layout { return layout(m, generator, shift) }),
		Steepness: frame.UsualSteepness(2*m) * 3 / 2,
		// Modulo U, β = α^(q+1) is α², so γ steps through the cosets as α^(2d) does.
		Certificate: &immunity.Certificate{Subgroup: q + 1, Generator: cyclic.Mod(2*generator, q-1)},
		Rows:        func(points [][]int) []frame.Row { return rows(m, generator, points[0]) },
	}
	f.Canvas = func() frame.Canvas { return canvas(f.Layout()) }
	if m <= MaxEnumerableM {
		f.Enumerate = func(floor int, found func([][]int, int) int) { enumerate(m, generator, floor, found) }
	}
	return f, nil
}

// lambdaSize returns |Λ'|, which makes the function balanced.
func lambdaSize(q int) int { return q/2 + 1 }

func layout(m, generator, shift int) *frame.Layout {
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
	return &frame.Layout{Base: base, Inputs: [][]uint32{free}}
}

// canvas shows U alone, since Γ × U is the same in every member.
func canvas(layout *frame.Layout) frame.Canvas {
	const caption = "Each cell is a point ξ^z of U, and those that are set are Λ'. The rest of the support is fixed."
	return frame.Wrapped(layout.Inputs[0], "z", caption)
}

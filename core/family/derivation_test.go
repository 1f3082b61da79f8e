package family

import (
	"math/bits"
	"math/rand/v2"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/construct"
)

func dot(a, x uint32) int { return bits.OnesCount32(a&x) % 2 }

// derive makes a member as the comment on Derivation says, input by input.
func derive(base *boolfn.Func, flipped []uint32, d *Derivation) *boolfn.Func {
	g := base.Clone()
	for _, x := range flipped {
		g.Flip(x)
	}

	h := boolfn.New(base.N())
	for x := range uint32(1) << base.N() {
		y := x
		if d.Variables != nil {
			y = 0
			for i, v := range d.Variables {
				y |= uint32(dot(v, x)) << i
			}
		}
		if g.At(x)^dot(uint32(d.Linear), x) == 1 {
			h.Flip(y)
		}
	}
	return h
}

func TestADerivationRebuildsItsMember(t *testing.T) {
	symmetricBase := construct.PattersonWiedemann()
	small := boolfn.New(6)
	small.Flip(5)
	invariant := Space{Family: Invariant, N: 7}
	rebased := Space{Family: Bent, M: 4, Symmetry: 4, T: Values{List: []int{40}}, Keep: 2}
	if err := rebased.Set("rebase", 1); err != nil {
		t.Fatal(err)
	}

	var changedVariables, addedLinear, symmetric, asymmetric int
	rng := rand.New(rand.NewPCG(3, 3))
	for _, space := range []Space{
		invariant,
		rebased,
		{Family: Polar, M: 3},
		{Family: Custom, N: 6, Base: small, Linear: Values{Free: true}},
		{Family: Custom, N: 15, Base: symmetricBase, Symmetry: 15, T: Values{List: []int{126}}},
	} {
		space.Require = &Requirements{}
		frames, err := space.List(t.Context(), nil)
		if err != nil {
			t.Fatal(err)
		}

		for range 4 << 14 >> max(space.Variables(), 8) {
			f, _ := frames.Frame(rng.IntN(len(frames.Specs())))
			c := f.Random(rng)
			d := f.Derivation(c)
			base := f.inner.Layout().Base
			if space.Base != nil {
				base = space.Base
			}

			member := f.Func(c)
			flipped := f.inner.Changed(c)
			if !derive(base, flipped, d).Equal(member) || d.Flipped != len(flipped) {
				t.Fatalf("%+v: %+v does not give the member", f.Spec(), d)
			}

			differing := 0
			for x := range uint32(1) << member.N() {
				differing += base.At(x) ^ member.At(x)
			}
			if d.Distance != differing {
				t.Fatalf("%+v: the distance is %d, want %d", f.Spec(), d.Distance, differing)
			}

			if d.Variables != nil {
				changedVariables++
			} else if d.Linear != 0 {
				addedLinear++
			}
			if d.Symmetric == nil {
				continue
			}
			if *d.Symmetric != isConstantOnOrbits(f, member) {
				t.Fatalf("%+v: symmetric is %v", f.Spec(), *d.Symmetric)
			}
			if *d.Symmetric {
				symmetric++
			} else {
				asymmetric++
			}
		}
	}

	if min(changedVariables, addedLinear, symmetric, asymmetric) == 0 {
		t.Errorf("a kind of member is missing: %d, %d, %d, %d", changedVariables, addedLinear, symmetric, asymmetric)
	}
}

func isConstantOnOrbits(f *Frame, member *boolfn.Func) bool {
	for x := range member.Support() {
		for _, generator := range f.inner.Symmetry.Generators() {
			if member.At(generator.Apply(x)) == 0 {
				return false
			}
		}
	}
	return true
}

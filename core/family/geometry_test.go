package family

import (
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/internal/search/frame"
)

func eachSampledFrame(t *testing.T, test func(f *Frame)) {
	for _, name := range Names() {
		for _, spec := range sampleOfFrames(t, name) {
			test(must(sampleTables.NewFrame(spec)))
		}
	}
}

func TestAMemberIsItsBaseWithTheInputsOfItsPointsFlipped(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	eachSampledFrame(t, func(f *Frame) {
		c := f.Random(rng)
		flipped := f.Base()
		for group, points := range c {
			for _, point := range points {
				for _, x := range f.Inputs(group, point) {
					flipped.Flip(x)
					if g, p, ok := f.PointOf(x); !ok || g != group || p != point {
						t.Fatalf("%+v: input %d of point %d in group %d is in %d, %d, %v", f.spec, x, point, group, p, g, ok)
					}
				}
			}
		}
		if !flipped.Equal(f.inner.Flipped(c)) {
			t.Errorf("%+v: the base and the inputs give another function", f.spec)
		}
	})
}

func TestEachPointIsAnOrbitOfTheSymmetry(t *testing.T) {
	eachSampledFrame(t, func(f *Frame) {
		points := 0
		for orbit := range f.Symmetry().Orbits() {
			group, point, ok := f.PointOf(orbit[0])
			if !ok {
				continue
			}
			points++
			if !slices.Equal(f.Inputs(group, point), orbit) {
				t.Fatalf("%+v: the orbit %v meets the point %v", f.spec, orbit, f.Inputs(group, point))
			}
		}

		for _, group := range f.Groups() {
			points -= group.Size
		}
		if _, _, ok := f.PointOf(1 << f.named.N); ok || points != 0 {
			t.Errorf("%+v: the orbits of the free inputs are %d more than the points, or a wide input has one", f.spec, points)
		}
	})
}

func TestAFrameIsWhatItsTraitsSay(t *testing.T) {
	eachSampledFrame(t, func(f *Frame) {
		traits := f.inner.Traits
		hasOrbits := slices.ContainsFunc(f.groups, func(g Group) bool { return g.Orbit > 1 })
		switch {
		case !f.family.MayOffer.Has(traits):
			t.Errorf("%+v has a trait that its family does not list", f.spec)
		case traits.Has(frame.SingleInputs) && hasOrbits:
			t.Errorf("%+v has orbits", f.spec)
		case traits.Has(frame.Rebased) != f.inner.Last.Rebases:
			t.Errorf("%+v has the last step %+v", f.spec, f.inner.Last)
		case traits.Has(frame.GivenBase) != (f.inner.Base != nil):
			t.Errorf("%+v is wrong about its base", f.spec)
		case f.inner.HasSmallSymmetry() && !f.inner.Symmetry.Keeps(f.Base()):
			t.Errorf("%+v has a symmetry that moves its base", f.spec)
		case !slices.Contains(NamesOffering(f.spec.Offers(Good())), f.spec.Family):
			t.Errorf("%+v offers more than its family", f.spec)
		}
	})
}

func TestSomeTraitsDependOnTheRequirements(t *testing.T) {
	steered := Spec{Family: Bent, M: 4}
	rebased := Spec{Family: Bent, M: 4, Own: `{"rebase":1}`}
	for _, c := range []struct {
		spec    Spec
		require Requirements
		want    Traits
	}{
		{spec: steered, require: Good(), want: Unsteered},
		{spec: steered, require: GoodResilient(), want: OftenFails},
		{spec: rebased, require: GoodResilient(), want: Unsteered | OftenFails},
		{spec: Spec{Family: Band, M: 4, N: 9}, require: Good(), want: Unsteered | OftenFails},
		{spec: Spec{Family: "none"}, require: Good()},
	} {
		if got := c.spec.Offers(c.require) & (Unsteered | OftenFails); got != c.want {
			t.Errorf("%+v offers %q, want %q", c.spec, got, c.want)
		}
	}
}

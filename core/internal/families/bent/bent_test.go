package bent

import (
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/internal/algebra/spread"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/setting"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func unwatched(float64) {}

func TestBasesAreBentAndHaveTheirDimension(t *testing.T) {
	for _, c := range []struct {
		spread       string
		m, dimension int
	}{
		{spread.Field, 4, 9}, {spread.Field, 5, 16}, {spread.Field, 6, 79},
		{spread.Field, 7, 190}, {spread.Field, 8, 697}, {spread.Field, 9, 2032},
		{spread.Knuth, 5, 11}, {spread.Knuth, 7, 106}, {spread.Knuth, 9, 1076},
		{spread.Andre, 8, 697},
		{spread.Kantor, 6, 79}, {spread.Kantor, 9, 997}, {spread.Kantor, 10, 6196},
	} {
		spec := frame.Spec{N: 2 * c.m, Map: setting.Map{"spread": c.spread}}
		b := must(newBase(spec.With("half", 1)))

		got := must(b.obstructions(t.Context(), unwatched)).Dimension()
		bentBound := 1<<(2*c.m-1) - 1<<(c.m-1)
		if got != c.dimension || b.f.Nonlinearity() != bentBound {
			t.Errorf("%+v: dimension %d, nonlinearity %d", c, got, b.f.Nonlinearity())
		}
		if quick := must(b.dimension(t.Context(), unwatched)); quick != c.dimension {
			t.Errorf("%+v: the dimension without a basis is %d", c, quick)
		}
	}
}

func TestMembersOfBentAreBalancedAndSymmetric(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for _, c := range []struct {
		m, symmetry, lines int
		spread             string
		half, t            setting.Values
	}{
		{m: 2},
		{m: 3},
		{m: 3, symmetry: 3},
		{m: 4, half: setting.Values{List: []int{0}}},
		{m: 4, symmetry: 2, spread: spread.Andre},
		{m: 5, t: setting.Values{Free: true}},
		{m: 5, symmetry: 5},
		{m: 6, symmetry: 6},
		{m: 6, symmetry: 3, spread: spread.Kantor},
		{m: 7, symmetry: 7},
		{m: 8, symmetry: 4, lines: 8},
	} {
		space := frame.Space{
			N:   2 * c.m,
			Map: setting.Map{"keep": 2, "symmetry": c.symmetry, "lines": c.lines, "spread": c.spread, "half": c.half, "t": c.t},
		}
		for _, spec := range must(frames(t.Context(), space, unwatched)) {
			b := must(newBase(spec))
			f := must(newFrame(spec))
			member := f.Func(f.Random(rng))

			changed := 0
			for x := range uint32(1) << member.N() {
				changed += member.At(x) ^ b.f.At(x)
			}
			if !f.Symmetry.Keeps(member) || f.Symmetry.IsTrivial() != (c.symmetry == 0) {
				t.Fatalf("%+v: the symmetry moves the member, or is missing", spec)
			}
			if !member.Balanced() || changed != spec.Int("t") {
				t.Errorf("%+v: weight %d, %d inputs changed", spec, member.Weight(), changed)
			}
			if !slices.Equal(spec.Groups, f.Groups) {
				t.Errorf("%+v: its groups are %v when it is built again", spec, f.Groups)
			}
		}
	}
}

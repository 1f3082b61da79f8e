package improve

import (
	"math"
	"math/bits"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/construct"
	"polarsearch/core/family"
	"polarsearch/core/immunity"
)

func TestManyBasesComeInTheOrderOfTheirFewestChanges(t *testing.T) {
	good, err := construct.CarletFengN(8, 1)
	if err != nil {
		t.Fatal(err)
	}
	obstructed, err := construct.TuDeng(4)
	if err != nil {
		t.Fatal(err)
	}

	var bases Bases
	for i, f := range []*boolfn.Func{obstructed, good, good} {
		if err := bases.Add([]string{"Tu-Deng", "good", "again"}[i], f); err != nil {
			t.Fatal(err)
		}
	}
	o := immunity.Options{Progress: func(string, float64) {}}
	if err := bases.Plan(t.Context(), family.Good(), o, func(err error) { t.Error(err) }); err != nil {
		t.Fatal(err)
	}
	if bases.Count() != 2 || bases.bases[0].label != "good" {
		t.Fatalf("got\n%s", bases.Text())
	}

	// The family takes the frames, and the last of them is the good function as it is.
	space := family.Space{Family: family.Blocks, N: 8}
	if err := space.Set("frames", bases.Frames()); err != nil {
		t.Fatal(err)
	}
	frames, err := space.List(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	last, err := frames.Frame(len(frames.Specs()) - 1)
	if err != nil || !last.Func(nil).Equal(good) {
		t.Errorf("the last frame is %v: %v", last.Spec().Words(), err)
	}
}

func TestOnlyBasesThatAreStillToComeAreLeftOut(t *testing.T) {
	bases := Bases{bases: []*base{{promise: 5}, {promise: math.MaxInt}, {promise: 10}, {promise: 9}}}
	bases.leaveOutBelow(1, 10)
	if bases.Count() != 3 || bases.outclassed != 1 {
		t.Errorf("%d are left, and %d are counted as left out", bases.Count(), bases.outclassed)
	}
}

func TestACommonCoefficientIsSharedByMany(t *testing.T) {
	// A bent function with one value changed has two magnitudes, each at half of the arguments.
	f := boolfn.New(8)
	for x := range uint32(256) {
		if bits.OnesCount32(x>>4&x)%2 == 1 {
			f.Flip(x)
		}
	}
	f.Flip(0)

	a, changes, ok := commonCoefficient(f)
	if w := f.Walsh()[a]; !ok || changes != 7 || max(w, -w) != 14 {
		t.Errorf("got a = %d with W = %d, and %d changes", a, w, changes)
	}
}

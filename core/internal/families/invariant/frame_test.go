package invariant

import "testing"

func TestAFreshMemberHasAWeightThatCanMeetTheRequirements(t *testing.T) {
	for n := 4; n <= 10; n++ {
		for _, g := range everyGroup(n) {
			for stray, divisor := range []int{4, 2} {
				f, err := newFrame(g.spec().With("stray", stray))
				if err != nil {
					t.Fatal(err)
				}
				fresh := f.First()
				if err := f.Check(fresh); err != nil {
					t.Fatalf("%+v, stray %d: %v", g, stray, err)
				}
				if weight := f.Flipped(fresh).Weight(); weight%divisor != 0 {
					t.Errorf("%+v, stray %d: the weight is %d", g, stray, weight)
				}
			}
		}
	}
}

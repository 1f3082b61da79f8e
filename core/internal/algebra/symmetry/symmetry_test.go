package symmetry

import (
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/algebra/linear"
)

// randomGroup has a permutation of the variables, which keeps the orbits small, and perhaps a Frobenius map.
func randomGroup(n int, rng *rand.Rand) *Group {
	permutation := make(linear.Map, n)
	for i, place := range rng.Perm(n) {
		permutation[i] = 1 << place
	}
	if rng.IntN(2) == 0 {
		return New(n, permutation)
	}
	return New(n, permutation, linear.Frobenius(n, n))
}

func TestOrbitsPartTheInputsAndClassesTheSpectrum(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 60 {
		n := 2 + rng.IntN(8)
		g := randomGroup(n, rng)

		f := boolfn.New(n)
		var all, leaders []uint32
		for orbit := range g.Orbits() {
			all = append(all, orbit...)
			leaders = append(leaders, orbit[0])
			if slices.Min(orbit) != orbit[0] {
				t.Fatalf("the orbit %v does not begin with its least input", orbit)
			}
			if rng.IntN(2) == 0 {
				for _, x := range orbit {
					f.Flip(x)
				}
			}
		}
		slices.Sort(all)
		if len(slices.Compact(all)) != 1<<n || !slices.IsSorted(leaders) || !g.Keeps(f) {
			t.Fatalf("%v: the orbits with the leaders %v do not part the inputs", g.generators, leaders)
		}

		spectrum := f.Walsh()
		classes := 0
		for class := range g.Classes() {
			classes++
			if slices.ContainsFunc(class, func(a uint32) bool { return spectrum[a] != spectrum[class[0]] }) {
				t.Fatalf("%v: W is not constant on %v", g.generators, class)
			}
		}
		if classes != len(leaders) {
			t.Fatalf("%v: there are %d classes and %d orbits", g.generators, classes, len(leaders))
		}
	}
}

func TestACyclicOrbitIsInTheOrderOfThePowers(t *testing.T) {
	rotation := linear.Map{2, 4, 8, 1}
	set := boolfn.New(4)
	for _, x := range []uint32{3, 6, 9, 12, 5, 10} {
		set.Flip(x)
	}

	var got [][]uint32
	for orbit := range New(4, rotation).OrbitsIn(set) {
		got = append(got, slices.Clone(orbit))
	}
	if want := [][]uint32{{3, 6, 12, 9}, {5, 10}}; !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, want %v", got, want)
	}

	set.Flip(10)
	if x, image, found := New(4, rotation).Breach(set); !found || x != 5 || image != 10 {
		t.Errorf("the breach is %d to %d, %v; want 5 to 10", x, image, found)
	}
	if !New(4, linear.Identity(4)).IsTrivial() {
		t.Error("the identity counts as a generator")
	}
}

package family

import (
	"encoding/json"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/algebra/linear"
)

// describedSpace returns one with the given settings, and no requirement but balance.
func describedSpace(name string, n int, values map[string]any) Space {
	space := Space{Family: name, N: n, Require: &Requirements{}}
	for key, value := range values {
		if err := space.Set(key, value); err != nil {
			panic(err)
		}
	}
	return space
}

func groupSpace(n int, group string, exact bool) Space {
	return describedSpace(Invariant, n, map[string]any{"group": json.RawMessage(group), "exact": exact})
}

func blocksSpace(n int, lines string, exact bool) Space {
	return describedSpace(Blocks, n, map[string]any{"frames": lines, "exact": exact})
}

// randomGroup returns the setting of a group, and its generators.
func randomGroup(rng *rand.Rand, n int) (string, []linear.Map) {
	// The permutation moves some variables, and the matrix adds one to another.
	places := rng.Perm(n)
	permutation := linear.Of(n, func(x uint32) uint32 { return 1 << places[slices.Index(linear.Identity(n), x)] })
	if rng.IntN(2) == 0 {
		return string(must(json.Marshal([]any{map[string]any{"permutation": places}}))), []linear.Map{permutation}
	}

	matrix := linear.Identity(n)
	matrix[0] |= 1 << (1 + rng.IntN(n-1))
	generators := []any{map[string]any{"matrix": matrix}, map[string]any{"permutation": places}}
	return string(must(json.Marshal(generators))), []linear.Map{matrix, permutation}
}

// randomLine returns one of blocks, and its groups of points. It may be that none of its members is balanced.
func randomLine(rng *rand.Rand, n int) (line string, base *boolfn.Func, groups [][][]uint32) {
	base = randomFunction(n, rng.Uint64())
	inputs := rng.Perm(1 << n)
	largest := 1 + 3*rng.IntN(2)

	var described []any
	for range 1 + rng.IntN(3) {
		var points [][]uint32
		for range 2 + rng.IntN(1<<n/16) {
			var point []uint32
			for range 1 + rng.IntN(min(largest, 1<<n/16)) {
				point = append(point, uint32(inputs[0]))
				inputs = inputs[1:]
			}
			points = append(points, point)
		}

		var flips any = "any"
		if rng.IntN(2) == 0 {
			flips = 1 + rng.IntN(len(points)-1)
		}
		groups = append(groups, points)
		described = append(described, map[string]any{"points": points, "flips": flips})
	}
	return string(must(json.Marshal(map[string]any{"base": base.Hex(), "groups": described}))), base, groups
}

// eachDescribedFrame runs a test on frames of random groups and random blocks. flipped is the plain twin of the
// frame's base with a choice flipped. The generators are nil for blocks.
func eachDescribedFrame(t *testing.T, test func(f *Frame, flipped func(Choice) *boolfn.Func, generators []linear.Map)) {
	rng := rand.New(rand.NewPCG(7, 8))
	built := map[string]int{}
	for trial := range 160 {
		n := 5 + rng.IntN(6)
		exact := rng.IntN(3) > 0

		group, generators := randomGroup(rng, n)
		line, base, points := randomLine(rng, n)
		space := blocksSpace(n, line, exact)
		if trial%2 == 0 {
			space = groupSpace(n, group, exact)
		} else {
			generators = nil
		}

		list, err := space.List(t.Context(), nil)
		if err != nil {
			if !strings.Contains(err.Error(), "balance") {
				t.Fatal(err)
			}
			continue
		}
		built[space.Family]++
		f := must(list.Frame(0))

		test(f, func(c Choice) *boolfn.Func {
			changed := base.Clone()
			if generators != nil {
				changed = boolfn.New(n)
			}
			for g, chosen := range c {
				for _, p := range chosen {
					inputs := f.Inputs(g, p)
					if generators == nil {
						inputs = points[g][p]
					}
					for _, x := range inputs {
						changed.Flip(x)
					}
				}
			}
			return changed
		}, generators)
	}
	if built[Invariant] < 30 || built[Blocks] < 30 {
		t.Errorf("too few frames could be built: %v", built)
	}
}

func TestADescribedMemberIsAUnionOfItsPoints(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	eachDescribedFrame(t, func(f *Frame, flipped func(Choice) *boolfn.Func, generators []linear.Map) {
		c := f.Random(rng).Sorted()
		want := flipped(c)
		for _, m := range generators {
			for x := range want.Support() {
				if want.At(m.Apply(x)) == 0 {
					t.Fatalf("%v: a generator does not keep %s", f.Spec(), want.Hex())
				}
			}
		}

		member := f.Func(c)
		isExact := !f.inner.Last.Balances
		if isExact && !member.Equal(want) || member.Nonlinearity() != want.Nonlinearity() {
			t.Fatalf("%v: %v gives %s, want %s", f.Spec(), c, member.Hex(), want.Hex())
		}
		if f.Admits(c, Requirements{}) != member.Balanced() {
			t.Fatalf("%v: Admits is wrong about the balance of %s", f.Spec(), member.Hex())
		}
		if isExact && generators != nil && !member.Balanced() {
			t.Fatalf("%v: a fresh member is not balanced", f.Spec())
		}

		if found, misfit := f.inner.PointsOf(member); isExact && (misfit != nil || !c.Equal(found)) {
			t.Fatalf("%v: %v is found as %v: %v", f.Spec(), c, found, misfit)
		}
		for g, chosen := range c {
			for _, p := range chosen {
				inputs := f.Inputs(g, p)
				if group, point, _ := f.PointOf(inputs[len(inputs)-1]); group != g || point != p {
					t.Fatalf("%v: point %d of group %d is found as %d of %d", f.Spec(), p, g, point, group)
				}
			}
		}
	})
}

func TestAnEvaluatorFollowsADescribedMember(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	eachDescribedFrame(t, func(f *Frame, flipped func(Choice) *boolfn.Func, _ []linear.Map) {
		asked := Requirements{Degree: true}
		e := NewEvaluator(f, f.Random(rng), asked)
		for range 6 {
			move := e.RandomMove(rng)
			e.Price(move)
			e.Cheapest(move.Group, false, 3, nil)
			e.Apply(move)

			c := e.Choice()
			if !slices.Equal(e.whole.Values, flipped(c).Walsh()) {
				t.Fatalf("%v: the spectrum is wrong at %v", f.Spec(), c)
			}
			member := f.Func(c)
			if passes := member.Balanced() && member.Degree() == member.N()-1; e.Admissible() != passes {
				t.Fatalf("%v: the flaw of %s is %q", f.Spec(), member.Hex(), e.Flaw())
			}
		}
	})
}

func TestAFlipperKeepsToTheCountsOfADescribedFrame(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	eachDescribedFrame(t, func(f *Frame, flipped func(Choice) *boolfn.Func, _ []linear.Map) {
		if !f.Offers(Requirements{}).Has(FreeCounts) {
			return
		}
		p := must(NewFlipper(f, f.Random(rng)))
		for range 8 {
			p.Flip(rng.IntN(p.Orbits()))
			c := p.Choice()
			if p.Nonlinearity() != flipped(c).Nonlinearity() || p.IsMember() != (f.Check(c) == nil) {
				t.Fatalf("%v: at %v it has nonlinearity %d, and is a member: %v", f.Spec(), c, p.Nonlinearity(), p.IsMember())
			}
			if p.IsMember() && p.Balanced() != f.Func(c).Balanced() {
				t.Fatalf("%v: it is wrong about the balance of %v", f.Spec(), c)
			}
		}
	})
}

func TestTheNamedGroupsAreWhatTheyAreCalled(t *testing.T) {
	for _, c := range []struct {
		n      int
		group  string
		orbits int
	}{
		// These count the binary necklaces and bracelets.
		{n: 9, group: `"rotation"`, orbits: 60},
		{n: 10, group: `"dihedral"`, orbits: 78},
		{n: 17, group: `"polar"`, orbits: 72},
		{n: 17, group: `[{"fields":[16,1],"multiplier":[257,1]},{"fields":[16,1],"frobenius":[16,1]}]`, orbits: 72},
	} {
		orbits := 0
		for _, g := range must(must(groupSpace(c.n, c.group, false).List(t.Context(), nil)).Groups(0)) {
			orbits += g.Size
		}
		if orbits != c.orbits {
			t.Errorf("%s has %d orbits at n = %d, want %d", c.group, orbits, c.n, c.orbits)
		}
	}
}

func TestABadDescriptionGetsItsPlaceAndItsCause(t *testing.T) {
	good := `{"groups": [{"points": [0, 1, 2, 3, 4, 5, 6, 7, 8], "flips": 8}]}` + "\n\n"
	line := func(groups string) Space {
		return blocksSpace(4, good+`{"base": "00ff", "groups": [`+groups+`]}`, true)
	}
	group := func(generators string) Space { return groupSpace(4, generators, true) }
	topDegree := groupSpace(4, `"polar"`, true)
	topDegree.Require = nil

	for want, space := range map[string]Space{
		"generator 1: it is no permutation, as it takes the variables 0 and 2": group(`[{"permutation":[1,0,1,3]}]`),
		"generator 1: the permutation has 3 entries":                           group(`[{"permutation":[1,0,2]}]`),
		"generator 2: the matrix is singular, as it takes the input 7 to 0":    group(`[{"matrix":[2,1,4,8]},{"matrix":[1,2,3,8]}]`),
		"generator 1: 4 is not the order of an element of GF(2^4)":             group(`[{"fields":[4],"multiplier":[4]}]`),
		"generator 1: the fields have 3 bits in all":                           group(`[{"fields":[3],"frobenius":[3]}]`),
		"two maps are two generators":                                          group(`[{"fields":[4],"frobenius":[2],"multiplier":[3]}]`),
		`"cyclic" is no group`:                                                 group(`"cyclic"`),
		"no union of the group's orbits is balanced":                           group(`[{"fields":[4],"multiplier":[15]}]`),
		"exact: each orbit of the group sums to 0":                             topDegree,

		"line 3: the input 9 is in point 2 of group 1 and in point 1 of group 2": line(`{"points":[1,9],"flips":1},{"points":[[9,2]],"flips":1}`),
		"line 3: the input 9 is in group 1 and in point 1 of group 2":            line(`{"points":"zeros","flips":1},{"points":[9],"flips":1}`),
		"line 3: group 1: point 2: 16 is no input":                               line(`{"points":[1,[2,16]],"flips":1}`),
		"line 3: group 1: point 1: 1.5 is no input":                              line(`{"points":[1.5],"flips":1}`),
		"line 3: group 1: point 2: it has no input":                              line(`{"points":[1,[]],"flips":1}`),
		"line 3: group 1: flips: 3 is not allowed":                               line(`{"points":[1,9],"flips":3}`),
		`line 3: group 1: the key "flip" is not known`:                           line(`{"points":[1,9],"flip":1}`),
		`line 3: group 1: the key "flips" is there twice`:                        line(`{"points":[1,9],"flips":1,"flips":2}`),
		"line 3: its flips can never balance it":                                 line(`{"points":[1,9],"flips":1}`),
		"line 1: it is not UTF-8":                                                blocksSpace(4, "{\"label\": \"\xe9\"}", true),
		"line 1: base: it has 2 digits":                                          blocksSpace(4, `{"base": "ff", "groups": []}`, true),
		"it has no frame with a point to flip":                                   blocksSpace(4, "\n", true),
		"it has 100001 frames, and the limit is 100000":                          blocksSpace(4, strings.Repeat("{}\n", MaxListedFrames+1), true),
	} {
		if _, err := space.List(t.Context(), nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want one with %q", err, want)
		}
	}
}

func TestTheAbsoluteIndicatorIsBoundedAlikeEverywhere(t *testing.T) {
	const bound = 40
	var asked Requirements
	if err := asked.SetLevel("absolute_indicator", bound); err != nil {
		t.Fatal(err)
	}
	f := must(must(groupSpace(7, `"rotation"`, true).List(t.Context(), nil)).Frame(0))

	rng := rand.New(rand.NewPCG(1, 2))
	outcomes := map[bool]int{}
	for range 100 {
		c := f.Random(rng)
		indicator, _ := f.Func(c).Walsh().Indicators()
		want := indicator <= bound
		outcomes[want]++

		got := []bool{f.Admits(c, asked), NewEvaluator(f, c, asked).Admissible(), must(f.Meets(t.Context(), c, asked))}
		if slices.Contains(got, !want) {
			t.Fatalf("a member with the indicator %d gets %v", indicator, got)
		}
	}
	if len(outcomes) != 2 {
		t.Errorf("the members were all alike: %v", outcomes)
	}
}

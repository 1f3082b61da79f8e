package family

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
)

// hidingList returns frames whose base hides a function with many obstructions. The base differs from
// that at most of the free inputs, so a member with many changes comes near it again, and may well fail.
func hidingList(t *testing.T, n int, rng *rand.Rand) *List {
	base := nearBent(n, 1)
	free := boolfn.New(n)
	hidden := 3 << (n - 4)
	for i, x := range rng.Perm(1 << n)[:hidden+hidden/4] {
		free.Flip(uint32(x))
		if i < hidden {
			base.Flip(uint32(x))
		}
	}

	s := Space{Family: Custom, N: n, Base: base, Free: free, T: Values{Free: true}, Require: &Requirements{}}
	all := must(s.List(t.Context(), nil))
	largest := slices.MaxFunc(all.Specs(), func(a, b Spec) int { return a.T - b.T })

	var specs []Spec
	for fewer := 0; fewer <= 6; fewer += 2 {
		spec := largest
		spec.T -= fewer
		specs = append(specs, spec)
	}
	return all.Tables().NewList(specs)
}

func TestWitnessesRuleOutTheirMembersAndNoGoodOne(t *testing.T) {
	r := Requirements{OAI: true, FAA: true}
	var witnesses, others, good int

	for n := 6; n <= 9; n++ {
		rng := rand.New(rand.NewPCG(uint64(n), 1))
		l := hidingList(t, n, rng)
		var learned []Witness
		for range 60 {
			i := rng.IntN(len(l.Specs()))
			plain := must(l.Frame(i))
			c := plain.StartFor(rng, r)
			knowing := must(l.Knowing(i, learned))

			// An evaluator that has walked there must agree with a test that starts afresh.
			e := NewEvaluator(knowing, plain.Random(rng), r)
			walkTo(e, c)
			admitted := knowing.Admits(c, r)
			passes := passesByRank(plain.Func(c), r)
			if passes && !admitted || e.Admissible() != admitted {
				t.Fatalf("%+v: the member %v passes: %v, is admitted: %v", plain.spec, c, passes, admitted)
			}
			if passes {
				good++
			}
			if !admitted && plain.Admits(c, r) {
				others++
			}

			w := must(l.Witness(t.Context(), Candidate{Frame: i, Points: c}, r, MaxN, immunity.Options{Workers: 1}))
			if w == nil {
				continue
			}
			witnesses++
			learned = must(l.Learn(learned, *w))
			if must(l.Knowing(i, learned)).Admits(c, r) || len(must(l.Learn(learned, *w))) != len(learned) {
				t.Fatalf("%+v: the member %v is not ruled out, or its witness is learned twice", plain.spec, c)
			}
		}
	}
	if min(witnesses, others, good) < 5 {
		t.Errorf("only %d witnesses, %d other members ruled out, and %d good ones", witnesses, others, good)
	}
}

// walkTo moves an evaluator to a member, one swap at a time.
func walkTo(e *Evaluator, target Choice) {
	for group, points := range e.Choice() {
		isFlipped := func(p int) bool { return slices.Contains(points, p) }
		entering := slices.DeleteFunc(slices.Clone(target[group]), isFlipped)
		for _, out := range points {
			if !slices.Contains(target[group], out) {
				e.Remove(group, out)
				e.Add(group, entering[0])
				entering = entering[1:]
			}
		}
	}
}

func TestAWalkerKeepsOnlyItsLatestWitnesses(t *testing.T) {
	many := Witness{Functions: make([][]byte, maxLearned/4)}
	large := Witness{Functions: [][]byte{make([]byte, maxLearnedBytes/4)}}
	for _, w := range []Witness{many, large} {
		all := slices.Repeat([]Witness{w}, 6)
		all[5].Frame = 1
		if kept := latest(all); len(kept) != 4 || kept[3].Frame != 1 {
			t.Errorf("%d are kept", len(kept))
		}
	}
}

func TestADamagedWitnessIsRefused(t *testing.T) {
	l := must(Space{Family: Custom, N: 6, Base: nearBent(6, 1)}.List(t.Context(), nil))
	for _, w := range []Witness{
		{Frame: -1, Degree: 1},
		{Degree: 3},
		{Degree: 1, Annihilates: "g"},
		{Degree: 1, Changed: []uint32{64}},
	} {
		_, learning := l.Learn(nil, w)
		_, knowing := l.Knowing(0, []Witness{w})
		if learning == nil || knowing == nil || !strings.Contains(learning.Error(), "a witness") {
			t.Errorf("%+v gives %v and %v", w, learning, knowing)
		}
	}
}

package family

import (
	"errors"
	"math/rand/v2"
	"testing"

	"polarsearch/core/immunity"
	"polarsearch/core/internal/algebra/carletfeng"
	"polarsearch/core/internal/kernel/cube"
)

func TestAFrameHasOneNameForItsSize(t *testing.T) {
	even := must(Space{Family: Band, N: 6}.Frames(t.Context()))[0]
	if byM := must(Space{Family: Band, M: 3}.Frames(t.Context()))[0]; even != byM || even.N != 0 {
		t.Errorf("by n it is %+v, and by m %+v", even, byM)
	}
	odd := must(Space{Family: Band, N: 7}.Frames(t.Context()))[0]
	if odd.M != 3 || odd.N != 7 {
		t.Errorf("at n = 7 it is %+v", odd)
	}

	for _, size := range [][2]int{{3, 6}, {0, 7}, {4, 7}, {1, 3}, {12, 25}, {3, -7}} {
		odd.M = size[0]
		odd.N = size[1]
		_, err := NewFrame(odd)
		if bad, ok := errors.AsType[*SpecError](err); !ok || bad.Key != "m" && bad.Key != "n" {
			t.Errorf("m = %d, n = %d: the error is %v", odd.M, odd.N, err)
		}
	}
	if (Space{Family: Band, M: 4, N: 7}).Check() == nil {
		t.Error("a space may have m = 4 and n = 7")
	}
}

func TestBandAtOddNFixesAnImmunityOneBelowOptimal(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{5, 7, 9} {
		space := Space{Family: Band, N: n, Keep: 1, Gap: Values{Free: true}, F0: Values{Free: true}}
		seen := map[int]int{}
		for _, spec := range must(space.Frames(t.Context())) {
			f := must(NewFrame(spec))
			middleLayer := cube.BallSize(n, n/2) - cube.BallSize(n, n/2-1)
			if f.Certificate() != nil || f.Groups()[0].Size != 2*middleLayer {
				t.Fatalf("%+v has the certificate %v and the groups %v", spec, f.Certificate(), f.Groups())
			}
			if spec.F0 == 1 && f.Func(f.First()).Hex() != carletfeng.Func(n, spec.Generator).Hex() {
				t.Errorf("%+v does not begin at Carlet and Feng's function", spec)
			}

			member := f.Func(f.Random(rng))
			ai, _, err := immunity.Algebraic(t.Context(), member, immunity.Options{})
			if err != nil || !member.Balanced() {
				t.Fatalf("%+v: weight %d, error %v", spec, member.Weight(), err)
			}
			seen[ai]++
		}

		if len(seen) != 2 || seen[n/2] == 0 || seen[n/2+1] == 0 {
			t.Errorf("n = %d: the counts of each immunity are %v", n, seen)
		}
	}
}

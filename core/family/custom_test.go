package family

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/construct"
	"polarsearch/core/immunity"
)

func functionOf(n int, isOne func(x uint32) bool) *boolfn.Func {
	f := boolfn.New(n)
	for x := range uint32(1) << n {
		if isOne(x) {
			f.Flip(x)
		}
	}
	return f
}

// nearBent returns x·π(y) for a random π, which at odd n is no permutation. It has many obstructions.
func nearBent(n int, seed uint64) *boolfn.Func {
	low := n / 2
	images := rand.New(rand.NewPCG(seed, 0)).Perm(1 << (n - low))
	return functionOf(n, func(x uint32) bool {
		return bits.OnesCount32(x&(1<<low-1)&uint32(images[x>>low]))%2 == 1
	})
}

func plusLinear(f *boolfn.Func, a int) *boolfn.Func {
	return functionOf(f.N(), func(x uint32) bool { return (f.At(x)+bits.OnesCount32(x&uint32(a)))%2 == 1 })
}

// eachCustomList runs a test on bases of two sorts at each n, with and without a mask.
func eachCustomList(t *testing.T, lastN int, test func(s Space, l *List, rng *rand.Rand)) {
	for n := MinN; n <= lastN; n++ {
		mostInputs := randomFunction(n, 3).Mul(randomFunction(n, 4)).Mul(randomFunction(n, 5)).Complement()
		for _, s := range []Space{
			{Base: nearBent(n, 1), Linear: Values{List: []int{0, 5}}},
			{Base: nearBent(n, 2), Linear: Values{Free: true}, Free: mostInputs},
			{Base: randomFunction(n, 1), Free: mostInputs},
		} {
			s.Family = Custom
			s.N = n
			l, err := s.List(t.Context(), nil)
			if err != nil {
				t.Fatalf("n = %d: %v", n, err)
			}
			test(s, l, rand.New(rand.NewPCG(uint64(n), 1)))
		}
	}
}

func TestACustomMemberChangesExactlyTFreeInputs(t *testing.T) {
	eachCustomList(t, 10, func(s Space, l *List, rng *rand.Rand) {
		for i, spec := range l.Specs() {
			f := must(l.Frame(i))
			e := NewEvaluator(f, f.StartFor(rng, Good()), Good())
			for range 30 {
				e.Apply(e.RandomMove(rng))
			}

			base := plusLinear(s.Base, spec.Linear)
			for _, c := range []Choice{f.First(), f.Random(rng), e.Choice()} {
				member := f.Func(c)
				changed := functionOf(s.N, func(x uint32) bool { return member.At(x) != base.At(x) })
				onlyFree := s.Free == nil || changed.Mul(s.Free).Equal(changed)
				if f.Check(c) != nil || changed.Weight() != spec.T || !onlyFree || !member.Balanced() {
					t.Fatalf("%+v: %d inputs changed, only free ones: %v", spec, changed.Weight(), onlyFree)
				}
			}
		}
	})
}

// plainDimension returns that of the g with deg g ≤ e and deg(f·g) ≤ d that are 0 at some inputs.
// It is plain elimination, on one row for each monomial.
func plainDimension(f *boolfn.Func, e, d int, zeroAt []uint32) int {
	inputs := 1 << f.N()
	byLength := map[int]*big.Int{}
	dimension := 0
	for u := range uint32(inputs) {
		if bits.OnesCount32(u) > e {
			continue
		}
		monomial := functionOf(f.N(), func(x uint32) bool { return x&u == u })

		row := new(big.Int)
		for v := range f.Mul(monomial).ANF().Support() {
			if bits.OnesCount32(v) > d {
				row.SetBit(row, int(v), 1)
			}
		}
		for i, x := range zeroAt {
			row.SetBit(row, inputs+i, uint(monomial.At(x)))
		}

		for byLength[row.BitLen()] != nil {
			row.Xor(row, byLength[row.BitLen()])
		}
		if row.BitLen() == 0 {
			dimension++
		} else {
			byLength[row.BitLen()] = row
		}
	}
	return dimension
}

func TestObstructionsAgreeWithPlainElimination(t *testing.T) {
	kindsSeen := map[string]bool{}
	eachCustomList(t, 10, func(s Space, l *List, _ *rand.Rand) {
		last := len(l.Specs()) - 1
		base := plusLinear(s.Base, l.Specs()[last].Linear)
		lastE := (s.N - 1) / 2

		var want []Obstruction
		for e := 1; e < lastE; e++ {
			want = append(want, Obstruction{Degree: e, Dimension: plainDimension(base, e, s.N-2-e, nil)})
		}
		complement := base.Complement()
		want = append(want,
			Obstruction{Annihilates: "f", Degree: lastE, Dimension: plainDimension(base, lastE, -1, nil)},
			Obstruction{Annihilates: "f + 1", Degree: lastE, Dimension: plainDimension(complement, lastE, -1, nil)},
		)
		want = slices.DeleteFunc(want, func(o Obstruction) bool { return o.Dimension == 0 })

		got := must(l.Obstructions(t.Context(), last, Good(), immunity.Options{}))
		if !slices.Equal(got, want) {
			t.Errorf("%+v: got %v, want %v", l.Specs()[last], got, want)
		}
		for _, o := range got {
			kindsSeen[o.Annihilates] = true
		}

		// The space of the last e is given as annihilators, and for FAA alone they must add up to it.
		sum := 0
		for _, o := range must(l.Obstructions(t.Context(), last, Requirements{FAA: true}, immunity.Options{})) {
			if o.Annihilates != "" {
				sum += o.Dimension
			}
		}
		if want := plainDimension(base, lastE, s.N-2-lastE, nil); sum != want {
			t.Errorf("%+v: the last e has dimension %d, want %d", l.Specs()[last], sum, want)
		}
	})
	if len(kindsSeen) != len(annihilated) {
		t.Errorf("only the kinds %v were seen", kindsSeen)
	}
}

func TestTheObstructionsOfPattersonAndWiedemann(t *testing.T) {
	s := Space{Family: Custom, N: 15, Base: construct.PattersonWiedemann(), Linear: Values{Free: true}}
	l := must(s.List(t.Context(), nil))

	const want = "[{ 1 16} { 2 121} { 3 41} { 4 86} { 5 5} { 6 19} {f 7 38} {f + 1 7 18}]"
	if got := fmt.Sprint(must(l.Obstructions(t.Context(), 0, Good(), immunity.Options{}))); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if least := must(l.LeastT(t.Context(), 0, Good(), immunity.Options{})); least != 122 {
		t.Errorf("the least t is %d", least)
	}
}

// passesByRank tests a function's immunity and FAA with no help from a guard.
func passesByRank(f *boolfn.Func, r Requirements) bool {
	if r.OAI && immunityOf(f) < immunity.Optimal(f.N()) {
		return false
	}
	for e := 1; r.FAA && 2*e < f.N(); e++ {
		if must(immunity.Multiplier(context.Background(), f, e, f.N()-2-e, immunity.Options{Workers: 1})) != nil {
			return false
		}
	}
	return true
}

func TestAMemberShortOfFullRankIsNeverGood(t *testing.T) {
	for _, r := range []Requirements{{OAI: true}, {FAA: true}, {OAI: true, FAA: true}} {
		short := map[int]int{}
		good := map[int]int{}
		eachCustomList(t, 10, func(s Space, l *List, rng *rand.Rand) {
			for i := range min(len(l.Specs()), 6) {
				f := must(l.Frame(i))
				for _, c := range []Choice{f.First(), f.Random(rng), f.Random(rng), f.StartFor(rng, r)} {
					admitted := f.Admits(c, r)
					passes := passesByRank(f.Func(c), r)
					if passes && !admitted || NewEvaluator(f, c, r).Admissible() != admitted {
						t.Fatalf("%+v, %+v: %v passes: %v, is admitted: %v", f.spec, r, c, passes, admitted)
					}
					if !admitted {
						short[s.N%2]++
					}
					if passes {
						good[s.N%2]++
					}
				}
			}
		})
		if min(short[0], short[1], good[0], good[1]) < 10 {
			t.Errorf("%+v: by the parity of n, only %v were short and %v good", r, short, good)
		}
	}
}

func TestAWalkKeepsFullRankOnEverySpace(t *testing.T) {
	for _, n := range []int{8, 9} {
		base := nearBent(n, 1)
		l := must(Space{Family: Custom, N: n, Base: base}.List(t.Context(), nil))
		spec := l.Specs()[0]
		spec.T = must(l.LeastT(t.Context(), 0, Good(), immunity.Options{}))
		f := must(l.Tables().NewFrame(spec))

		rng := rand.New(rand.NewPCG(1, 1))
		e := NewEvaluator(f, f.StartFor(rng, Good()), Good())
		made := map[bool]int{}
		for range 300 {
			made[e.Apply(e.RandomMove(rng))]++
		}

		changed := f.inner.Changed(e.Choice())
		survivors := plainDimension(base, (n-1)/2, -1, changed)
		survivors += plainDimension(base.Complement(), (n-1)/2, -1, changed)
		for e := 1; 2*e < n; e++ {
			survivors += plainDimension(base, e, n-2-e, changed)
		}
		if survivors > 0 || f.Func(e.Choice()).Degree() != n-1 || made[true] == 0 || made[false] == 0 {
			t.Errorf("n = %d: %d obstructions survive the moves %v, or the degree has drifted", n, survivors, made)
		}
	}
}

func TestCustomSaysWhatIsWrong(t *testing.T) {
	bent := nearBent(8, 1)
	lowInputs := func(count uint32) *boolfn.Func { return functionOf(8, func(x uint32) bool { return x < count }) }
	listed := func(values ...int) Values { return Values{List: values} }
	quadratic := functionOf(20, func(x uint32) bool { return bits.OnesCount32(x&(x>>10))%2 == 1 })

	for want, s := range map[string]Space{
		"base: it is missing":                   {},
		"base: it has 6 variables":              {Base: nearBent(6, 1)},
		"free: it has 9 variables":              {Base: bent, Free: nearBent(9, 1)},
		"free: too few inputs are free":         {Base: bent, Free: lowInputs(4)},
		"free: no change of free inputs can do": {Base: bent, Free: lowInputs(128)},
		"t: 21 cannot balance":                  {Base: bent, T: listed(21)},
		"t: -2 cannot balance":                  {Base: bent, T: listed(-2)},
		"t: 8 is too few changes":               {Base: bent, T: listed(40, 8)},
		"t: 0 changes nothing":                  {Base: must(construct.CarletFeng(4, 1)), T: listed(0)},
		"t: 254 would set":                      {Base: bent, T: listed(254)},
		"linear: 256 is out of range":           {Base: bent, Linear: listed(256)},
		"base: its obstructions need about":     {Base: bent, MaxMemory: 1},
		"base: its obstructions need about 7":   {Base: quadratic, N: 20},
	} {
		s.Family = Custom
		s.N = max(s.N, 8)
		_, err := s.List(t.Context(), nil)
		if _, named := errors.AsType[*SpecError](err); !named || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestOnlyTheRequirementsOfTheSearchObstruct(t *testing.T) {
	// Any work on obstructions would pass this limit on memory.
	s := Space{Family: Custom, N: 10, Base: nearBent(10, 1), Require: &Requirements{Degree: true}, MaxMemory: 1}
	l := must(s.List(t.Context(), nil))
	least := slices.MinFunc(l.Specs(), func(a, b Spec) int { return a.T - b.T })
	if least.T != 16 {
		t.Errorf("the least t is %d, and balance takes 16", least.T)
	}
}

func TestObstructionsAreWorkedOutOnce(t *testing.T) {
	s := Space{Family: Custom, N: 10, Base: nearBent(10, 1), Linear: Values{Free: true}}
	var shares []float64
	l := must(s.List(t.Context(), func(done float64) { shares = append(shares, done) }))
	if !slices.IsSorted(shares) || shares[0] >= 0.1 || shares[len(shares)-1] != 1 {
		t.Errorf("the progress was %v", shares)
	}

	// A cancelled context stops any work, so only tables that know the obstructions get by with one.
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	survey := func(tables Tables) error {
		return tables.NewList(l.Specs()).Survey(cancelled, Good(), immunity.Options{})
	}

	elsewhere := NewTables(s.Base)
	if err := survey(elsewhere); !errors.Is(err, context.Canceled) {
		t.Errorf("new tables gave %v", err)
	}
	if err := elsewhere.UnpackObstructions(must(l.Tables().PackObstructions(1 << 20))); err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(survey(l.Tables()), survey(elsewhere)); err != nil {
		t.Fatalf("they were worked out again: %v", err)
	}

	here := must(l.Frame(0)).StartFor(rand.New(rand.NewPCG(1, 1)), Good())
	there := must(elsewhere.NewFrame(l.Specs()[0])).StartFor(rand.New(rand.NewPCG(1, 1)), Good())
	if !here.Equal(there) {
		t.Error("the unpacked obstructions give another start")
	}
}

func BenchmarkAGuardedMove(b *testing.B) {
	f := must(must(Space{Family: Custom, N: 11, Base: nearBent(11, 1)}.List(b.Context(), nil)).Frame(0))
	rng := rand.New(rand.NewPCG(1, 1))
	e := NewEvaluator(f, f.StartFor(rng, Good()), Good())
	for b.Loop() {
		e.Apply(e.RandomMove(rng))
	}
}

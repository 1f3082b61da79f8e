package family

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/field"
	"polarsearch/core/immunity"
	"polarsearch/core/internal/vectors"
)

func Example() {
	frame, _ := NewFrame(Spec{Family: Polar, M: 7, Generator: 1})
	ceiling, _ := frame.Ceiling()
	fmt.Println(frame.Groups()[0].Flips, "of", frame.Groups()[0].Size, "points")
	fmt.Println(frame.Func(frame.First()).Nonlinearity(), "of at most", ceiling)
	// Output:
	// 65 of 129 points
	// 8026 of at most 8036
}

var good = Requirements{OAI: true, Degree: true, FAA: true}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func framesOf(s Space) (frames []*Frame) {
	for _, spec := range must(s.Frames(context.Background())) {
		frames = append(frames, must(NewFrame(spec)))
	}
	return frames
}

func immunityOf(f *boolfn.Func) int {
	ai, _, err := immunity.Algebraic(context.Background(), f, immunity.Options{})
	return must(ai, err)
}

func TestConstructionsMatchTheVectorsToTheBit(t *testing.T) {
	matched := 0
	for _, v := range append(vectors.FAA(), vectors.Sage()...) {
		var f *boolfn.Func
		switch name, _, _ := strings.Cut(v.Name, "_n"); name {
		case "construction2":
			f = must(Construction2(v.N/2, 1, 0, nil))
		case "tu_deng":
			f = must(TuDeng(v.N / 2))
		case "tang_carlet_tang":
			f = must(TangCarletTang(v.N / 2))
		case "carlet_feng":
			f = carletFeng(v.N, 1)
		default:
			continue
		}
		if matched++; f.Hex() != v.Hex {
			t.Errorf("%s differs", v.Name)
		}
	}
	if matched != 16 {
		t.Errorf("%d vectors were compared, want 16", matched)
	}
}

func TestTheVariantIsTheRemarks(t *testing.T) {
	for m := 2; m <= 6; m++ {
		p, want := field.NewPolar(m), boolfn.New(2*m)
		for j, y := range p.Powers(1, p.Beta, p.Q/2) {
			for k, x := range p.Powers(y, p.Xi, p.Q+1) {
				if j < p.Q/2-1 || k <= p.Q/2 {
					want.Flip(x)
				}
			}
		}
		if !must(Construction2Variant(m, 1, 0, nil)).Equal(want) {
			t.Errorf("m = %d differs", m)
		}
	}
}

func TestAShiftChangesNoCriterion(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	criteria := func(f *boolfn.Func) string {
		w, p := f.Walsh(), immunity.NewProfile(f, 0)
		slices.Sort(w)
		if err := p.Complete(t.Context(), p.MaxE(), immunity.Options{}); err != nil {
			t.Fatal(err)
		}
		text := fmt.Sprint(w, f.Degree(), immunityOf(f))
		for e := 1; e <= p.MaxE(); e++ {
			text += fmt.Sprintln(p.Bounds(e))
		}
		return text
	}
	for m := 2; m <= 5; m++ {
		for _, f := range framesOf(Space{Family: Polar, M: m}) {
			lambda := f.Random(rng)[0]
			want := criteria(f.Func(Choice{lambda}))
			for shift := 1; shift < 1<<m-1; shift++ {
				if criteria(must(Construction2(m, f.spec.Generator, shift, lambda))) != want {
					t.Fatalf("%+v: shift %d changes a criterion", f.spec, shift)
				}
			}
		}
	}
}

func TestCeilingsAndRows(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for m, want := range map[int]int{3: 24, 4: 114, 5: 486, 6: 1990, 7: 8076, 8: 32526, 9: 130638, 10: 523426} {
		best := 0
		for _, f := range framesOf(Space{Family: Polar, M: m}) {
			ceiling, _ := f.Ceiling()
			if best = max(best, ceiling); m > 7 {
				continue
			}
			c := f.Random(rng)
			peak := slices.MaxFunc(f.Rows(c), func(a, b Row) int { return a.Peak - b.Peak }).Peak
			if nonlinearity := f.Func(c).Nonlinearity(); nonlinearity > ceiling || nonlinearity != 1<<(2*m-1)-peak/2 {
				t.Errorf("%+v: nonlinearity %d, ceiling %d, peak of the rows %d", f.spec, nonlinearity, ceiling, peak)
			}
		}
		if best != want {
			t.Errorf("m = %d: ceiling %d, want %d", m, best, want)
		}
	}
}

func TestEnumerationVisitsEachClassOnce(t *testing.T) {
	for m := 2; m <= 4; m++ {
		for _, f := range framesOf(Space{Family: Polar, M: m}) {
			size, want, got := 1<<m+1, map[uint64]int{}, map[uint64]int{}
			for set := range uint64(1) << size {
				if bits.OnesCount64(set) == size/2+1 && leastOfClass(set, size) {
					want[set] = f.Func(Choice{UnpackPoints(littleEndian(set))}).Nonlinearity()
				}
			}
			for e := new(Enumeration); !e.Done; {
				must(e.Run(f, 7, 0, func(c Choice, nonlinearity int) int {
					var set uint64
					for _, z := range c[0] {
						set |= 1 << z
					}
					got[set] += nonlinearity
					return 0
				}))
			}
			// The counts are those of bracelets with q/2 + 1 of q + 1 beads.
			if fmt.Sprint(got) != fmt.Sprint(want) || len(want) != []int{2, 10, 750}[m-2] {
				t.Errorf("%+v: %d classes, want %d", f.spec, len(got), len(want))
			}
		}
	}
}

func TestEnumerationReachesRandomClassesAtFive(t *testing.T) {
	rng, f := rand.New(rand.NewPCG(3, 3)), must(NewFrame(Spec{Family: Polar, M: 5, Generator: 1}))
	var wanted []uint64
	for len(wanted) < 2000 {
		var set uint64
		for _, z := range f.Random(rng)[0] {
			set |= 1 << z
		}
		if leastOfClass(set, 33) {
			wanted = append(wanted, set)
		}
	}
	slices.Sort(wanted)
	wanted = slices.Compact(wanted)
	for set := uint64(1<<17 - 1); set != 0 && len(wanted) > 0; set = nextNecklace(set, 33) {
		if set == wanted[0] {
			wanted = wanted[1:]
		}
	}
	if len(wanted) > 0 {
		t.Errorf("%#x was skipped", wanted[0])
	}
}

func TestEveryMemberOfBandIsOAIByRank(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for m := 2; m <= 6; m++ {
		for _, subgroup := range []string{SubgroupU, SubgroupTrivial} {
			c := must(newCycle(m, subgroup, 0))
			least, most := c.gaps()
			gaps := Values{List: []int{least, (least + most) / 2, most}}
			for _, f := range framesOf(Space{Family: Band, M: m, Subgroup: subgroup, Keep: 2, Gap: gaps, F0: Values{Free: true}}) {
				g := f.groups[0]
				// The extremes fill the free points from any place on, and then fill all or none.
				members := []Choice{f.Random(rng), f.Random(rng)}
				for start := 0; start < g.Size; start += g.Size/4 + 1 {
					c := f.First()
					for i := range c[0] {
						c[0][i] = (start + i) % g.Size
					}
					members = append(members, c)
				}
				for i, c := range append(members, Choice{nil}, Choice{rng.Perm(g.Size)}) {
					member := f.Func(c)
					if i < len(members) && !member.Balanced() || !f.certificate.Proves(member) || immunityOf(member) != m {
						t.Fatalf("%+v: member %d has weight %d and immunity %d, or no certificate", f.spec, i, member.Weight(), immunityOf(member))
					}
				}
			}
		}
	}
}

func TestTheCertificateRefusesOneCosetShort(t *testing.T) {
	for m := 3; m <= 6; m++ {
		for _, h := range []int{1, 1<<m + 1} {
			k := field.New(2 * m)
			whole, met := immunity.Runs(2*m, h)
			// build gives the support whole cosets, and then single points of further ones.
			build := func(whole, met int) *boolfn.Func {
				f := boolfn.New(2 * m)
				for i, y := range k.Powers(1, k.Exp(1), max(whole, met)) {
					for j, x := range k.Powers(y, k.Exp(k.Order()/h), h) {
						if i < whole || j == 0 {
							f.Flip(x)
						}
					}
				}
				return f
			}
			c := immunity.Certificate{Subgroup: h, Generator: 1}
			if h > 1 && m%2 == 1 {
				// The complement needs its own run, which leaves the support no more than this.
				met = min(met, k.Order()/h-whole)
			}
			if enough := build(whole, met); !c.Proves(enough) || immunityOf(enough) != m {
				t.Errorf("m = %d, h = %d: the exact runs are refused", m, h)
			}
			short := []*boolfn.Func{}
			if whole > 0 {
				short = append(short, build(whole-1, met))
			}
			if met > whole {
				short = append(short, build(whole, met-1))
			}
			for i, f := range short {
				if c.Proves(f) || c.Proves(f.Complement()) {
					t.Errorf("m = %d, h = %d: short set %d is accepted", m, h, i)
				}
			}
		}
	}
}

func TestRankingMatchesTheTransform(t *testing.T) {
	for _, n := range []int{10, 12} {
		s := &sequence{field: field.New(n), n: n, data: make([]byte, 3<<(n-1)/8+8)}
		for _, d := range classes(n, true) {
			if got, want := s.peak(d, math.MaxInt), 1<<n-2*carletFeng(n, d).Nonlinearity(); got != want {
				t.Fatalf("n = %d, d = %d: peak %d, want %d", n, d, got, want)
			}
		}
	}
	for i, want := range []int{4, 24, 112, 484, 1994, 8090, 32570, 130666} {
		d, got, all, err := BestCarletFeng(t.Context(), i+2)
		if err != nil || !all || got != want || must(CarletFeng(i+2, d)).Nonlinearity() != want {
			t.Errorf("m = %d: best %d, want %d (%v)", i+2, got, want, err)
		}
	}
}

func TestBasesAreBentAndHaveTheirDimension(t *testing.T) {
	for _, c := range []struct {
		spread       string
		m, dimension int
	}{
		{SpreadField, 4, 9}, {SpreadField, 5, 16}, {SpreadField, 6, 79}, {SpreadField, 7, 190}, {SpreadField, 8, 697}, {SpreadField, 9, 2032},
		{SpreadKnuth, 5, 11}, {SpreadKnuth, 7, 106}, {SpreadKnuth, 9, 1076},
		{SpreadAndre, 8, 697}, {SpreadKantor, 6, 79}, {SpreadKantor, 9, 997}, {SpreadKantor, 10, 6196},
	} {
		b := must(newBentBase(Spec{M: c.m, Spread: c.spread, Half: 1}))
		if got := must(findThreats(t.Context(), b.f)).dimension; got != c.dimension || b.f.Nonlinearity() != 1<<(2*c.m-1)-1<<(c.m-1) {
			t.Errorf("%+v: dimension %d, nonlinearity %d", c, got, b.f.Nonlinearity())
		}
	}
}

var bentSpaces = []Space{
	{M: 2}, {M: 3}, {M: 3, Symmetry: 3}, {M: 4, Half: Values{List: []int{0}}}, {M: 4, Symmetry: 2, Spread: SpreadAndre}, {M: 5, T: Values{Free: true}},
	{M: 5, Symmetry: 5}, {M: 6, Symmetry: 6}, {M: 6, Symmetry: 3, Spread: SpreadKantor}, {M: 7, Symmetry: 7}, {M: 8, Symmetry: 4, Lines: 8},
}

func TestMembersOfBentAreBalancedAndSymmetric(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	for _, s := range bentSpaces {
		s.Family, s.Keep = Bent, 2
		for _, f := range framesOf(s) {
			b, member, changed := must(newBentBase(f.spec)), f.Func(f.Random(rng)), 0
			for x := range uint32(1) << member.N() {
				if changed += member.At(x) ^ b.f.At(x); member.At(b.mapPoint(x)) != member.At(x) {
					t.Fatalf("%+v: the symmetry moves the member", f.spec)
				}
			}
			if !member.Balanced() || changed != f.spec.T {
				t.Errorf("%+v: weight %d, %d inputs changed", f.spec, member.Weight(), changed)
			}
		}
	}
}

func TestAdmitsRefusesOnlyWhatIsNotGood(t *testing.T) {
	rng, refused := rand.New(rand.NewPCG(6, 6)), 0
	for _, s := range []Space{{Family: Bent, M: 4}, {Family: Bent, M: 6}, {Family: Polar, M: 2}, {Family: Polar, M: 3}} {
		f := framesOf(s)[0]
		for range 40 {
			c := f.Random(rng)
			member := f.Func(c)
			p := immunity.NewProfile(member, 0)
			if err := p.Check(t.Context(), p.MaxE(), immunity.Options{}); err != nil {
				t.Fatal(err)
			}
			if faa, _ := p.Good(); !f.Admits(c, Requirements{FAA: true}) {
				if refused++; faa {
					t.Errorf("%+v: an FAA-good member is refused", f.spec)
				}
			}
			if f.Admits(c, Requirements{Degree: true}) != (member.Degree() == member.N()-1) {
				t.Errorf("%+v: wrong about degree %d", f.spec, member.Degree())
			}
		}
	}
	if refused < 10 {
		t.Errorf("only %d members were refused", refused)
	}
}

func TestBadSettingsNameTheirKey(t *testing.T) {
	one := func(v int) Values { return Values{List: []int{v}} }
	for key, s := range map[string]Space{
		"m":         {Family: Polar, M: 13},
		"name":      {Family: "round", M: 4},
		"generator": {Family: Polar, M: 4, Generator: one(5)},
		"shift":     {Family: Polar, M: 4, Shift: one(15)},
		"gap":       {Family: Band, M: 4, Gap: one(-1)},
		"f0":        {Family: Band, M: 4, F0: one(2)},
		"subgroup":  {Family: Band, M: 4, Subgroup: "V"},
		"spread":    {Family: Bent, M: 4, Spread: SpreadKnuth},
		"symmetry":  {Family: Bent, M: 4, Symmetry: 3},
		"t":         {Family: Bent, M: 4, T: one(11)},
		"half":      {Family: Bent, M: 4, Half: one(-1)},
		"lines":     {Family: Bent, M: 4, Lines: 16},
	} {
		_, err := s.Frames(t.Context())
		if bad, ok := errors.AsType[*SpecError](err); !ok || bad.Key != key {
			t.Errorf("%s: got %v", key, err)
		}
	}
}

func TestChoiceSurvivesJSON(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	want := Choice{{}, {5, 1, 900}, rng.Perm(20000)[:9000]}
	var got Choice
	data := must(json.Marshal(want))
	if err := json.Unmarshal(data, &got); err != nil || !got.Equal(want.Sorted()) || len(data) > 4000 {
		t.Errorf("%d bytes did not read back (%v)", len(data), err)
	}
}

package family

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/construct"
	"polarsearch/core/field"
	"polarsearch/core/immunity"
)

// traceOfPower returns tr(x^d), which every Frobenius map keeps.
func traceOfPower(n, d int) *boolfn.Func {
	k := field.New(n)
	return functionOf(n, func(x uint32) bool { return k.Trace(k.Pow(x, d)) == 1 })
}

// plainOrbits lists the free orbits of one size on which the base has one value, by their least inputs.
func plainOrbits(s Space, value, size int) [][]uint32 {
	k := field.New(s.N)

	var orbits [][]uint32
	for x := range uint32(1) << s.N {
		var orbit []uint32
		for y := x; !slices.Contains(orbit, y); y = k.Pow(y, 1<<(s.N/s.Symmetry)) {
			orbit = append(orbit, y)
		}
		isFree := s.Free == nil || s.Free.At(x) == 1
		if isFree && slices.Min(orbit) == x && len(orbit) == size && s.Base.At(x) == value {
			orbits = append(orbits, orbit)
		}
	}
	return orbits
}

// plainMember is the plain twin of Frame.Func. It tries the linear functions one by one, from the greatest down.
func plainMember(t *testing.T, s Space, f *Frame, c Choice) *boolfn.Func {
	toSet := f.named.Int("set")
	changed := s.Base.Clone()
	count := 0
	for g, group := range f.Groups() {
		value := 0
		if count >= toSet {
			value = 1
		}

		orbits := plainOrbits(s, value, group.Orbit)
		if len(orbits) != group.Size {
			t.Fatalf("%+v: group %d has %d points, want %d", f.spec, g, group.Size, len(orbits))
		}
		for _, p := range c[g] {
			for _, x := range orbits[p] {
				changed.Flip(x)
				count++
			}
		}
	}
	if count != f.spec.T {
		t.Fatalf("%+v: %d inputs are changed", f.spec, count)
	}

	for a := 1<<s.N - 1; a >= 0; a-- {
		if member := plusLinear(changed, a); member.Balanced() {
			return member
		}
	}
	return changed
}

func symmetricSpaces() []Space {
	mostInputs := traceOfPower(8, 7).Mul(traceOfPower(8, 11)).Complement()
	return []Space{
		{Family: Custom, N: 6, Symmetry: 2, Base: traceOfPower(6, 31)},
		{Family: Custom, N: 6, Symmetry: 3, Base: traceOfPower(6, 5)},
		{Family: Custom, N: 7, Symmetry: 7, Base: traceOfPower(7, 13)},
		{Family: Custom, N: 8, Symmetry: 4, Base: traceOfPower(8, 127), Free: mostInputs},
		{Family: Custom, N: 9, Symmetry: 9, Base: traceOfPower(9, 255)},
	}
}

func TestASymmetricMemberMatchesItsPlainTwin(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, s := range symmetricSpaces() {
		l := must(s.List(t.Context(), nil))
		for i := range l.Specs() {
			f := must(l.Frame(i))
			c := f.Random(rng).Sorted()
			member := f.Func(c)
			if !member.Equal(plainMember(t, s, f, c)) {
				t.Fatalf("%+v: the member %v differs from its twin", f.spec, c)
			}

			points, misfit := f.inner.PointsOf(member)
			if misfit != nil || !f.Func(points).Equal(member) {
				t.Fatalf("%+v: the member %v is not found again: %v", f.spec, c, misfit)
			}
		}
	}
}

func TestOnlyASymmetricMemberWithAZeroIsAdmitted(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 1))
	seen := map[bool]int{}
	for _, s := range symmetricSpaces() {
		l := must(s.List(t.Context(), nil))
		for i := range l.Specs() {
			f := must(l.Frame(i))
			e := NewEvaluator(f, f.Random(rng), Requirements{})
			for range 20 {
				e.Apply(e.RandomMove(rng))
				c := e.Choice()
				member := f.Func(c)
				balanced := member.Balanced()
				seen[balanced]++

				meets := must(f.Meets(t.Context(), c, Requirements{}))
				if e.Admissible() != balanced || f.Admits(c, Requirements{}) != balanced || meets != balanced {
					t.Fatalf("%+v: %v is balanced: %v, and a test says otherwise", f.spec, c, balanced)
				}
				if e.Nonlinearity() != member.Nonlinearity() {
					t.Fatalf("%+v: nonlinearity %d, want %d", f.spec, e.Nonlinearity(), member.Nonlinearity())
				}
			}
		}
	}
	if seen[true] == 0 || seen[false] == 0 {
		t.Errorf("the members were not of both kinds: %v", seen)
	}
}

// The base's annihilators say nothing of a member with another linear part, so no guard may follow them.
func TestTheGuardsOfASymmetricFrameRefuseNoGoodMember(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 1))
	s := Space{Family: Custom, N: 7, Symmetry: 7, Base: traceOfPower(7, 13), Require: &Requirements{OAI: true}}
	l := must(s.List(t.Context(), nil))

	optimal := 0
	for i := range l.Specs() {
		f := must(l.Frame(i))
		for range 20 {
			c := f.Random(rng)
			member := f.Func(c)
			if !member.Balanced() || !hasOptimalImmunity(t, member) {
				continue
			}
			optimal++
			if !f.Admits(c, *s.Require) {
				t.Fatalf("%+v: %v has optimal immunity, and is not admitted", f.spec, c)
			}
		}
	}
	if optimal == 0 {
		t.Error("no member has optimal immunity")
	}
}

func hasOptimalImmunity(t *testing.T, f *boolfn.Func) bool {
	ai, _, err := immunity.Algebraic(t.Context(), f, immunity.Options{Workers: 1})
	if err != nil {
		t.Fatal(err)
	}
	return ai == immunity.Optimal(f.N())
}

func TestAnotherLinearPartIsNoSymmetricMember(t *testing.T) {
	s := symmetricSpaces()[4]
	l := must(s.List(t.Context(), nil))
	f := must(l.Frame(0))

	rng := rand.New(rand.NewPCG(4, 1))
	member := f.Func(f.Random(rng))
	for !member.Balanced() {
		member = f.Func(f.Random(rng))
	}
	if _, err := l.Find(t.Context(), member); err != nil {
		t.Fatal(err)
	}

	// A zero comes with its whole orbit.
	otherZero := 1 + slices.Index(member.Walsh()[1:], 0)
	_, err := l.Find(t.Context(), plusLinear(member, otherZero))
	if !errors.Is(err, ErrNoMember) || !strings.Contains(err.Error(), "another linear function") {
		t.Errorf("got %v", err)
	}
}

func TestASymmetryOfCustomIsRefusedWithItsCause(t *testing.T) {
	inverse := traceOfPower(9, 255)
	onlyOfOrder3 := inverse.Clone()
	for _, x := range plainOrbits(Space{N: 9, Symmetry: 3, Base: inverse}, 0, 3)[0] {
		onlyOfOrder3.Flip(x)
	}
	listed := func(values ...int) Values { return Values{List: values} }

	for _, c := range []struct {
		want  string
		space Space
		set   Values
	}{
		{want: "symmetry: 4 is not the order of a Frobenius map of GF(2^9)", space: Space{Symmetry: 4}},
		{want: "symmetry: the map x ↦ x^2 of GF(2^9) does not keep", space: Space{Symmetry: 9, Base: onlyOfOrder3}},
		{want: "; use 3", space: Space{Symmetry: 9, Base: onlyOfOrder3}},
		{want: "so drop symmetry", space: Space{Symmetry: 3, Base: must(construct.CarletFengN(9, 1))}},
		{want: "free: the map x ↦ x^2 of GF(2^9) takes the free", space: Space{Symmetry: 9, Free: onlyOfOrder3}},
		{want: "linear: with a symmetry", space: Space{Symmetry: 9, Linear: Values{Free: true}}},
		{want: "linear: with a symmetry", space: Space{Symmetry: 9, Linear: listed(0, 3)}},
		{want: "symmetry: a search reaches resiliency", space: Space{Symmetry: 9, Require: new(GoodResilient())}},
		{want: "t: 0 is out of range", space: Space{Symmetry: 9, T: listed(0, 18)}},
		{want: "t: 19 changes leave the base", space: Space{Symmetry: 9, T: listed(19)}},
		{want: "t: 2 is too few changes", space: Space{Symmetry: 9, T: listed(2)}},
		{want: "set: no whole orbits set 17 inputs", space: Space{Symmetry: 9, T: listed(36)}, set: listed(17)},
		{want: "set: 37 is out of range", space: Space{Symmetry: 9, T: listed(36)}, set: listed(37)},
		{want: "set: it counts a part of the t changes", space: Space{Symmetry: 9}, set: listed(9)},
		{want: "set: without a symmetry", space: Space{T: listed(36)}, set: listed(18)},
	} {
		s := c.space
		s.Family = Custom
		s.N = 9
		if s.Base == nil {
			s.Base = inverse
		}
		if err := s.Set("set", c.set); err != nil {
			t.Fatal(err)
		}

		_, err := s.List(t.Context(), nil)
		if !errors.As(err, new(*SpecError)) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestAStoredSymmetricFrameIsChecked(t *testing.T) {
	base := traceOfPower(9, 255)
	valid := Spec{Family: Custom, M: 4, N: 9, Base: TableName(base), T: 36, Symmetry: 9, Own: `{"set":18}`}
	tables := NewTables(base)
	must(tables.NewFrame(valid))

	for _, spoil := range []func(s *Spec){
		func(s *Spec) { s.Symmetry = 0 },
		func(s *Spec) { s.Symmetry = 1 },
		func(s *Spec) { s.Symmetry = -9 },
		func(s *Spec) { s.Symmetry = 27 },
		func(s *Spec) { s.Linear = 1 },
		func(s *Spec) { s.T = 1 << 30 },
		func(s *Spec) { s.Own = `{"set":-9}` },
	} {
		spec := valid
		spoil(&spec)
		if _, err := tables.NewFrame(spec); !errors.As(err, new(*SpecError)) {
			t.Errorf("%+v: got %v", spec, err)
		}
	}
}

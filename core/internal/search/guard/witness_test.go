package guard

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

const smallN = 6

func valueAt(monomials []uint32, x uint32) (value int) {
	for _, u := range monomials {
		if x&u == u {
			value ^= 1
		}
	}
	return value
}

func randomInputs(rng *rand.Rand, count int) (inputs []uint32) {
	for _, x := range rng.Perm(1 << smallN)[:count] {
		inputs = append(inputs, uint32(x))
	}
	return inputs
}

// countSurvivors goes through every sum of the witnesses, and returns the dimension of those that meet all equations.
func countSurvivors(witnesses []Witness, changed []uint32) int {
	// Bit x of a residue is the value of member·g + h at x.
	residues := []uint64{0}
	for _, w := range witnesses {
		var residue uint64
		for _, x := range w.Offset {
			residue ^= 1 << x
		}
		for _, x := range changed {
			residue ^= uint64(valueAt(w.Monomials, x)) << x
		}
		for _, earlier := range residues {
			residues = append(residues, earlier^residue)
		}
	}

	survivors := slices.DeleteFunc(residues, func(residue uint64) bool { return residue != 0 })
	return bits.TrailingZeros(uint(len(survivors)))
}

func TestAGuardWithWitnessesAgreesWithCountingTheSurvivors(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	inputs := randomInputs(rng, 12)

	// The first three have no offset, as the obstructions of a base have none.
	witnesses := make([]Witness, 8)
	own := newBuilder(smallN)
	for i := range witnesses {
		witnesses[i].Monomials = randomInputs(rng, 20)
		if i < 3 {
			own.add(witnesses[i].Monomials)
		} else {
			witnesses[i].Offset = inputs[i-3:][:2]
		}
	}
	space := own.space.With(witnesses[3:])

	changed := slices.Clone(inputs[:4])
	unchanged := slices.Clone(inputs[4:])
	g := New(space, changed)
	seen := map[int]bool{}
	for range 500 {
		out := &changed[rng.IntN(len(changed))]
		in := &unchanged[rng.IntN(len(unchanged))]
		g.Remove([]uint32{*out})
		foreseen := g.ShortfallWith([]uint32{*in})
		g.Add([]uint32{*in})
		*out, *in = *in, *out

		want := countSurvivors(witnesses, changed)
		if foreseen != want || g.Shortfall() != want || space.Shortfall(changed) != want {
			t.Fatalf("foreseen %d, followed %d, solved %d, want %d",
				foreseen, g.Shortfall(), space.Shortfall(changed), want)
		}
		seen[want] = true
	}
	if len(seen) < 3 {
		t.Errorf("the walk saw only the shortfalls %v", seen)
	}
}

func TestATableHoldsTheValuesOfTheBasis(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	basis := make([][]uint32, 150)
	b := newBuilder(smallN)
	for i := range basis {
		basis[i] = randomInputs(rng, 1)
		b.add(basis[i])
	}

	tabulated := equationsOf(b.space)
	evaluated := equations{space: b.space, scratch: make(vector, b.space.words())}
	for x := range uint32(1) << smallN {
		want := make(vector, b.space.words())
		for i, monomials := range basis {
			want[i/64] |= uint64(valueAt(monomials, x)) << (i % 64)
		}
		if !slices.Equal(tabulated.of(changedAt(x)), want) || !slices.Equal(evaluated.of(changedAt(x)), want) {
			t.Fatalf("the values at %d are wrong", x)
		}
	}
}

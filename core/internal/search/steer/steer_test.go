package steer

import (
	"math/rand/v2"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/families/polar"
	"polarsearch/core/internal/search/position"
)

// plainPenalty works the penalty out from a whole spectrum.
func plainPenalty(f *boolfn.Func) (sum int64) {
	spectrum := f.Walsh()
	for i := range f.N() {
		sum += penalty(spectrum[1<<i] / 2)
	}
	return sum
}

func TestRanksAreTheRisesOfThePenalty(t *testing.T) {
	f, err := polar.NewFrame(3, 1, 0)
	if err != nil {
		t.Fatal(err)
	}

	rng := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		points := f.Random(rng)
		member := f.Flipped(points)
		spectrum := &position.Whole{Values: member.Walsh()}
		at := position.New(f, points, spectrum)
		s := New(at, spectrum)
		s.pull = penaltyScale

		g := &at.Groups[0]
		out, in := g.Inputs[g.Flipped()[0]], g.Inputs[g.Free()[0]]
		sign := g.Effect / 2
		before := plainPenalty(member)

		member.Flip(in)
		s.PrepareFlips(sign)
		if got, want := s.RankOfFlip(in), plainPenalty(member)-before; got != want {
			t.Fatalf("%v: the flip of %d has the rank %d, want %d", points, in, got, want)
		}
		member.Flip(out)
		if got, want := s.RankOfSwap(out, in, sign), plainPenalty(member)-before; got != want {
			t.Fatalf("%v: the swap of %d and %d has the rank %d, want %d", points, out, in, got, want)
		}
	}
}

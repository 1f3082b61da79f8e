package family

import (
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/internal/kernel/cpu"
	"polarsearch/core/internal/search/cost"
)

// foldedFrames has each spread, orders of symmetry that are odd, even and a power of two, frames with lines and
// without, and frames of custom, whose symmetry mixes all the bits.
func foldedFrames(t *testing.T) []*Frame {
	listed := func(t int) Values { return Values{List: []int{t}} }

	var frames []*Frame
	for _, s := range []Space{
		{M: 5, Spread: "knuth", Symmetry: 5, T: listed(46)},
		{M: 6, Spread: "field", Symmetry: 6, T: listed(104)},
		{M: 6, Spread: "kantor", Symmetry: 3, T: listed(86), Lines: 6},
		{M: 6, Spread: "andre", Symmetry: 3, T: listed(92)},
		{M: 7, Spread: "knuth", Symmetry: 7, T: listed(134), Lines: 14},
		{M: 8, Spread: "andre", Symmetry: 4, T: listed(704), Lines: 8},
		{M: 8, Spread: "field", Symmetry: 2, T: listed(704)},
	} {
		s.Family = Bent
		s.Keep = 1
		frames = append(frames, framesOf(s)[0])
	}

	for _, s := range []Space{
		{N: 12, Symmetry: 4, Base: traceOfPower(12, 2047), T: listed(48)},
		{N: 12, Symmetry: 12, Base: traceOfPower(12, 2047), T: listed(96)},
	} {
		s.Family = Custom
		s.Require = &Requirements{}
		frames = append(frames, must(must(s.List(t.Context(), nil)).Frame(0)))
	}
	return frames
}

func TestAFoldedEvaluatorMatchesItsPlainTwin(t *testing.T) {
	for _, f := range foldedFrames(t) {
		cpu.Each(func(level cpu.Level) {
			rng := rand.New(rand.NewPCG(uint64(level), 1))
			c := f.Random(rng)
			folded := NewEvaluator(f, c, Requirements{Degree: true})
			plain := newEvaluator(f, c, Requirements{Degree: true}, false)
			if _, isFolded := folded.cost.(*cost.Folded); !isFolded {
				t.Fatalf("%+v is not folded", f.spec)
			}

			// The least steepness gives large sums, and the greatest gives many ties.
			for _, steepness := range []int{f.steepness, 1, 200} {
				folded.SetSteepness(steepness)
				plain.SetSteepness(steepness)
				for range 4 {
					if fault := stepTwins(folded, plain, rng); fault != "" {
						t.Fatalf("%v, %+v, steepness %d: they differ in %s", level, f.spec, steepness, fault)
					}
				}
			}
		})
	}
}

// stepTwins makes the same random moves in two evaluators, and returns what they first differ in.
func stepTwins(folded, plain *Evaluator, rng *rand.Rand) (fault string) {
	move := plain.RandomMove(rng)
	if folded.Apply(move) != plain.Apply(move) {
		return "Apply"
	}

	skip := func(point int) bool { return point%5 == 1 }
	for group, counts := range plain.frame.groups {
		count := 1 + rng.IntN(12)
		leaving := plain.Cheapest(group, true, count, nil)
		if !slices.Equal(folded.Cheapest(group, true, count, nil), leaving) {
			return "the cheapest to remove"
		}
		move := Move{Group: group, Out: leaving[0].Point, In: rng.IntN(counts.Size)}
		if folded.Price(move) != plain.Price(move) {
			return "Price"
		}

		folded.Remove(group, move.Out)
		plain.Remove(group, move.Out)
		entering := plain.Cheapest(group, false, count, skip)
		if !slices.Equal(folded.Cheapest(group, false, count, skip), entering) {
			return "the cheapest to add"
		}

		in := move.Out
		if len(entering) > 0 {
			in = entering[0].Point
		}
		folded.Add(group, in)
		plain.Add(group, in)
	}

	if folded.Nonlinearity() != plain.Nonlinearity() || folded.Admissible() != plain.Admissible() {
		return "the member's criteria"
	}
	return ""
}

package cost

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/internal/search/setting"
	"polarsearch/core/internal/search/steer"
)

func TestSteeredIsWholePlusThePenalty(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	f := bentFrame(t, 8, setting.Map{"t": 20})
	for range 100 {
		points := f.Random(rng)
		plain := wholeAt(f, points, 40)
		whole := wholeAt(f, points, 40)
		steering := steer.New(whole.at, whole.spectrum)
		steered := NewSteered(whole, steering)

		g := &whole.at.Groups[rng.IntN(len(f.Groups))]
		q := Query{Group: g, Flipped: rng.IntN(2) == 0, Count: 5, Skip: skipNone}
		got := steered.Cheapest(q)

		q.Count = g.Size()
		want := plain.Cheapest(q)
		ranks := map[int]int64{}
		for i, flip := range want {
			want[i].Rank += steering.RankOfFlip(g.Inputs[flip.Point])
			ranks[flip.Point] = want[i].Rank
		}
		slices.SortFunc(want, func(a, b Flip) int { return cmp.Compare(a.Rank, b.Rank) })
		if len(got) != min(5, len(want)) {
			t.Fatalf("%v: got %d flips", points, len(got))
		}
		for i, flip := range got {
			if flip.Rank != want[i].Rank || flip.Rank != ranks[flip.Point] {
				t.Fatalf("%v: got %v, want %v", points, got, want[:len(got)])
			}
		}

		out, in := int(g.Flipped()[0]), int(g.Free()[rng.IntN(len(g.Free()))])
		surcharge := steered.Price(g, out, in) - plain.Price(g, out, in)
		penalty := steering.RankOfSwap(g.Inputs[out], g.Inputs[in], g.Effect/2)
		if cmp.Compare(surcharge, 0) != cmp.Compare(penalty, 0) {
			t.Fatalf("%v: the penalty rises by %d, and the price by %d", points, penalty, surcharge)
		}
	}
}

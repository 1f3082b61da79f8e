package kloosterman

import (
	"math"
	"slices"

	"polarsearch/core/family"
	"polarsearch/plugins/sdk"
)

// A walk is a tabu search on hot rows.
type walk struct {
	r       *sdk.Round
	rows    *family.HotRows
	swaps   int
	members []int // Λ'
	bans    []ban
	outs    []int // places in members
}

// A ban keeps a point where it is until a swap.
type ban struct {
	z, until int
	inside   bool
}

// leaving is how many points are priced against all that could enter.
const leaving = 12

func newWalk(r *sdk.Round, rows *family.HotRows) *walk {
	return &walk{r: r, rows: rows, members: rows.Choice()[0]}
}

// batch picks the points that the next swap may take out, each the most loaded of
// its share of Λ', and returns the number of swaps that are to be priced.
func (w *walk) batch() int64 {
	w.bans = slices.DeleteFunc(w.bans, func(b ban) bool { return b.until <= w.swaps })
	entering := len(w.members) - 1
	for _, b := range w.bans {
		if !b.inside {
			w.rows.Bar(b.z)
			entering--
		}
	}
	w.outs = w.outs[:0]
	for share := range min(leaving, len(w.members)) {
		// The place rides in the low bits, so that no branch depends on the loads.
		most := 0
		for i := share; i < len(w.members); i += leaving {
			most = max(most, w.rows.Load(w.members[i])<<16|i)
		}
		if z := w.members[most&0xffff]; !slices.ContainsFunc(w.bans, func(b ban) bool { return b.z == z }) {
			w.outs = append(w.outs, most&0xffff)
		}
	}
	return int64(len(w.outs) * entering)
}

// swap makes the cheapest swap of the batch.
func (w *walk) swap() {
	rng := w.r.Rand
	best, place, in, from := math.MaxInt, 0, 0, rng.IntN(2*len(w.members)-1)
	for _, i := range w.outs {
		if z, price, ok := w.rows.Cheapest(w.members[i], from, best); ok {
			best, place, in = price, i, z
		}
	}
	if best >= 0 {
		w.rows.Stress()
	}
	if w.swaps++; w.swaps%64 == 0 {
		w.rows.Relax()
	}
	out := w.members[place]
	w.rows.Swap(out, in)
	// The newcomer takes a random place, which mixes the shares.
	other := rng.IntN(len(w.members))
	w.members[place], w.members[other] = w.members[other], in
	// Bans are short enough to leave some point free on either side.
	tenure := min(len(w.members)/2-1, 4)
	w.bans = append(w.bans, ban{out, w.swaps + rng.IntN(tenure+1), false}, ban{in, w.swaps + rng.IntN(tenure+1), true})
}

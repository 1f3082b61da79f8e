package kloosterman

import (
	"math"
	"slices"

	"polarsearch/core/family"
	"polarsearch/plugins/sdk"
)

// A walk is a tabu search on hot rows.
type walk struct {
	r    *sdk.Round
	rows *family.HotRows
	// swaps counts those made, and is the clock of the bans.
	swaps int
	// members is Λ', in an order that the swaps keep mixing.
	members []int
	bans    []ban
	// outs holds the places in members of the points that the next swap may take out.
	outs []int
}

// A ban keeps the point z inside Λ', or outside it, until so many swaps have been made.
type ban struct {
	z, until int
	inside   bool
}

const (
	// shares is the number of parts into which Λ' is dealt. One point of each is priced against all that could enter.
	shares = 12
	// relaxEvery is the number of swaps after which the weights are lowered again.
	relaxEvery = 64
	// longestTenure is the most swaps for which a ban holds.
	longestTenure = 4
)

func newWalk(r *sdk.Round, rows *family.HotRows) *walk {
	return &walk{r: r, rows: rows, members: rows.Choice()[0]}
}

// batch picks the points that the next swap may take out, each the most loaded of
// its share of Λ', and returns the number of swaps that are to be priced.
func (w *walk) batch() int64 {
	w.bans = slices.DeleteFunc(w.bans, func(b ban) bool { return b.until <= w.swaps })

	// U has q + 1 points and Λ' has q/2 + 1, so there is one fewer outside than inside.
	entering := len(w.members) - 1
	for _, b := range w.bans {
		if !b.inside {
			w.rows.Bar(b.z)
			entering--
		}
	}

	w.outs = w.outs[:0]
	for share := range min(shares, len(w.members)) {
		place := w.mostLoaded(share)
		if !w.banned(w.members[place]) {
			w.outs = append(w.outs, place)
		}
	}
	return int64(len(w.outs) * entering)
}

// mostLoaded returns the place of the most loaded point in a share of Λ'.
func (w *walk) mostLoaded(share int) int {
	// The place rides in the low bits, so that no branch depends on the loads.
	const placeBits = 16
	most := 0
	for place := share; place < len(w.members); place += shares {
		load := w.rows.Load(w.members[place])
		most = max(most, load<<placeBits|place)
	}
	return most & (1<<placeBits - 1)
}

func (w *walk) banned(z int) bool {
	return slices.ContainsFunc(w.bans, func(b ban) bool { return b.z == z })
}

// swap makes the cheapest swap of the batch.
func (w *walk) swap() {
	rng := w.r.Rand

	// The scan of U begins at a random point, so that ties fall at random.
	circle := 2*len(w.members) - 1
	from := rng.IntN(circle)
	cheapest := math.MaxInt
	var place, in int
	for _, i := range w.outs {
		z, price, ok := w.rows.Cheapest(w.members[i], from, cheapest)
		if ok {
			cheapest = price
			place = i
			in = z
		}
	}

	// At a local minimum, more weight on what is violated opens a way out.
	if cheapest >= 0 {
		w.rows.Stress()
	}
	w.swaps++
	if w.swaps%relaxEvery == 0 {
		w.rows.Relax()
	}

	out := w.members[place]
	w.rows.Swap(out, in)

	// The newcomer takes a random place, which mixes the shares.
	other := rng.IntN(len(w.members))
	w.members[place] = w.members[other]
	w.members[other] = in

	// Bans are short enough to leave some point free on either side.
	tenure := min(len(w.members)/2-1, longestTenure)
	staysOut := ban{z: out, until: w.swaps + rng.IntN(tenure+1)}
	staysIn := ban{z: in, until: w.swaps + rng.IntN(tenure+1), inside: true}
	w.bans = append(w.bans, staysOut, staysIn)
}

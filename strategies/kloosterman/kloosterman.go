// Package kloosterman searches the polar family by its Kloosterman sums.
//
// They give each generator a ceiling, and single out the hot rows of its spectrum.
// On those the strategy asks for the next nonlinearity up, and removes the violations
// by tabu search with rising weights on the coefficients that stay violated.
package kloosterman

import (
	"cmp"
	"math"
	"slices"

	"polarsearch/core/family"
	"polarsearch/plugins/sdk"
)

type params struct {
	Patience int `param:"patience" min:"1" help:"the swaps without a gain after which it starts afresh"`
}

type state struct {
	At     *family.Candidate
	Target int // the nonlinearity sought
	Idle   int // swaps since it last rose
}

// Strategy serves the polar family alone.
var Strategy = sdk.Strategy[params, state]{
	Name:     "kloosterman",
	Version:  "1",
	Summary:  "ranks generators by their Kloosterman ceilings, and searches on the hot rows",
	Families: []string{family.Polar},
	Defaults: params{Patience: 20000},
	Plan:     func(t *sdk.Task, _ params) (int64, error) { return 30000 << t.M, nil },
	Round:    round,
}

func round(r *sdk.Round, p params, s *state) error {
	if r.Start != nil {
		s.At = r.Start
	}
	ranking := contenders(r)
	if len(ranking) == 0 {
		r.Exhaust()
		return nil
	}
	for r.Left() > 0 && r.Context().Err() == nil {
		if s.At == nil || s.Idle >= p.Patience || !slices.Contains(ranking, s.At.Frame) {
			// Each frame is taken half as often as the one ranked before it.
			i := 0
			for s.At != nil && r.Rand.IntN(2) == 0 {
				i = (i + 1) % len(ranking)
			}
			*s = state{At: &family.Candidate{Frame: ranking[i], Points: r.Frame(ranking[i]).Random(r.Rand)}}
		}
		if err := climb(r, p, s); err != nil {
			return err
		}
	}
	return nil
}

// contenders lists the frames whose ceiling is above the walker's best, highest first.
// A shift changes no criterion, so only the first frame of each generator is listed.
func contenders(r *sdk.Round) (frames []int) {
	ceilings, seen := make([]int, r.Frames()), map[int]bool{}
	for i := range ceilings {
		if frame := r.Frame(i); !seen[frame.Spec().Generator] {
			seen[frame.Spec().Generator] = true
			if ceilings[i], _ = frame.Ceiling(); ceilings[i] > r.Best {
				frames = append(frames, i)
			}
		}
	}
	slices.SortStableFunc(frames, func(a, b int) int { return ceilings[b] - ceilings[a] })
	return frames
}

// climb offers the walker's member, and searches until the next nonlinearity is
// reached, or patience or the budget runs out.
func climb(r *sdk.Round, p params, s *state) error {
	frame := r.Frame(s.At.Frame)
	nonlinearity := frame.Func(s.At.Points).Nonlinearity()
	target := nonlinearity + 2
	if !r.OfferMember(*s.At, nonlinearity) {
		target = nonlinearity // look for one as good that is admissible
	}
	rows, err := family.NewHotRows(frame, s.At.Points, max(target, s.Target))
	if err != nil {
		return err
	}
	w := newWalk(r, rows)
	for s.Idle < p.Patience && r.Spend(w.batch()) {
		w.swap()
		if s.Idle++; rows.Violations() == 0 {
			break
		}
	}
	s.At = &family.Candidate{Frame: s.At.Frame, Points: rows.Choice()}
	if target > s.Target {
		s.Target, s.Idle = target, 0
	}
	return nil
}

// A walk is a tabu search on hot rows.
type walk struct {
	r       *sdk.Round
	rows    *family.HotRows
	swaps   int
	freeAt  []int // the swap from which each point may move again
	order   []int // the points, in a random order that breaks ties
	outs    []int
	entries []int
	prices  []int16
}

// leaving is how many of the most loaded points are priced against all that could enter.
const leaving = 8

func newWalk(r *sdk.Round, rows *family.HotRows) *walk {
	size := 1<<r.M + 1
	return &walk{r: r, rows: rows, freeAt: make([]int, size), order: r.Rand.Perm(size)}
}

// batch lists the points that the next swap may move, and returns the number of pairs.
func (w *walk) batch() int64 {
	w.outs, w.entries = w.outs[:0], w.entries[:0]
	for _, z := range w.order {
		switch load := w.rows.Load(z); {
		case w.freeAt[z] > w.swaps:
		case !w.rows.Has(z):
			w.entries = append(w.entries, z)
		case len(w.outs) < leaving || load > w.rows.Load(w.outs[leaving-1]):
			at, _ := slices.BinarySearchFunc(w.outs, load, func(out, load int) int { return cmp.Or(load-w.rows.Load(out), -1) })
			w.outs = slices.Insert(w.outs[:min(len(w.outs), leaving-1)], at, z)
		}
	}
	return int64(len(w.outs) * len(w.entries))
}

// swap makes the cheapest swap of the batch.
func (w *walk) swap() {
	best, out, in := int16(math.MaxInt16), 0, 0
	for _, o := range w.outs {
		w.prices = w.rows.Prices(o, w.prices)
		for _, z := range w.entries {
			if w.prices[z] < best {
				best, out, in = w.prices[z], o, z
			}
		}
	}
	if best >= 0 {
		w.rows.Stress()
	}
	if w.swaps++; w.swaps%64 == 0 {
		w.rows.Relax()
	}
	w.rows.Swap(out, in)
	tenure := min(len(w.order)/4-1, 4)
	w.freeAt[out], w.freeAt[in] = w.swaps+w.r.Rand.IntN(tenure+1), w.swaps+w.r.Rand.IntN(tenure+1)
	i, j := w.r.Rand.IntN(len(w.order)), w.r.Rand.IntN(len(w.order))
	w.order[i], w.order[j] = w.order[j], w.order[i]
}

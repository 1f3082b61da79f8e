package flats

import (
	"math"
	"math/bits"
	"slices"

	"polarsearch/core/family"
	"polarsearch/plugins/sdk"
)

// A walk moves the subspaces of one start, until no coefficient is beyond its limit.
// It is always at a member that passes the cheap tests, but for that of resiliency.
type walk struct {
	*recipe
	round *sdk.Round
	// scatter is √t, which is about how far the changes move a typical W/2.
	scatter int

	clique    []lift
	subspaces []subspace

	// violated lists the a at which the member is beyond the limit.
	violated []int
	// stress is extra weight for the a that have been so of late. It leads the walk out of local minima.
	stress []int64
	steps  int

	// weights is room for a weight of each coefficient, and then for their transform.
	weights []int64
	prices  prices
}

func newWalk(r *sdk.Round, recipe *recipe) *walk {
	return &walk{
		recipe:  recipe,
		round:   r,
		scatter: int(math.Sqrt(float64(recipe.changes))),
		stress:  make([]int64, recipe.inputs()),
		weights: make([]int64, recipe.inputs()),
		prices:  make(prices, 2*recipe.inputs()),
	}
}

// These were chosen by trials on Patterson and Wiedemann's function.
const (
	// A step tries so many other places for its subspace, of which one in freshEvery keeps nothing of the old one.
	tries      = 15
	freshEvery = 4

	// A coefficient weighs plainWeight and its stress, which rises by stressStep in each step that leaves it violated.
	// Once in reliefEvery steps, all stress falls by one part in reliefParts.
	plainWeight = 1024
	stressStep  = 32
	reliefEvery = 32
	reliefParts = 16
)

func (w *walk) isDone() bool { return len(w.violated) == 0 }

// step looks for cheaper places for one of the subspaces.
func (w *walk) step() {
	i := w.round.Rand.IntN(len(w.subspaces))
	w.priceWithout(i)

	moved := false
	for range tries {
		if w.tryToMove(i) {
			moved = true
		}
	}
	if moved {
		w.arrive()
	}
	w.updateStress()
}

// priceWithout sets the prices so that they give the cost of the member for any place of subspace i.
func (w *walk) priceWithout(i int) {
	own := w.subspaces[i]
	others := slices.DeleteFunc(w.changed(), func(p lift) bool { return slices.Contains(own, p) })

	// Wherever it is put, it adds 2 on the side of the peak, and on one coset takes twice its size away again.
	for a, value := range w.spectrumWith(others) {
		offCoset := w.side*int(value) + 2
		onCoset := offCoset - 2*len(own)
		w.weights[a] = w.cost(a, onCoset) - w.cost(a, offCoset)
	}
	transform(w.weights)
	w.setPrices(w.shapes[i], others)
}

// setPrices turns the transformed weights into the prices for a subspace.
func (w *walk) setPrices(shape shape, taken []lift) {
	w.prices.set(w.board, w.weights, taken)
	if shape.level {
		w.prices.barOdd()
	}
}

// tryToMove grows subspace i anew, and keeps the result if it is cheaper and passes the cheap tests.
func (w *walk) tryToMove(i int) bool {
	rng := w.round.Rand
	shape := w.shapes[i]
	old := w.subspaces[i]

	var seed subspace
	if shape.dimension == 1 || rng.IntN(freshEvery) == 0 {
		seed = w.prices.freshLine(rng, shape)
	} else {
		seed = old.randomPart(rng, shape)
	}
	grown := w.prices.grow(w.board, seed, shape.dimension)
	if grown == nil || w.prices.of(grown) >= w.prices.of(old) {
		return false
	}

	w.subspaces[i] = grown
	if !w.isAdmitted() {
		w.subspaces[i] = old
		return false
	}
	return true
}

// excess returns by how much a value of W(a) is beyond its limit, which for resiliency is 0 at the unit vectors.
func (w *walk) excess(a, value int) int {
	size := max(value, -value)
	if w.resilient && bits.OnesCount(uint(a)) == 1 {
		return size
	}
	return size - w.limit
}

// cost mostly counts a violation, and only a little how far it goes.
func (w *walk) cost(a, value int) int64 {
	excess := w.excess(a, value)
	if excess <= 0 {
		return 0
	}
	return (plainWeight + w.stress[a]) * int64(3*w.scatter+excess)
}

func (w *walk) updateStress() {
	for _, a := range w.violated {
		w.stress[a] += stressStep
	}

	w.steps++
	if w.steps%reliefEvery != 0 {
		return
	}
	for a, stress := range w.stress {
		w.stress[a] = stress * (reliefParts - 1) / reliefParts
	}
}

// arrive takes note of a new member, and offers it.
func (w *walk) arrive() {
	spectrum := w.spectrumWith(w.changed())
	w.violated = w.violated[:0]
	for a, value := range spectrum {
		if w.excess(a, int(value)) > 0 {
			w.violated = append(w.violated, a)
		}
	}

	peak, _ := spectrum.Peak()
	member := family.Candidate{Frame: w.frame, Points: w.choice(w.changed())}
	w.round.OfferMember(member, (len(spectrum)-peak)/2)
}

// isAdmitted runs the cheap tests that the walk keeps to.
func (w *walk) isAdmitted() bool { return w.flaw() == "" }

// flaw returns the words of the first of those tests that fails, or "".
func (w *walk) flaw() string {
	kept := w.round.Require
	if w.resilient {
		// The cost sees to resiliency, and a resilient function's degree has no cheap test.
		kept = family.Requirements{OAI: kept.OAI, FAA: kept.FAA}
	}
	return w.round.Frame(w.frame).Flaw(w.choice(w.changed()), kept)
}

// changed returns the lifts of all the pieces.
func (w *walk) changed() []lift {
	lifts := slices.Clone(w.clique)
	for _, s := range w.subspaces {
		lifts = append(lifts, s.piece()...)
	}
	return lifts
}

package flats

import "polarsearch/plugins/sdk"

// start puts the pieces of a recipe on its board. It returns nil if one finds no room, or if they fail a cheap test.
func start(r *sdk.Round, recipe *recipe) *walk {
	const noRoom = "no room for the pieces"

	w := newWalk(r, recipe)
	if !w.placeClique() {
		r.Withhold(noRoom)
		return nil
	}

	// Subspaces that are put at their cheapest lean on one another, and then they lack rank.
	w.drawWeights()
	for _, shape := range w.shapes {
		w.setPrices(shape, w.changed())
		s := w.prices.grow(w.board, w.prices.freshLine(r.Rand, shape), shape.dimension)
		if s == nil {
			r.Withhold(noRoom)
			return nil
		}
		w.subspaces = append(w.subspaces, s)
	}

	if flaw := w.flaw(); flaw != "" {
		r.Withhold(flaw)
		return nil
	}
	w.arrive()
	return w
}

// randomVertices is the number of a clique's first vertices that are drawn, so that no two starts are alike.
const randomVertices = 4

// placeClique adds one vertex after another, and reports whether all found room.
// The clique then stays, since a subspace has far more places to go than a vertex has.
func (w *walk) placeClique() bool {
	vertices := []lift{0}
	span := subspace{0}
	for len(vertices) < w.vertices {
		if len(vertices) < randomVertices {
			w.drawWeights()
		} else {
			w.weighFarSide()
			transform(w.weights)
		}
		w.prices.set(w.board, w.weights, w.clique)

		// A vertex in the span of the others would bring lifts that add no rank.
		for _, p := range span {
			w.prices[w.liftOf(p.input())] = barred
		}

		vertex, ok := w.cheapestVertex(vertices)
		if !ok {
			return false
		}
		for _, other := range vertices {
			w.clique = append(w.clique, vertex^other)
		}
		vertices = append(vertices, vertex)
		span = span.with(vertex)
	}
	return true
}

// cheapestVertex returns the next one of a clique, in which the odd vertices come straight after 0.
func (w *walk) cheapestVertex(vertices []lift) (best lift, ok bool) {
	odd := len(vertices) <= w.oddVertices
	price := int64(barred)
	for x := range w.inputs() {
		p := w.liftOf(x)
		if p.isOdd() != odd {
			continue
		}
		if sum := w.prices.ofCoset(p, vertices); sum < price {
			best = p
			price = sum
		}
	}
	return best, !isBarred(price)
}

// drawWeights sets random values in place of transformed weights.
func (w *walk) drawWeights() {
	for a := range w.weights {
		w.weights[a] = w.round.Rand.Int64N(1<<17) - 1<<16
	}
}

// weighFarSide weighs each coefficient by about the chance that the subspaces to come take it past the far limit.
// That chance halves with each √t of room.
func (w *walk) weighFarSide() {
	const mostHalvings = 20
	for a, value := range w.spectrumWith(w.clique) {
		room := w.limit + w.side*int(value)
		halvings := min(max(room, 0)/w.scatter, mostHalvings)
		w.weights[a] = 1 << (mostHalvings - halvings)
	}
}

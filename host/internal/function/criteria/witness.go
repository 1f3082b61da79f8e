package criteria

import (
	"context"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
)

// An Annihilator is a nonzero g whose product with Of, which is "f" or "f + 1", is zero.
type Annihilator struct {
	Of     string `json:"of"`
	Degree int    `json:"degree"`
	Hex    string `json:"hex"`
}

// A PairWitness is a nonzero g of degree at most E with deg(f·g) ≤ D. Hex is nil if there is none.
type PairWitness struct {
	E   int     `json:"e"`
	D   int     `json:"d"`
	Hex *string `json:"hex"`
}

// FindAnnihilator returns one of least degree, or nil if that does not fit in memory.
// It adds what the annihilator shows to the report.
func (r *Report) FindAnnihilator(ctx context.Context, f *boolfn.Func, o immunity.Options) (*Annihilator, error) {
	if r.AI == nil {
		return nil, nil
	}
	g, err := immunity.Annihilator(ctx, f, *r.AI, o)
	if g == nil {
		return nil, r.excuse("the annihilator", err)
	}

	found := &Annihilator{Of: "f + 1", Degree: g.Degree(), Hex: g.Hex()}
	product := f.Mul(g)
	if product.Weight() == 0 {
		found.Of = "f"
	}
	r.learnOfMultiplier(found.Degree, product.Degree())
	return found, nil
}

// FindPair settles one pair (e, d), or returns nil if that does not fit in memory.
// It adds what the answer shows to the report.
func (r *Report) FindPair(ctx context.Context, f *boolfn.Func, e, d int, o immunity.Options) (*PairWitness, error) {
	g, err := immunity.Multiplier(ctx, f, e, d, o)
	if err != nil {
		const what = "the witness for the pair"
		other := r.excuse(what, err)
		r.offerCheckpoint(what, err, f, e, d, o)
		return nil, other
	}
	if g == nil {
		r.learnOfNoMultiplier(e, d)
		return &PairWitness{E: e, D: d}, nil
	}

	r.learnOfMultiplier(g.Degree(), f.Mul(g).Degree())
	return &PairWitness{E: e, D: d, Hex: new(g.Hex())}, nil
}

// learnOfMultiplier takes in that some nonzero g has the degree e, and f·g the degree d, which is −1 for zero.
func (r *Report) learnOfMultiplier(e, d int) {
	// If f·g is zero then g annihilates f, and otherwise f·g annihilates f + 1.
	if d < 0 {
		r.narrowAI(0, e)
	} else {
		r.narrowAI(0, d)
	}

	// The same g serves for every larger e.
	for larger := max(e, 1); larger <= r.lastE(); larger++ {
		r.narrowPair(larger, -1, d)
	}
	r.conclude()
}

// learnOfNoMultiplier takes in that no nonzero g of degree at most e has deg(f·g) ≤ d.
func (r *Report) learnOfNoMultiplier(e, d int) {
	// An annihilator g of f or of f + 1 has f·g = 0 or f·g = g, so there is none up to min(e, d).
	r.narrowAI(min(e, d)+1, r.N)

	for smaller := 1; smaller <= min(e, r.lastE()); smaller++ {
		r.narrowPair(smaller, d+1, r.N)
	}
	r.conclude()
}

// lastE returns the largest e of a profile, which is the largest below n/2.
func (r *Report) lastE() int { return (r.N - 1) / 2 }

// narrowAI takes in that least ≤ AI ≤ most.
func (r *Report) narrowAI(least, most int) {
	if r.AI != nil {
		return
	}

	optimal := immunity.Optimal(r.N)
	least = max(least, r.AIAtLeast)
	most = min(most, valueOr(r.AIAtMost, optimal))
	if least == most {
		r.AI = &least
		r.AIAtLeast = 0
		r.AIAtMost = nil
		r.Known.AI = Computed
		return
	}

	r.AIAtLeast = least
	if most < optimal {
		r.AIAtMost = &most
	}
}

// narrowPair takes in that least ≤ d(e) ≤ most, and what follows for the verdict.
func (r *Report) narrowPair(e, least, most int) {
	known := Pair{E: e}
	if len(r.FAA) > 0 {
		known = r.FAA[e-1]
	}
	low, high := known.bounds(r.N)
	if least <= low && most >= high {
		return
	}
	low = max(low, least)
	high = min(high, most)

	// A report that had no profile gets one only now that there is something to put in it.
	for len(r.FAA) < r.lastE() {
		r.FAA = append(r.FAA, Pair{E: len(r.FAA) + 1})
	}
	r.FAA[e-1] = pairBetween(r.N, e, low, high)

	r.FAACheckedTo = r.passingPairs()
	if e+high < r.N-1 {
		r.FAAGood = new(false)
	} else if r.FAACheckedTo == r.lastE() {
		r.FAAGood = new(true)
	}
}

// pairBetween is the inverse of Pair.bounds.
func pairBetween(n, e, low, high int) Pair {
	pair := Pair{E: e}
	if low == high {
		pair.D = &low
		return pair
	}

	lowest, highest := pair.bounds(n)
	if low > lowest {
		pair.AtLeast = &low
	}
	if high < highest {
		pair.AtMost = &high
	}
	return pair
}

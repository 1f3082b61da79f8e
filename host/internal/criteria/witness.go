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
func (r *Report) FindAnnihilator(ctx context.Context, f *boolfn.Func, o immunity.Options) (*Annihilator, error) {
	if r.AI == nil {
		return nil, nil
	}
	g, err := immunity.Annihilator(ctx, f, *r.AI, o)
	if g == nil {
		return nil, r.excuse("the annihilator", err)
	}
	if f.Mul(g).Weight() == 0 {
		return &Annihilator{"f", g.Degree(), g.Hex()}, nil
	}
	return &Annihilator{"f + 1", g.Degree(), g.Hex()}, nil
}

// FindPair settles one pair (e, d), or returns nil if that does not fit in memory.
func (r *Report) FindPair(ctx context.Context, f *boolfn.Func, e, d int, o immunity.Options) (*PairWitness, error) {
	g, err := immunity.Multiplier(ctx, f, e, d, o)
	if err != nil {
		return nil, r.excuse("the witness for the pair", err)
	}
	if g == nil {
		return &PairWitness{e, d, nil}, nil
	}
	return &PairWitness{e, d, new(g.Hex())}, nil
}

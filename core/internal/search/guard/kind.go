package guard

import (
	"context"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
	"polarsearch/core/internal/kernel/cube"
)

// A Kind names one space of obstructions of a function b: the g of degree at most Degree that meet a Demand.
type Kind struct {
	Demand Demand
	Degree int
}

// A Demand is what makes a g of low degree an obstruction.
type Demand int

const (
	// LowProduct is deg(b·g) ≤ n − 2 − e, where e is the Kind's degree.
	LowProduct Demand = iota
	// Annihilates is b·g = 0. Such a g is 0 wherever b is 1, so only the inputs that are set add to the rank.
	Annihilates
	// AnnihilatesComplement is (b + 1)·g = 0. There only the inputs that are cleared count.
	AnnihilatesComplement
)

// ImmunityKinds returns the kinds that keep a function of n variables from optimal algebraic immunity.
func ImmunityKinds(n int) []Kind {
	degree := immunity.Optimal(n) - 1
	return []Kind{{Demand: Annihilates, Degree: degree}, {Demand: AnnihilatesComplement, Degree: degree}}
}

// FAAKinds returns the kinds that keep a function of n variables from being FAA-good, the cheapest first.
//
// At the last e, b·g has no higher degree than g. So g is the sum of (b + 1)·g, which annihilates b,
// and of b·g, which annihilates b + 1. That space is therefore given as those two, which are quicker to find.
func FAAKinds(n int) []Kind {
	lastE := (n - 1) / 2

	var kinds []Kind
	for e := 1; e < lastE; e++ {
		kinds = append(kinds, Kind{Demand: LowProduct, Degree: e})
	}
	return append(kinds,
		Kind{Demand: Annihilates, Degree: lastE},
		Kind{Demand: AnnihilatesComplement, Degree: n - 2 - lastE},
	)
}

// Widest returns the kinds in their order, without those whose space lies within that of another.
func Widest(kinds []Kind) []Kind {
	var widest []Kind
	for _, k := range kinds {
		holdsIt := func(other Kind) bool {
			return k.Demand != LowProduct && other.Demand == k.Demand && other.Degree > k.Degree
		}
		if !slices.Contains(widest, k) && !slices.ContainsFunc(kinds, holdsIt) {
			widest = append(widest, k)
		}
	}
	return widest
}

// IgnoresLinear reports whether adding a linear function to the base leaves the space as it is.
// That function times g has degree at most e + 1, which is within the bound for each e but the last.
func (k Kind) IgnoresLinear() bool { return k.Demand == LowProduct }

// Basis returns one of a function's obstructions of this kind.
func (k Kind) Basis(ctx context.Context, f *boolfn.Func, o immunity.Options) (*immunity.Basis, error) {
	switch k.Demand {
	case Annihilates:
		return immunity.Annihilators(ctx, f, k.Degree, o)
	case AnnihilatesComplement:
		return immunity.Annihilators(ctx, f.Complement(), k.Degree, o)
	}
	return immunity.MultiplierBasis(ctx, f, k.Degree, f.N()-2-k.Degree, o)
}

// Find returns the base's space of this kind. If that does not fit in memory, the error is an *immunity.MemoryError.
func (k Kind) Find(ctx context.Context, base *boolfn.Func, o immunity.Options) (*Space, error) {
	n := base.N()
	if err := k.fit(n, k.foreseen(base), o); err != nil {
		return nil, err
	}
	basis, err := k.Basis(ctx, base, o)
	if err != nil {
		return nil, err
	}
	if basis.Dimension() == 0 {
		return &Space{n: n}, nil
	}
	if err := k.fit(n, basis.Dimension(), o); err != nil {
		return nil, err
	}

	b := newBuilder(n)
	var monomials []uint32
	for i := range basis.Dimension() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		g, err := basis.At(i)
		if err != nil {
			return nil, err
		}
		monomials = slices.AppendSeq(monomials[:0], g.ANF().Support())
		b.add(monomials)
	}
	return b.space, nil
}

// foreseen returns the dimension that the base's degree alone shows, so that a hopeless base is refused at once.
// Each h of low enough degree is b·h + (b + 1)·h, so the annihilators of the two sides span all such h.
func (k Kind) foreseen(base *boolfn.Func) int {
	if k.Demand == LowProduct {
		return 0
	}
	return cube.BallSize(base.N(), k.Degree-max(base.Degree(), 0)) / 2
}

// fit returns an *immunity.MemoryError unless a basis of the given dimension fits, at a bit for each coefficient.
func (k Kind) fit(n, dimension int, o immunity.Options) error {
	// Rows grow by doubling while they are built.
	const margin = 2
	need := margin * int64(dimension) * int64(cube.BallSize(n, k.Degree)) / 8
	if o.MaxMemory > 0 && need > o.MaxMemory {
		return &immunity.MemoryError{Need: need}
	}
	return nil
}

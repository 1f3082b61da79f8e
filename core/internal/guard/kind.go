package guard

import (
	"context"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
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

// system returns the function and the bound d for which the kind's obstructions are the g with deg(f·g) ≤ d.
func (k Kind) system(base *boolfn.Func) (f *boolfn.Func, d int) {
	// The zero function has degree −1.
	switch k.Demand {
	case Annihilates:
		return base, -1
	case AnnihilatesComplement:
		return base.Complement(), -1
	}
	return base, base.N() - 2 - k.Degree
}

// Find returns the base's space of this kind.
func (k Kind) Find(ctx context.Context, base *boolfn.Func, o immunity.Options) (*Space, error) {
	f, d := k.system(base)
	basis, err := immunity.Multipliers(ctx, f, k.Degree, d, o)
	if err != nil {
		return nil, err
	}

	b := newBuilder(base.N())
	for _, monomials := range basis {
		b.add(monomials)
	}
	return b.space, nil
}

// FindOne returns one nonzero obstruction of this kind, or nil if the function has none.
func (k Kind) FindOne(ctx context.Context, member *boolfn.Func, o immunity.Options) (*boolfn.Func, error) {
	f, d := k.system(member)
	return immunity.Multiplier(ctx, f, k.Degree, d, o)
}

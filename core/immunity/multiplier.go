package immunity

import (
	"context"
	"fmt"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/kernel/gf2"
)

// A pair asks for the g of degree at most e with deg(f·g) ≤ d.
type pair struct {
	e, d int
	// noConstant leaves out the g that have a constant term.
	noConstant bool
}

func (p pair) step() string { return fmt.Sprintf("FAA at e = %d, d = %d", p.e, p.d) }

// checkedPair returns the pair of a caller's bounds, after checking all of the call's arguments.
func checkedPair(ctx context.Context, f *boolfn.Func, e, d int) (pair, error) {
	if err := checkCall(ctx, f); err != nil {
		return pair{}, err
	}
	e, err := degreeBound(f, "e", e)
	if err != nil {
		return pair{}, err
	}
	d, err = degreeBound(f, "d", d)
	if err != nil {
		return pair{}, err
	}
	return pair{e: e, d: d}, nil
}

// Multiplier returns a nonzero g of degree at most e with deg(f·g) ≤ d, or nil if there is none.
func Multiplier(ctx context.Context, f *boolfn.Func, e, d int, o Options) (*boolfn.Func, error) {
	wanted, err := checkedPair(ctx, f, e, d)
	if err != nil {
		return nil, err
	}
	g, _, err := multiplier(ctx, f, wanted, o)
	return g, err
}

// Multipliers returns a basis of the g of degree at most e with deg(f·g) ≤ d.
// Each is given by its monomials: u stands for the product of the xᵢ with bit i in u.
func Multipliers(ctx context.Context, f *boolfn.Func, e, d int, o Options) ([][]uint32, error) {
	wanted, err := checkedPair(ctx, f, e, d)
	if err != nil {
		return nil, err
	}
	system, kernel, err := solveProducts(ctx, f, wanted, o)
	if err != nil {
		return nil, err
	}

	basis := make([][]uint32, kernel.Dimension())
	for i := range basis {
		for u := range kernel.Support(i) {
			basis[i] = append(basis[i], system.monomials[u])
		}
	}
	return basis, nil
}

// solveProducts returns the pair's system, and all its solutions.
func solveProducts(ctx context.Context, f *boolfn.Func, wanted pair, o Options) (*products, *gf2.Kernel, error) {
	c := productCost(f.N(), wanted.e, wanted.d)
	if err := o.fit(c); err != nil {
		return nil, nil, err
	}

	system := newProducts(f, wanted)
	kernel, err := o.solve(ctx, f, wanted, system, c, wanted.step())
	return system, kernel, err
}

// multiplier returns a witness for the pair and the degree of its product with f, or nil.
func multiplier(ctx context.Context, f *boolfn.Func, wanted pair, o Options) (*boolfn.Func, int, error) {
	if wanted.d == zeroDegree {
		// The annihilators have a system of their own, with half as many unknowns.
		g, err := annihilator(ctx, f, wanted.e, o)
		return g, zeroDegree, err
	}

	if err := o.fit(o.searchCost(f.N(), wanted, density(f))); err != nil {
		return nil, 0, err
	}
	g, err := o.witness(ctx, f, wanted, wanted.step())
	if err != nil || g == nil {
		return nil, 0, err
	}

	productDegree, err := checkWitness(f, g, wanted.e, wanted.d)
	if err != nil {
		return nil, 0, err
	}
	return g, productDegree, nil
}
